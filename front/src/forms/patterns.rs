//! What the patterns of every `match` have in common.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashMap;

use crate::entity::{Extent, Structure, Variable};
use crate::expand::{Expander, Use};
use crate::names::{Binding, Role};
use crate::syntax::{Identifier, Key, Result, Syntax};
use crate::tree::{Expr, Kind, Match, Pattern, PatternKind};

/// The variables of one clause's pattern.
#[derive(Default)]
pub struct Variables(FxHashMap<Key, (Identifier, Variable)>);

impl Variables {
    /// The pattern for a name, which is the same variable wherever it occurs.
    pub fn pattern(&mut self, name: Identifier) -> PatternKind {
        let new = || (name.clone(), Variable::new(name.name.clone(), name.span, Extent::Local));
        PatternKind::Variable(self.0.entry(name.key()).or_insert_with(new).1.clone())
    }

    /// Expands a clause's answer, with the variables in scope.
    pub fn around<T>(self, cx: &mut Expander, answer: impl FnOnce(&mut Expander) -> T) -> T {
        cx.scoped(|cx| {
            for (name, variable) in self.0.into_values() {
                cx.env.bind_local(&name, Binding::Variable(variable, Role::PARAMETER));
            }
            answer(cx)
        })
    }
}

/// Refuses the wrong number of fields, at `span`.
pub fn structure(
    form: Use,
    span: Span,
    structure: Rc<Structure>,
    fields: Vec<Pattern>,
) -> Result<PatternKind> {
    let (name, expected, found) = (&structure.name, structure.fields.len(), fields.len());
    if found == expected {
        return Ok(PatternKind::Structure(structure, fields));
    }
    let complaint =
        format!("expected a pattern for each field of {name} ({expected}), but found {found}");
    Err(form.error(span, complaint))
}

/// A `match` whose patterns have been read. `answer` expands what follows one.
pub fn matching<A>(
    cx: &mut Expander,
    subject: &Syntax,
    clauses: Vec<(Pattern, Variables, A)>,
    mut answer: impl FnMut(&mut Expander, A) -> Result<Expr>,
) -> Result<Kind> {
    let subject = cx.expression(subject);
    let clauses = clauses.into_iter().map(|(pattern, variables, rest)| {
        Ok((pattern, variables.around(cx, |cx| answer(cx, rest))?))
    });
    let (clauses, complaint) =
        (clauses.collect::<Result<_>>()?, "match: no matching clause for ".into());
    Ok(Kind::Match(Box::new(Match { subject, clauses, complaint })))
}
