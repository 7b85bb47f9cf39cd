//! Between URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The canonical path of a document. One that is not a file has its URI for a name.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.as_str().starts_with("file:") {
        return uri.as_str().into();
    }
    let decoded = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    canonical(Path::new(&*decoded))
}

pub fn from_path(path: &Path) -> Uri {
    let bytes = path.as_os_str().as_encoded_bytes();
    let slash = if bytes.starts_with(b"/") { "" } else { "/" };
    let uri = format!("file://{slash}{}", percent_encode(bytes, ESCAPED));
    uri.parse().expect("every doubtful byte is escaped")
}

/// One path for every spelling of a file, even if it has not been saved yet.
pub fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
