//! The names that could be meant at the cursor.

use htdpc_front::Category;
use lsp_types::{CompletionItem, CompletionItemKind, Documentation};
use rustc_hash::FxHashSet;

use super::description::{Description, markdown};
use crate::lsp::analysis::Analysis;
use crate::lsp::names::Meaning;
use crate::lsp::scope::{self, Definition};
use crate::tokens::{Kind, tokens};

/// Local names come first, then the program's own, and then those of its level and its libraries.
pub fn complete(analysis: &Analysis, offset: usize) -> Vec<CompletionItem> {
    let main = analysis.main();
    let before = main.spelling(0..offset);
    let typed = match tokens(before).last().filter(|token| token.range.end == offset) {
        _ if main.is_wxme => return Vec::new(),
        Some(token) if matches!(token.kind, Kind::Comment | Kind::Unfinished) => return Vec::new(),
        Some(token) if token.kind == Kind::Word => token.range,
        _ => offset..offset,
    };
    let prefix = &before[typed.clone()];

    let locals = scope::locals_at(main.outline(), offset).into_iter();
    // A definition with an error in it may bind nothing yet.
    let written = main.outline().items.iter().filter_map(Definition::of).map(|it| it.name);
    let written = locals.map(|node| (node, 0)).chain(written.map(|node| (node, 1)));
    let written = written.filter(|(node, _)| !node.holds(offset)).filter_map(|(node, rank)| {
        let meaning = analysis.names().at(node.range.start).map(|it| it.meaning.clone());
        Some((node.word()?, meaning, rank))
    });
    let visible = analysis.front.visible_names();
    let visible = visible.iter().filter(|name| resembles(name, prefix)).map(|name| {
        let binding = analysis.front.resolve(name);
        let meaning = binding.and_then(|it| analysis.names().meaning(&it, name, &analysis.files));
        let rank = if matches!(meaning, Some(Meaning::Defined(_))) { 1 } else { 2 };
        (&**name, meaning, rank)
    });

    let mut seen = FxHashSet::default();
    let candidates =
        written.chain(visible).filter(|it| resembles(it.0, prefix) && seen.insert(it.0));
    let item = |(name, meaning, rank): (&str, Option<Meaning>, u8)| {
        let description = meaning.and_then(|meaning| Description::of(analysis, &meaning));
        CompletionItem {
            label: name.to_owned(),
            kind: Some(match description.as_ref().map(|it| it.category) {
                Some(Category::Form) => CompletionItemKind::KEYWORD,
                Some(Category::Function) => CompletionItemKind::FUNCTION,
                Some(Category::Constant) | None => CompletionItemKind::VARIABLE,
            }),
            detail: description.as_ref().and_then(|it| it.usage.first().cloned()),
            documentation: description.map(|it| Documentation::MarkupContent(markdown(it.purpose))),
            sort_text: Some(format!("{rank}{name}")),
            // Editors disagree about which characters make a name.
            text_edit: Some(main.text.edit(typed.clone(), name).into()),
            ..CompletionItem::default()
        }
    };
    candidates.map(item).collect()
}

/// Whether a name has the characters that were typed, in their order. The editor ranks those that do.
fn resembles(name: &str, typed: &str) -> bool {
    let mut rest = name.chars();
    typed.chars().all(|wanted| rest.any(|it| it.eq_ignore_ascii_case(&wanted)))
}
