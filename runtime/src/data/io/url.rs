//! The only URLs that lead anywhere: those of local files.

use std::path::PathBuf;

use crate::{Error, Result, platform};

/// The file that a `file:` URL names. Any other URL is an error of the primitive `name`.
pub fn path_of_url(name: &str, url: &str) -> Result<PathBuf> {
    let local = url.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"));
    let path = local.and_then(|(_, rest)| match rest.strip_prefix("//") {
        Some(rest) => Some(rest.trim_start_matches("localhost")).filter(|it| it.starts_with('/')),
        None => Some(rest),
    });
    let path = path.ok_or_else(|| {
        Error::new(format!(
            "{name}: htdpc fetches nothing from the network, so it cannot get {url:?}"
        ))
        .with_hint("download the file, and use its name or a file: URL")
    })?;
    Ok(platform::path_from_bytes(unescape(path.split(['?', '#']).next().unwrap_or(path))))
}

fn unescape(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if escaped.is_some() { 2 } else { 0 }..]);
    }
    bytes
}
