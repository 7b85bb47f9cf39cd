//! How paths are spelt. Windows takes either slash, except in a canonical path, which begins `\\?\`.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf, Prefix};

/// The path that the unescaped bytes of a URL name: `/C:/a/b` is `C:\a\b`.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    let has_drive = matches!(*bytes, [b'/', drive, b':', ..] if drive.is_ascii_alphabetic());
    String::from_utf8_lossy(&bytes[has_drive.into()..]).replace('/', r"\").into()
}

/// A path as programs and URLs write it: `\\?\C:\a\b` is `C:/a/b`.
pub fn plain_spelling(path: &Path) -> PathBuf {
    let path = path.to_string_lossy().replace('\\', "/");
    match path.strip_prefix("//?/UNC/") {
        Some(shared) => format!("//{shared}").into(),
        None => path.trim_start_matches("//?/").into(),
    }
}

/// Joins with the kind of slash that `folder` has. If it has none, that is `/`, so that a report
/// is the same on every system.
pub fn join_alike(folder: &Path, name: impl AsRef<Path>) -> PathBuf {
    let has_backslash = |path: &Path| path.as_os_str().as_encoded_bytes().contains(&b'\\');
    let is_backward = has_backslash(folder) || has_backslash(name.as_ref());
    let [from, to] = if is_backward { ["/", r"\"] } else { [r"\", "/"] };
    let joined = folder.join(name);
    joined.to_str().map(|text| text.replace(from, to).into()).unwrap_or(joined)
}

/// The server or device that a path names, if it is on no drive. Merely to look such a path up may
/// reach another machine.
pub fn foreign_volume(path: &Path) -> Option<OsString> {
    match path.components().next()? {
        Component::Prefix(prefix) => match prefix.kind() {
            Prefix::Disk(_) | Prefix::VerbatimDisk(_) => None,
            Prefix::UNC(server, _) | Prefix::VerbatimUNC(server, _) => {
                Some(server.to_ascii_lowercase())
            }
            Prefix::Verbatim(_) | Prefix::DeviceNS(_) => Some(prefix.as_os_str().to_owned()),
        },
        // The kernel's own names are passed to it as they are.
        _ => path.starts_with(r"\??").then(|| path.into()),
    }
}

#[test]
fn a_path_keeps_its_spelling() {
    let join = |folder: &str, name| join_alike(folder.as_ref(), name).into_os_string();
    assert_eq!([join("class", "a/b"), join(r"C:\class", "a/b")], ["class/a/b", r"C:\class\a\b"]);
    let plain = |path: &str| plain_spelling(path.as_ref()).into_os_string();
    assert_eq!([r"\\?\C:\a\b", r"\\?\UNC\host\a"].map(plain), ["C:/a/b", "//host/a"]);
    assert_eq!(path_from_bytes(b"/c:/a/b".into()).as_os_str(), r"c:\a\b");
}

#[test]
fn only_a_drive_is_not_foreign() {
    let volume = |path: &str| foreign_volume(path.as_ref());
    assert_eq!([r"C:\a", r"\\?\C:\a", r"\a", "a"].map(volume), [const { None }; 4]);
    assert_eq!(volume("//Host/a/b"), volume(r"\\?\UNC\host\a"));
    assert!(
        [r"\\host\a", r"\\.\pipe\a", r"\??\UNC\host\a"].map(volume).iter().all(Option::is_some)
    );
}
