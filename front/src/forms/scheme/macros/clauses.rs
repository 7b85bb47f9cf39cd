//! A pattern with the directives that follow it, such as `#:with` and `#:when`.
//!
//! ```text
//! [(_ a) #:when ok body]   ⇒   (PATTERN subject '() (λ (found) (let ([a (%found found 0)]) (and ok body))))
//! ```
//!
//! The directives run within the pattern's continuation, so one that fails makes it try another way.

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::tables::Constant;

use super::patterns::{Dialect, Pattern};
use super::templates::quoted;
use crate::entity::{Extent, Variable};
use crate::expand::{Body, Expander, Use};
use crate::names::{Binding, Role};
use crate::syntax::{Identifier, Result, Syntax, SyntaxKind, unsupported};
use crate::tree::{Builder, Expr, Local};

pub struct Clause {
    pattern: Pattern,
    directives: Vec<Directive>,
}

pub enum Directive {
    When(Syntax),
    /// A condition, whether it must be false, and the message for when it is not.
    Require(Syntax, bool, Syntax),
    With(Pattern, Syntax),
    Attribute(Identifier, usize, Syntax),
    Do(Vec<Syntax>),
}

/// Makes what follows the last directive.
type Finish<'a> = &'a mut dyn FnMut(&mut Expander) -> Result<Expr>;

impl Clause {
    pub fn new(pattern: Pattern, directives: Vec<Directive>) -> Clause {
        Clause { pattern, directives }
    }

    /// Reads the directives at the start of `parts`, and returns the parts after them too.
    pub fn parse<'s>(
        cx: &mut Expander,
        form: Use,
        dialect: &Dialect,
        pattern: Pattern,
        mut parts: &'s [Syntax],
    ) -> Result<(Clause, &'s [Syntax])> {
        let mut directives = Vec::new();
        while let [keyword, rest @ ..] = parts
            && let Some(word) = keyword.as_keyword().map(|it| &**it)
        {
            let directive;
            (directive, parts) = match (word, rest) {
                ("when", [test, rest @ ..]) => (Directive::When(test.clone()), rest),
                ("fail-when" | "fail-unless", [test, message, rest @ ..]) => {
                    (Directive::Require(test.clone(), word == "fail-when", message.clone()), rest)
                }
                ("with", [pattern, value, rest @ ..]) => (
                    Directive::With(Pattern::parse(cx, dialect, pattern, false)?, value.clone()),
                    rest,
                ),
                ("attr", [name, value, rest @ ..]) => {
                    let (name, depth) = attribute(form, name)?;
                    (Directive::Attribute(name, depth, value.clone()), rest)
                }
                ("do", [forms, rest @ ..]) => {
                    (Directive::Do(form.list("forms in brackets", forms)?.to_vec()), rest)
                }
                _ => {
                    return Err(unsupported(
                        form.name(),
                        keyword.span,
                        &format!("directive #:{word} of this shape"),
                    ));
                }
            };
            directives.push(directive);
        }
        Ok((Clause { pattern, directives }, parts))
    }

    /// Its pattern variables, with how many ellipses each is under.
    pub fn variables(&self) -> Vec<(Identifier, usize)> {
        let mut variables = self.pattern.variables.clone();
        for directive in &self.directives {
            match directive {
                Directive::With(pattern, _) => variables.extend_from_slice(&pattern.variables),
                Directive::Attribute(name, depth, _) => variables.push((name.clone(), *depth)),
                _ => {}
            }
        }
        variables
    }

    /// Gives false, or if `subject` matches, what `finish` makes. A head's pattern binds `rest`.
    pub fn expand(
        &self,
        cx: &mut Expander,
        subject: &Variable,
        rest: Option<&Variable>,
        finish: Finish,
    ) -> Result<Expr> {
        cx.scoped(|cx| {
            if let Some(name) = &self.pattern.this_syntax {
                cx.env.bind_local(name, Binding::Variable(subject.clone(), Role::PARAMETER));
            }
            let subject = Builder(subject.span()).variable(subject);
            matching(cx, &self.pattern, subject, rest, &mut |cx| {
                directed(cx, &self.directives, finish)
            })
        })
    }
}

/// `name` or `(name depth)`.
pub fn attribute(form: Use, syntax: &Syntax) -> Result<(Identifier, usize)> {
    const WHAT: &str = "an attribute's name, perhaps with its depth";
    let depth = match syntax.as_list() {
        Some([_, Syntax { kind: SyntaxKind::Number(depth), .. }]) => {
            Number::as_i64(depth).and_then(|it| u8::try_from(it).ok())
        }
        Some(_) => None,
        None => Some(0),
    };
    Ok((
        form.identifier(WHAT, syntax.head())?,
        depth.ok_or_else(|| form.expected(WHAT, syntax))?.into(),
    ))
}

