//! What the name under the pointer is.

use lsp_types::{Hover, HoverContents};

use super::description::{Description, code, markdown};
use crate::lsp::analysis::Analysis;

pub fn hover(analysis: &Analysis, offset: usize) -> Option<Hover> {
    let name = analysis.names().at(offset)?;
    let Description { usage, purpose, details, .. } = Description::of(analysis, &name.meaning)?;
    let text = [code(&usage.join("\n")), purpose, details].join("\n\n");
    Some(Hover {
        contents: HoverContents::Markup(markdown(text.trim_end().to_owned())),
        range: Some(analysis.main().text.range(name.range.clone())),
    })
}
