//! The parameter lists of Scheme's functions.

use htdpc_runtime::data::arity::Arity;
use rustc_hash::FxHashSet;

use super::{Identifier, Name, Result, Syntax, blame, describe};

#[derive(Default)]
pub struct Formals {
    pub required: Vec<Identifier>,
    /// Each with the expression for its default.
    pub optional: Vec<(Identifier, Syntax)>,
    pub rest: Option<Identifier>,
    pub keywords: Vec<KeywordFormal>,
}

/// `#:keyword name` or `#:keyword [name default]`.
pub struct KeywordFormal {
    pub keyword: Name,
    pub name: Identifier,
    pub default: Option<Syntax>,
    /// How many parameters without a keyword come before it.
    pub position: usize,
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
            let complaint = match syntax.identifier() {
                Some(name) if seen.insert(name.key()) => return Ok(name),
                Some(name) => format!("the variable {name} is named more than once"),
                None => format!("expected a variable, but found {}", describe(syntax)),
            };
            Err(blame(owner, syntax.span, complaint))
        };
        let (mut formals, mut items) = (Formals::default(), items.iter());
        while let Some(item) = items.next() {
            if let Some(keyword) = item.as_keyword().cloned() {
                let error = |fault| blame(owner, item.span, format!("#:{keyword} {fault}"));
                let parameter = items.next().ok_or_else(|| error("needs a variable after it"))?;
                if formals.keywords.iter().any(|it| it.keyword == keyword) {
                    return Err(error("is named more than once"));
                }
                let (name, default) = match parameter.as_list() {
                    Some([name, default]) => (variable(name)?, Some(default.clone())),
                    _ => (variable(parameter)?, None),
                };
                let position = formals.required.len() + formals.optional.len();
                formals.keywords.push(KeywordFormal { keyword, name, default, position });
                continue;
            }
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

    /// The parameters that have no keyword.
    pub fn names(&self) -> impl Iterator<Item = &Identifier> {
        let optional = self.optional.iter().map(|(name, _)| name);
        self.required.iter().chain(optional).chain(&self.rest)
    }

    /// All the parameters, in the order that they are written.
    pub fn variables(&self) -> Vec<&Identifier> {
        let mut all = Vec::from_iter(self.names());
        self.keywords.iter().rev().for_each(|it| all.insert(it.position, &it.name));
        all
    }

    /// The parameters as the manual shows them.
    pub fn usage(&self) -> Vec<String> {
        let required = self.required.iter().map(Identifier::to_string);
        let optional = self.optional.iter().map(|(name, _)| format!("[{name}]"));
        let keywords = self.keywords.iter().filter(|it| !it.keyword.starts_with('%'));
        let keywords = keywords.map(|KeywordFormal { keyword, name, default, .. }| match default {
            Some(_) => format!("[#:{keyword} {name}]"),
            None => format!("#:{keyword} {name}"),
        });
        let rest = self.rest.iter().map(|name| format!("{name} ..."));
        required.chain(optional).chain(keywords).chain(rest).collect()
    }
}
