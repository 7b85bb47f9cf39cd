//! The page `docs/reference.md`.

use htdpc_front::{Category, Documentation};
use htdpc_runtime::data::primitive::Libraries;

use super::{availability, entries, library_name, transcript};

const INTRODUCTION: &str = "\
# Reference

Every built-in name, under the first language or library that has it. `htdpc doc NAME` prints one
entry. Examples run in the lowest language that has the name: a teachpack's in Beginning Student, and
those of 2htdp/abstraction and the other libraries in Intermediate Student with Lambda.

This page is generated from the declarations in the source. To bring it up to date, run
`HTDPC_REWRITE=1 cargo test reference`.
";

pub fn page() -> String {
    let mut entries = entries();
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    let (mut contents, mut body) = (String::new(), String::new());
    for (title, libraries, category) in sections() {
        let belongs = |entry: &mut Documentation| {
            entry.libraries.intersects(libraries) && category.is_none_or(|it| it == entry.category)
        };
        let section: Vec<String> = entries.extract_if(.., belongs).map(|it| entry(&it)).collect();
        if !section.is_empty() {
            contents += &format!("- [{title}](#{})\n", anchor(title));
            body += &format!("\n## {title}\n{}", section.concat());
        }
    }
    format!("{INTRODUCTION}\n{contents}{body}")
}

fn sections() -> impl Iterator<Item = (&'static str, Libraries, Option<Category>)> {
    let languages = [
        ("Special forms", Libraries::TEACHING, Some(Category::Form)),
        ("Constants", Libraries::TEACHING, Some(Category::Constant)),
        ("Functions", Libraries::TEACHING, Some(Category::Function)),
        ("racket/base", Libraries::SCHEME, None),
    ];
    let libraries = Libraries::all().iter().filter_map(|it| Some((library_name(it)?, it, None)));
    languages.into_iter().chain(libraries).chain([("Other libraries", Libraries::all(), None)])
}

fn anchor(title: &str) -> String {
    title.to_lowercase().replace(' ', "-").replace('/', "")
}

fn entry(entry: &Documentation) -> String {
    let Documentation { name, usage, purpose, .. } = entry;
    let (places, usage) = (availability(entry), usage.join("\n"));
    let examples = transcript(entry);
    format!("\n### `{name}`\n\n{purpose} *{places}.*\n\n```racket\n{usage}\n{examples}```\n")
}
