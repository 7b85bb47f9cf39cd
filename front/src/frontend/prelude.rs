//! Expanding the prelude on behalf of lowering. Its names mean the same in every program, so each
//! definition gets an expander of its own.

use htdpc_runtime::data::tables::Language;

use crate::expand::{Expander, Files};
use crate::forms::{FORMS, scheme};
use crate::library::prelude::{Content, Definition};
use crate::syntax::Name;
use crate::tree::{Builder, Expr, Kind};

/// The tree of a definition's value, or of just one of its clauses as a `lambda`.
pub fn expand(definition: &'static Definition, clause: Option<usize>) -> Expr {
    let mut cx = Expander::new(&FORMS, Files::none(), Language::Scheme, expand);
    let name = Name::from(definition.name.trim_start_matches('%'));
    let value = match &definition.entry().content {
        Content::Constant(value) => Ok(cx.named(Some(&name), value)),
        Content::Function(function) => {
            let chosen = clause.map_or(&function.clauses[..], |at| &function.clauses[at..=at]);
            let build = Builder(chosen[0].body[0].span);
            let chosen = chosen.iter().map(|clause| (&clause.formals, &clause.body[..]));
            scheme::functions::expand_clauses(&mut cx, Some(&name), build.0, chosen).map(
                |clauses| {
                    build.node(match <[_; 1]>::try_from(clauses) {
                        Ok([only]) => Kind::Lambda(Some(name), Box::new(only)),
                        Err(clauses) => Kind::CaseLambda(Some(name), clauses),
                    })
                },
            )
        }
        Content::Alias(_) | Content::Structure(_) | Content::Macro { .. } => {
            unreachable!("this is no expression")
        }
    };
    match (value, cx.errors.withdraw(0)) {
        (Ok(value), None) => value,
        (Err(error), _) | (_, Some(error)) => {
            panic!("the prelude's {} is faulty: {}", definition.name, error.message)
        }
    }
}
