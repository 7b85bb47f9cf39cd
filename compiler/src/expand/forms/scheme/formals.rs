//! The parameter lists of Scheme's functions.

use htdpc_runtime::primitive::Arity;
use htdpc_runtime::reader::{Datum, DatumKind};
use rustc_hash::FxHashSet;

use crate::expand::form::{Identifier, blame, describe};
use crate::expand::{Result, unsupported};

#[derive(Default)]
pub struct Formals<'d> {
    pub required: Vec<Identifier<'d>>,
    /// Each with the expression for its default.
    pub optional: Vec<(Identifier<'d>, &'d Datum)>,
    pub rest: Option<Identifier<'d>>,
}

/// The items of a list, and what follows its dot. Anything else is all tail.
pub fn items_and_tail(datum: &Datum) -> (&[Datum], Option<&Datum>) {
    match &datum.kind {
        DatumKind::List(items) => (items, None),
        DatumKind::Dotted(items, tail) => (items, Some(tail)),
        _ => (&[], Some(datum)),
    }
}

impl<'d> Formals<'d> {
    /// `owner` is the form to blame.
    pub fn parse(owner: &str, datum: &'d Datum) -> Result<Formals<'d>> {
        let (items, tail) = items_and_tail(datum);
        Formals::from_parts(owner, items, tail)
    }

    pub fn from_parts(
        owner: &str,
        items: &'d [Datum],
        tail: Option<&'d Datum>,
    ) -> Result<Formals<'d>> {
        let mut seen = FxHashSet::default();
        let mut variable = |datum: &'d Datum| {
            let complaint = match (Identifier::of(datum), &datum.kind) {
                (Some(name), _) if seen.insert(name.text) => return Ok(name),
                (Some(name), _) => format!("the variable {} is named more than once", name.text),
                (None, DatumKind::Keyword(_)) => {
                    return Err(unsupported::feature(owner, datum.span, "keyword arguments"));
                }
                _ => format!("expected a variable, but found {}", describe(datum)),
            };
            Err(blame(owner, datum.span, complaint))
        };
        let mut formals = Formals::default();
        for item in items {
            if let Some([name, default]) = item.as_list() {
                formals.optional.push((variable(name)?, default));
                continue;
            }
            formals.required.push(variable(item)?);
            if !formals.optional.is_empty() {
                return Err(blame(
                    owner,
                    item.span,
                    "a variable after an optional one needs a default too",
                ));
            }
        }
        formals.rest = tail.map(variable).transpose()?;
        Ok(formals)
    }

    pub fn arity(&self) -> Arity {
        let min = self.required.len();
        Arity { min, max: self.rest.is_none().then_some(min + self.optional.len()) }
    }

    pub fn names(&self) -> impl Iterator<Item = Identifier<'d>> {
        let optional = self.optional.iter().map(|&(name, _)| name);
        self.required.iter().copied().chain(optional).chain(self.rest)
    }

    /// The parameters as the manual shows them.
    pub fn usage(&self) -> Vec<String> {
        let required = self.required.iter().map(|name| name.text.to_owned());
        let optional = self.optional.iter().map(|(name, _)| format!("[{}]", name.text));
        required.chain(optional).chain(self.rest.map(|name| format!("{} ...", name.text))).collect()
    }
}
