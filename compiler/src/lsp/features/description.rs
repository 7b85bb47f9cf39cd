//! What there is to say about a name: the manual's entry, or its author's own comments.

use std::sync::LazyLock;

use htdpc_front::{Binding, Category, Documentation};
use lsp_types::{MarkupContent, MarkupKind};

use crate::lsp::analysis::{Analysis, File};
use crate::lsp::names::{Meaning, Symbol};
use crate::lsp::outline::Node;
use crate::lsp::scope::{Defined, Definition};
use crate::reference;

/// In the order of their names.
static MANUAL: LazyLock<Vec<Documentation>> = LazyLock::new(reference::entries);

/// How much of a constant's definition is shown.
const MAX_SHOWN_BYTES: usize = 200;

pub struct Description {
    pub category: Category,
    /// How a use looks, one line for each shape.
    pub usage: Vec<String>,
    /// In Markdown, like the details.
    pub purpose: String,
    pub details: String,
}

impl Description {
    pub fn of(analysis: &Analysis, meaning: &Meaning) -> Option<Description> {
        match meaning {
            Meaning::Builtin(binding) => of_builtin(binding),
            Meaning::Defined(symbol) => {
                Some(of_symbol(&analysis.files[symbol.home().file], symbol))
            }
        }
    }
}

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn code(text: &str) -> String {
    format!("```racket\n{}\n```", text.trim_end())
}

fn of_builtin(binding: &Binding) -> Option<Description> {
    let name = binding.builtin_name()?;
    let later = MANUAL[MANUAL.partition_point(|entry| *entry.name < *name)..].iter();
    let namesakes = later.take_while(|entry| entry.name == name);
    let entry = namesakes.min_by_key(|entry| !entry.libraries.intersects(binding.libraries()))?;
    let mut details = format!("In {}.", reference::availability(entry));
    if !entry.examples.is_empty() {
        details += &format!("\n\n{}", code(&reference::transcript(entry)));
    }
    let Documentation { category, usage, purpose, .. } = entry.clone();
    Some(Description { category, usage, purpose, details })
}

fn of_symbol(file: &File, symbol: &Symbol) -> Description {
    let spelling = |node: &Node| file.spelling(node.range.clone());
    let call = |parameters: Vec<&str>| {
        format!("({})", [vec![&*symbol.name], parameters].concat().join(" "))
    };
    let (mut category, mut usage, mut notes) =
        (Category::Constant, symbol.name.clone(), Vec::new());
    let start = symbol.parts[0].source.start as usize;
    let path = file.outline().path_to(start);
    let found = path.windows(2).rev().find_map(|pair| {
        let definition = Definition::of(pair[1]).filter(|it| it.name.range.start == start)?;
        Some((pair[0], pair[1], definition.kind))
    });
    if let Some((parent, form, kind)) = found {
        notes = notes_on(file, parent, form, &symbol.name);
        match kind {
            Defined::Function(parameters) => {
                (category, usage) =
                    (Category::Function, call(parameters.iter().map(spelling).collect()));
            }
            Defined::Structure(_) => {
                notes.extend(comments_below(file, form));
                match symbol.parameters {
                    Some(_) => notes.push(spelling(form)),
                    None => usage = spelling(form).to_owned(),
                }
            }
            Defined::Constant if form.range.len() <= MAX_SHOWN_BYTES => notes.push(spelling(form)),
            Defined::Constant => {}
        }
    }
    if let Some(parameters) = &symbol.parameters {
        (category, usage) =
            (Category::Function, call(parameters.iter().map(String::as_str).collect()));
    }
    let purpose = if notes.is_empty() { String::new() } else { code(&notes.join("\n")) };
    Description { category, usage: vec![usage], purpose, details: String::new() }
}

/// The signature and the purpose statement of a definition. The design recipe puts them above it,
/// perhaps with examples, a stub and a template in between.
fn notes_on<'a>(file: &'a File, parent: &Node, form: &Node, name: &str) -> Vec<&'a str> {
    let is_signature =
        |it: &Node| it.head() == Some(":") && it.items.get(1).and_then(Node::word) == Some(name);
    let is_example = |it: &Node| {
        is_signature(it)
            || it.head().is_some_and(|it| it.starts_with("check-") || it.starts_with('@'))
    };
    let earlier = parent.items.iter().take_while(|it| it.range.start < form.range.start);
    let start =
        earlier.filter(|it| !is_example(it)).last().map_or(parent.range.start, |it| it.range.end);
    // What is left of the first line belongs to the form before.
    let lines = file.spelling(start..form.range.start).split('\n').skip(usize::from(start > 0));
    let lines = Vec::from_iter(lines.map(str::trim));
    let paragraphs = lines.chunk_by(|a, b| is_prose(a) && is_prose(b)).filter(|it| is_prose(it[0]));
    let paragraphs = Vec::from_iter(paragraphs);
    let has_arrow = |lines: &&&[&str]| lines.iter().any(|it| it.contains("->") || it.contains('→'));
    let chosen = paragraphs.iter().rfind(has_arrow).or(paragraphs.last());
    let mut notes = chosen.map_or(Vec::new(), |lines| lines.to_vec());
    notes.retain(|line| {
        !line.starts_with(";; about the language level") && !line.starts_with(";; The first three")
    });
    notes.extend(
        parent.items.iter().filter(|it| is_signature(it)).map(|it| file.spelling(it.range.clone())),
    );
    notes
}

/// A data definition often follows its structure type's.
fn comments_below<'a>(file: &'a File, form: &Node) -> impl Iterator<Item = &'a str> {
    let lines = file.text.as_str()[form.range.end..].split('\n').skip(1).map(str::trim);
    lines.take_while(|line| line.starts_with(';'))
}

/// Whether a line is a comment, and not a stub or a check that is commented out.
fn is_prose(line: &str) -> bool {
    let words = line.trim_start_matches([';', ' ']);
    line.starts_with(';') && !words.starts_with("(define") && !words.starts_with("(check-")
}
