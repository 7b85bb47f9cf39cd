//! The parameters of the call that the cursor is in.

use htdpc_front::Category;
use lsp_types::{
    Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation,
};

use super::description::{Description, markdown};
use crate::lsp::analysis::Analysis;
use crate::lsp::outline::Node;

pub fn help(analysis: &Analysis, offset: usize) -> Option<SignatureHelp> {
    let forms = analysis.main().outline().path_to(offset).into_iter().skip(1).rev();
    let (form, description) = forms.filter(|form| !form.is_quoted).find_map(|form| {
        let head = form.items.first().filter(|head| head.word().is_some())?;
        let description =
            Description::of(analysis, &analysis.names().at(head.range.start)?.meaning)?;
        (description.category != Category::Constant).then_some((form, description))
    })?;
    let argument = form.items_before(offset).len().saturating_sub(1);
    let each =
        description.usage.iter().map(|usage| signature(usage, &description.purpose, argument));
    let signatures = Vec::from_iter(each.filter(|it| it.label.starts_with('(')));
    let active = signatures.iter().position(|it| it.active_parameter.is_some());
    Some(SignatureHelp {
        active_signature: Some(active.unwrap_or(0) as u32),
        active_parameter: active
            .and_then(|at| signatures[at].active_parameter)
            .or(Some(argument as u32)),
        signatures,
    })
}

/// `usage` is like `(+ number number ...)`, where the dots repeat what comes before them.
fn signature(usage: &str, purpose: &str, argument: usize) -> SignatureInformation {
    let outline = Node::parse(usage);
    let parts = outline.items.first().and_then(|call| call.items.get(1..)).unwrap_or_default();
    let is_dots = |part: &Node| part.word() == Some("...");
    let units = |offset: usize| usage[..offset].encode_utf16().count() as u32;
    let parameters = parts.iter().filter(|part| !is_dots(part)).map(|part| ParameterInformation {
        label: ParameterLabel::LabelOffsets([units(part.range.start), units(part.range.end)]),
        documentation: None,
    });
    let parameters = Vec::from_iter(parameters);
    let repeated = parts.iter().position(is_dots).and_then(|dots| dots.checked_sub(1));
    let active = repeated.map_or(argument, |repeated| repeated.min(argument));
    SignatureInformation {
        label: usage.to_owned(),
        documentation: Some(Documentation::MarkupContent(markdown(purpose.to_owned()))),
        active_parameter: (active < parameters.len()).then_some(active as u32),
        parameters: Some(parameters),
    }
}
