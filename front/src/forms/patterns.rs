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
pub struct Variables {
    all: FxHashMap<Key, Variable>,
    /// Those that have a value at this point of the pattern, in order.
    bound: Vec<(Identifier, Variable)>,
}

impl Variables {
    /// The pattern for a name, which is the same variable wherever it occurs.
    pub fn pattern(&mut self, name: Identifier) -> PatternKind {
        let known = self.all.len();
        let new = || Variable::new(name.name.clone(), name.span, Extent::Local);
        let variable = self.all.entry(name.key()).or_insert_with(new).clone();
        if self.all.len() > known || self.bound.iter().all(|(_, it)| *it != variable) {
            self.bound.push((name, variable.clone()));
        }
        PatternKind::Variable(variable)
    }

    pub fn bound(&self) -> &[(Identifier, Variable)] {
        &self.bound
    }

    /// Keeps only the first `count` variables in scope, and gives the others.
    pub fn withdraw(&mut self, count: usize) -> Vec<(Identifier, Variable)> {
        self.bound.split_off(count)
    }

    /// Expands a clause's answer, with the variables in scope.
    pub fn around<T>(&self, cx: &mut Expander, answer: impl FnOnce(&mut Expander) -> T) -> T {
        cx.scoped(|cx| {
            for (name, variable) in &self.bound {
                cx.env.bind_local(name, Binding::Variable(variable.clone(), Role::PARAMETER));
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
