//! Between URIs and paths.

use std::path::{Path, PathBuf};

use htdpc_runtime::platform;
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The canonical path of a document. One that is not a file has its URI for a name.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.as_str().starts_with("file:") {
        return uri.as_str().into();
    }
    // On Windows a host is a file server, as in `//host/share/file`.
    let host = uri.authority().map(|it| it.as_str()).filter(|it| !matches!(*it, "" | "localhost"));
    let remote = host.map(|host| format!("//{host}{}", uri.path()));
    let remote = remote.filter(|path| platform::foreign_volume(path.as_ref()).is_some());
    let path = remote.unwrap_or_else(|| uri.path().to_string());
    canonical(&platform::path_from_bytes(percent_decode_str(&path).collect()))
}

pub fn from_path(path: &Path) -> Uri {
    let bytes = platform::plain_spelling(path).into_os_string().into_encoded_bytes();
    let slashes = match *bytes {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    let uri = format!("file:{slashes}{}", percent_encode(&bytes, ESCAPED));
    uri.parse().expect("every doubtful byte is escaped")
}

/// One path for every spelling of a file, even if it has not been saved yet.
pub fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
