//! The parts of `2htdp/batch-io` and `2htdp/web-io` that concern the web. htdpc fetches nothing, so
//! only `file:` URLs lead anywhere.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::markup::{Document, Spacing};
use super::values::list_of;
use crate::data::io::worlds::Audience;
use crate::data::io::{WriteMode, path_of_url};
use crate::memory::symbols::Symbol;
use crate::memory::value::{List, Text};
use crate::platform::OPENER;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Like read-xexpr, for a file: URL. Returns #false if there is no such file.
    #[primitive("read-xexpr/web", BATCH_IO, Impure)]
    #[example(r#"(read-xexpr/web "file:no-such-page.html")"#, "#false")]
    fn read_xexpr_from_web(runtime: &mut Runtime, url: Text) -> Result<Value> {
        page(runtime, "read-xexpr/web", url, Spacing::Kept)
    }

    /// Like read-plain-xexpr, for a file: URL. Returns #false if there is no such file.
    #[primitive("read-plain-xexpr/web", BATCH_IO, Impure)]
    #[example(r#"(read-plain-xexpr/web "file:no-such-page.html")"#, "#false")]
    fn read_plain_xexpr_from_web(runtime: &mut Runtime, url: Text) -> Result<Value> {
        page(runtime, "read-plain-xexpr/web", url, Spacing::Dropped)
    }

    #[primitive("%url-contents", INTERNAL, Impure)]
    fn url_contents(runtime: &mut Runtime, blamed: Symbol, url: Text) -> Result<String> {
        let (name, url) = (runtime.symbols.name(blamed), url.to_string());
        let missing = || Error::new(format!("{name}: cannot read {url}: there is no such file"));
        fetch(runtime, name, &url)?.ok_or_else(missing)
    }

    /// Whether a file: URL leads to a file.
    #[primitive("url-exists?", BATCH_IO, Impure)]
    #[example(r#"(url-exists? "file:no-such-page.html")"#, "#false")]
    fn url_exists(runtime: &mut Runtime, url: Text) -> Result<bool> {
        Ok(runtime.files.is_file(path_of_url("url-exists?", &url.to_string())?))
    }

    /// The URLs of the HTML pages that the page at a file: URL links to, last first.
    #[primitive("url-html-neighbors", BATCH_IO, Impure)]
    #[example(r#"(url-html-neighbors "file:no-such-page.html")"#, "'()")]
    fn url_html_neighbors(runtime: &mut Runtime, url: Text) -> Result<List> {
        let base = url.to_string();
        let text = fetch(runtime, "url-html-neighbors", &base)?.unwrap_or_default();
        let document = Document::from_html(&text, runtime)?;
        let targets = document.links().rev().map(|link| resolve(&base, link.trim()));
        let is_page = |url: &String| split_suffix(url).0.ends_with(".html");
        list_of(runtime, targets.filter(is_page), |runtime, url| Ok(runtime.heap.text(&url)))
    }

    /// Opens a file in the web browser. It does nothing while a program is being tested.
    #[primitive("show-file", BATCH_IO, Impure)]
    #[example(r#"(if #true "not shown" (show-file "page.html"))"#, r#""not shown""#)]
    fn show_file(runtime: &mut Runtime, file: Text) -> Result<()> {
        let file = file.to_string();
        if !runtime.files.is_file(&file) {
            return Err(Error::new(format!("show-file: file {file:?} not found")));
        }
        browse(runtime, || std::path::absolute(runtime.files.directory.join(&file)))
    }

    #[primitive("%show-page", INTERNAL, Impure)]
    fn show_page(runtime: &mut Runtime, html: Text) -> Result<()> {
        browse(runtime, || {
            let path = std::env::temp_dir().join(format!("htdpc-{:x}.html", fastrand::u64(..)));
            let mut file = runtime.files.create(&path, WriteMode::Refuse)?;
            file.write_all(format!("<meta charset=\"utf-8\">{html}").as_bytes())?;
            Ok(path)
        })
    }

    /// Escapes text for XML, with its quotation marks if it is an attribute's value.
    #[primitive("%escape-markup", INTERNAL, Pure)]
    fn escape_markup(_: &mut Runtime, text: Text, attribute: bool) -> String {
        let text = text.to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        if attribute { text.replace('"', "&quot;") } else { text }
    }
);

fn page(runtime: &mut Runtime, name: &str, url: Text, spacing: Spacing) -> Result<Value> {
    let text = fetch(runtime, name, &url.to_string())?.unwrap_or_default();
    Document::from_html(&text, runtime)?.first_xexpr(runtime, spacing)
}

fn fetch(runtime: &Runtime, name: &str, url: &str) -> Result<Option<String>> {
    match runtime.files.read_text(path_of_url(name, url)?) {
        Ok(text) => Ok(Some(text)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::new(format!("{name}: cannot read {url}: {error}"))),
    }
}

/// A URL before and from its query or fragment.
fn split_suffix(url: &str) -> (&str, &str) {
    url.split_at(url.find(['?', '#']).unwrap_or(url.len()))
}

/// Where `link` leads from the page at the `file:` URL `base`.
fn resolve(base: &str, link: &str) -> String {
    let ((base, _), (path, suffix)) = (split_suffix(base), split_suffix(link));
    if path.split('/').next().is_some_and(|first| first.contains(':')) {
        return link.to_owned();
    } else if path.is_empty() {
        return format!("{base}{suffix}");
    } else if path.starts_with('/') {
        return format!("file:{}{link}", if path.starts_with("//") { "" } else { "//" });
    }
    let (scheme, base) = base.split_at("file:".len());
    let mut parts: Vec<&str> = base.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|&part| part != ".") {
        match parts.last() {
            Some(&"") if part == ".." => {}
            Some(&last) if part == ".." && last != ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("{scheme}{}{suffix}", parts.join("/"))
}

/// Hands a file to the desktop's browser, unless nobody is watching.
fn browse(runtime: &Runtime, file: impl FnOnce() -> io::Result<PathBuf>) -> Result<()> {
    if runtime.worlds.options.audience != Audience::Desktop {
        return Ok(());
    }
    let path = file().map_err(|error| Error::new(format!("cannot show the page: {error}")))?;
    let open = |path: &Path| {
        let mut command = Command::new(OPENER);
        command.arg(path).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
    };
    if open(&path).is_err() {
        let note = format!("note: {OPENER} is missing; open {} in a browser\n", path.display());
        runtime.ports.stderr().write(&note)?;
    }
    Ok(())
}

#[test]
fn links_resolve_against_their_page() {
    for (base, link, expected) in [
        ("file:///a/b/c.html", "../d.html#top", "file:///a/d.html#top"),
        ("file:///a/c.html", "../../d.html", "file:///d.html"),
        ("file:///a/c.html?q", "/d.html", "file:///d.html"),
        ("file:c.html", "./../d.html", "file:../d.html"),
        ("file:c.html", "https://example.org/d.html", "https://example.org/d.html"),
    ] {
        assert_eq!(resolve(base, link), expected);
    }
}
