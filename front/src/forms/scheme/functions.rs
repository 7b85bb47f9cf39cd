//! Scheme's functions, with optional and rest parameters and with several clauses.

use htdpc_runtime::data::source::Span;

use super::bodies::lambda_body;
use crate::expand::{Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Formals, Name, Result, Syntax};
use crate::tree::{Clause, Expr, KeywordParameter, Kind};

forms!(
    /// Makes a function. A variable in brackets has a default, and one after a dot receives a list
    /// of the remaining arguments. One after a keyword receives the argument with that keyword.
    #[form("lambda" | "λ", SCHEME, Expression)]
    #[usage("(lambda (variable ... [variable default] ... . rest) body ...)")]
    #[usage("(lambda (#:keyword variable #:keyword [variable default] ...) body ...)")]
    #[example("((lambda (a #:by [b 2]) (* a b)) 4 #:by 3)", "12")]
    #[example("((lambda (a [b 2] . more) (list a b more)) 1)", "'(1 2 ())")]
    fn lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (formals, body) = form.first("the function's variables")?;
        let formals = Formals::parse(form.name(), formals)?;
        function(cx, form.result_name, &formals, |cx| lambda_body(cx, form.span, body))
    }

    /// Makes a function that runs the first clause that takes as many arguments as it is given.
    #[form("case-lambda", SCHEME, Expression)]
    #[usage("(case-lambda [(variable ... . rest) body ...] ...)")]
    #[example("((case-lambda [(side) (* side side)] [(w h) (* w h)]) 2 3)", "6")]
    fn case_lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        let clauses = form.parts.iter().map(|clause| {
            let (formals, body) = form.split("a clause with variables and a body", clause)?;
            match formals.parts().iter().find(|part| part.as_keyword().is_some()) {
                Some(keyword) => Err(form.expected("a variable", keyword)),
                None => Ok((Formals::parse(form.name(), formals)?, body)),
            }
        });
        let clauses = clauses.collect::<Result<Vec<_>>>()?;
        let clauses = clauses.iter().map(|(formals, body)| (formals, *body));
        Ok(Kind::CaseLambda(
            form.result_name.cloned(),
            expand_clauses(cx, form.result_name, form.span, clauses)?,
        ))
    }
);

pub fn function(
    cx: &mut Expander,
    name: Option<&Name>,
    formals: &Formals,
    body: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Kind> {
    Ok(Kind::Lambda(name.cloned(), Box::new(clause(cx, name, formals, body)?)))
}

/// The clauses of the function that is written at `span`.
pub fn expand_clauses<'s>(
    cx: &mut Expander,
    name: Option<&Name>,
    span: Span,
    clauses: impl Iterator<Item = (&'s Formals, &'s [Syntax])>,
) -> Result<Vec<Clause>> {
    clauses
        .map(|(formals, body)| clause(cx, name, formals, |cx| lambda_body(cx, span, body)))
        .collect()
}

/// A default can see the parameters before it.
fn clause(
    cx: &mut Expander,
    name: Option<&Name>,
    formals: &Formals,
    body: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Clause> {
    cx.in_function(name.is_some(), |cx| {
        let (mut required, mut optional, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        let mut with_keywords = formals.keywords.iter().peekable();
        for position in 0..=formals.required.len() + formals.optional.len() {
            while let Some(formal) = with_keywords.next_if(|it| it.position == position) {
                let default = formal.default.as_ref().map(|default| cx.expression(default));
                let (keyword, variable) =
                    (formal.keyword.clone(), cx.bind(&formal.name, Role::PARAMETER));
                keywords.push(KeywordParameter { keyword, variable, default, position });
            }
            if let Some(name) = formals.required.get(position) {
                required.push(cx.bind(name, Role::PARAMETER));
            } else if let Some((name, default)) = formals.optional.get(optional.len()) {
                let default = cx.expression(default);
                optional.push((cx.bind(name, Role::PARAMETER), default));
            }
        }
        let rest = formals.rest.as_ref().map(|rest| cx.bind(rest, Role::PARAMETER));
        Ok(Clause { required, optional, rest, keywords, body: body(cx)? })
    })
}
