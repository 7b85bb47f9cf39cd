//! The parameter lists of Scheme's functions.

use htdpc_runtime::data::arity::Arity;
use rustc_hash::FxHashSet;

use super::{Identifier, Result, Syntax, SyntaxKind, blame, describe, unsupported};

#[derive(Default)]
pub struct Formals {
    pub required: Vec<Identifier>,
    /// Each with the expression for its default.
    pub optional: Vec<(Identifier, Syntax)>,
    pub rest: Option<Identifier>,
}

impl Formals {
    /// `owner` is the form to blame.
    pub fn parse(owner: &str, syntax: &Syntax) -> Result<Formals> {
        let (items, tail) = syntax.items_and_tail();
        Formals::from_parts(owner, items, tail)
    }

    pub fn from_parts(owner: &str, items: &[Syntax], tail: Option<&Syntax>) -> Result<Formals> {
        let mut seen = FxHashSet::default();
        let mut variable = |syntax: &Syntax| {
            let complaint = match (syntax.identifier(), &syntax.kind) {
                (Some(name), _) if seen.insert(name.key()) => return Ok(name),
                (Some(name), _) => format!("the variable {name} is named more than once"),
                (None, SyntaxKind::Keyword(_)) => {
                    return Err(unsupported(owner, syntax.span, "keyword arguments"));
                }
                _ => format!("expected a variable, but found {}", describe(syntax)),
            };
            Err(blame(owner, syntax.span, complaint))
        };
        let mut formals = Formals::default();
        for item in items {
            if let Some([name, default]) = item.as_list() {
                formals.optional.push((variable(name)?, default.clone()));
                continue;
            }
            formals.required.push(variable(item)?);
            if !formals.optional.is_empty() {
                let complaint = "a variable after an optional one needs a default too";
                return Err(blame(owner, item.span, complaint));
            }
        }
        formals.rest = tail.map(variable).transpose()?;
        Ok(formals)
    }

    pub fn arity(&self) -> Arity {
        let min = self.required.len();
        Arity { min, max: self.rest.is_none().then_some(min + self.optional.len()) }
    }

    pub fn names(&self) -> impl Iterator<Item = &Identifier> {
        let optional = self.optional.iter().map(|(name, _)| name);
        self.required.iter().chain(optional).chain(&self.rest)
    }

    /// The parameters as the manual shows them.
    pub fn usage(&self) -> Vec<String> {
        let required = self.required.iter().map(Identifier::to_string);
        let optional = self.optional.iter().map(|(name, _)| format!("[{name}]"));
        required.chain(optional).chain(self.rest.iter().map(|name| format!("{name} ..."))).collect()
    }
}
