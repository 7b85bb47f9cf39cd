//! Parts that several forms have in common.

use htdpc_runtime::data::source::Span;

use crate::expand::{Expander, Use};
use crate::names::Form;
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::{Dialect, Expr, Kind, Origin};

pub const BINDINGS: &str = "bindings in parentheses";
pub const AFTER_BINDINGS: &str = "after the bindings";

/// `[name expression]`.
pub fn binding<'s>(
    cx: &Expander,
    form: Use<'s>,
    syntax: &'s Syntax,
) -> Result<(Identifier, &'s Syntax)> {
    let (name, rest) = form.split("a binding with a name and an expression", syntax)?;
    let name = cx.binder(form, "a variable for the binding", name)?;
    Ok((name, form.sole(syntax.span, "after the binding's name", rest)?))
}

/// Refuses an `else` clause that another follows.
pub fn require_last(form: Use, clause: &Syntax) -> Result<()> {
    if form.parts.last().is_some_and(|last| std::ptr::eq(last, clause)) {
        return Ok(());
    }
    Err(form.error(clause.span, "found an else clause that is not the last clause"))
}

/// Gives `value` to `target`, which is what `name` stands for.
pub fn assignment(
    cx: &mut Expander,
    dialect: Dialect,
    name: &Identifier,
    target: Kind,
    value: &Syntax,
) -> Kind {
    let target = Expr { kind: target, span: name.span, origin: Origin::Named };
    Kind::Set(dialect, Box::new([target, cx.named(Some(&name.name), value)]))
}

/// A use of a form, which a definition keeps for its second pass.
pub struct Kept {
    form: Form,
    head: Syntax,
    parts: Vec<Syntax>,
    span: Span,
}

impl From<Use<'_>> for Kept {
    fn from(Use { form, head, parts, span, .. }: Use) -> Kept {
        Kept { form, head: head.clone(), parts: parts.to_vec(), span }
    }
}

impl Kept {
    pub fn get(&self) -> Use<'_> {
        let Kept { form, ref head, ref parts, span } = *self;
        Use { form, head, parts, span, result_name: None }
    }
}
