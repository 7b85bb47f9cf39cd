//! A file's definitions, with the local ones and the fields within them.

use lsp_types::{DocumentSymbol, SymbolKind};

use crate::lsp::analysis::File;
use crate::lsp::outline::Node;
use crate::lsp::scope::{self, Defined, Definition};

/// Editors refuse JSON that nests much more deeply.
const MAX_DEPTH: usize = 20;

pub fn symbols(file: &File) -> Vec<DocumentSymbol> {
    if file.is_wxme { Vec::new() } else { within(file, file.outline(), 0) }
}

fn within(file: &File, node: &Node, depth: usize) -> Vec<DocumentSymbol> {
    let mut found = Vec::new();
    for form in node.items.iter().filter(|_| depth < MAX_DEPTH) {
        let Some(Definition { name, kind }) = Definition::of(form) else {
            found.extend(within(file, form, depth));
            continue;
        };
        let (kind, children) = match kind {
            Defined::Constant => (SymbolKind::CONSTANT, within(file, form, depth + 1)),
            Defined::Function(_) => (SymbolKind::FUNCTION, within(file, form, depth + 1)),
            Defined::Structure(fields) => {
                let fields = fields.iter().filter_map(scope::name_in);
                let fields = fields.map(|it| symbol(file, it, it, SymbolKind::FIELD, Vec::new()));
                (SymbolKind::STRUCT, fields.collect())
            }
        };
        found.push(symbol(file, form, name, kind, children));
    }
    found
}

fn symbol(
    file: &File,
    form: &Node,
    name: &Node,
    kind: SymbolKind,
    children: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    #[expect(deprecated, reason = "the field has no default")]
    DocumentSymbol {
        name: file.spelling(name.range.clone()).to_owned(),
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range: file.text.range(form.range.clone()),
        selection_range: file.text.range(name.range.clone()),
        children: Some(children),
    }
}