fn bind(cx: &mut Expander, name: &Identifier, depth: usize) -> Variable {
    let variable = Variable::new(name.name.clone(), name.span, Extent::Local);
    cx.env.bind_local(name, Binding::PatternVariable(variable.clone(), depth));
    variable
}

fn matching(
    cx: &mut Expander,
    pattern: &Pattern,
    subject: Expr,
    rest: Option<&Variable>,
    finish: Finish,
) -> Result<Expr> {
    let build = Builder(pattern.matcher.span);
    let found = build.temporary("found");
    let body = cx.scoped(|cx| {
        let values = pattern.variables.iter().enumerate().map(|(number, (name, _))| {
            let value = build.call("%found", [build.variable(&found), build.count(number)]);
            match pattern.defaults.iter().find(|(key, _)| *key == name.key()) {
                Some((_, default)) => build.any([value, cx.expression(default)]),
                None => value,
            }
        });
        let values = Vec::from_iter(values);
        let variables =
            Vec::from_iter(pattern.variables.iter().map(|(name, depth)| bind(cx, name, *depth)));
        finish(cx).map(|body| build.bind(variables.into_iter().zip(values), body))
    })?;
    let next = build.function([found].into_iter().chain(rest.cloned()).collect(), body);
    Ok(build.apply(pattern.matcher.clone(), [subject, build.constant(Constant::Empty), next]))
}

fn directed(cx: &mut Expander, directives: &[Directive], finish: Finish) -> Result<Expr> {
    let Some((first, others)) = directives.split_first() else { return finish(cx) };
    let mut later = |cx: &mut Expander| directed(cx, others, finish);
    Ok(match first {
        Directive::When(test) => Builder(test.span).all([cx.expression(test), later(cx)?]),
        Directive::Require(test, is_negated, message) => {
            let build = Builder(test.span);
            let (outcome, value) = (build.temporary("outcome"), cx.expression(test));
            let failure =
                build.call("%fail-parse", [build.variable(&outcome), cx.expression(message)]);
            let [yes, no] = if *is_negated { [failure, later(cx)?] } else { [later(cx)?, failure] };
            build.bind([(outcome.clone(), value)], build.branch(build.variable(&outcome), yes, no))
        }
        Directive::With(pattern, value) => {
            let subject = Builder(value.span)
                .call("datum->syntax", [quoted(cx, value), cx.expression(value)]);
            matching(cx, pattern, subject, None, &mut later)?
        }
        Directive::Attribute(name, depth, value) => {
            let value = cx.expression(value);
            Builder(name.span).bind([(bind(cx, name, *depth), value)], later(cx)?)
        }
        Directive::Do(forms) => cx.scoped(|cx| {
            let mut body = Body::local("syntax-parse");
            forms.iter().for_each(|form| body.declare(cx, form));
            let items = body.finish(cx);
            later(cx).map(|rest| Builder(rest.span).node(Local::node("begin", items, rest)))
        })?,
    })
}

/// Reads the options at the start of `parts` that say what names in patterns mean. `other` is given
/// each of the others, with the parts after it, and returns the parts that it leaves.
pub fn options<'s>(
    form: Use<'s>,
    mut parts: &'s [Syntax],
    mut other: impl FnMut(&str, &'s [Syntax]) -> Result<Option<&'s [Syntax]>>,
) -> Result<(Dialect, &'s [Syntax])> {
    let mut dialect = Dialect { owner: form.name(), is_extended: true, ..Dialect::default() };
    while let [keyword, rest @ ..] = parts
        && let Some(word) = keyword.as_keyword().map(|it| &**it)
    {
        parts = match (word, rest) {
            ("literals", [names, rest @ ..]) => {
                literals(form, names).map(|it| dialect.literals.extend(it)).map(|()| rest)?
            }
            ("datum-literals", [names, rest @ ..]) => {
                literals(form, names).map(|it| dialect.datum_literals.extend(it)).map(|()| rest)?
            }
            _ => other(word, rest)?.ok_or_else(|| {
                unsupported(form.name(), keyword.span, &format!("option #:{word} here"))
            })?,
        };
    }
    Ok((dialect, parts))
}

/// `(literal ...)`, where each is a name or `[name-in-patterns name]`.
pub fn literals<'s>(form: Use<'s>, names: &'s Syntax) -> Result<Vec<(Identifier, Syntax)>> {
    let literal = |syntax: &Syntax| {
        let meant = syntax.parts().last().unwrap_or(syntax).clone();
        Ok((form.identifier("a name as a literal", syntax.head())?, meant))
    };
    form.list("the literals in parentheses", names)?.iter().map(literal).collect()
}
