//! Scheme's kinds of `let`, and `do`.

use super::bodies::{body, lambda_body};
use super::definitions::{define_all, define_one, value_names};
use crate::expand::{Body, Expander, Use, forms};
use crate::forms::parts::{BINDINGS, binding};
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::{Expr, Kind, Let, Local, Loop};

forms!(
    /// Names some values for use in a body. With a name before them, the body is that of a
    /// recursive function, which is called at once.
    #[form("let", SCHEME, Expression)]
    #[usage("(let ([name expression] ...) body ...)")]
    #[usage("(let name ([variable expression] ...) body ...)")]
    #[example("(let loop ([n 2] [l '()]) (if (= n 0) l (loop (- n 1) (cons n l))))", "'(1 2)")]
    fn let_(cx: &mut Expander, form: Use) -> Result<Kind> {
        let Some(name) = form.parts.first().and_then(Syntax::identifier) else {
            return parallel(cx, form, one_name);
        };
        let (bindings, rest) = Use { parts: &form.parts[1..], ..form }.first_list(BINDINGS)?;
        let pairs = bindings.iter().map(|it| binding(cx, form, it)).collect::<Result<Vec<_>>>()?;
        let parameters = pairs.iter().map(|(parameter, _)| parameter);
        form.distinct("variable", parameters.clone())?;
        let values = Vec::from_iter(pairs.iter().map(|(_, value)| cx.expression(value)));
        cx.in_function(true, |cx| {
            let function = cx.bind(&name, Role::DEFINED);
            let bindings =
                cx.bind_all(parameters, Role::PARAMETER).into_iter().zip(values).collect();
            let body = lambda_body(cx, form.span, rest)?;
            Ok(Kind::Loop(Box::new(Loop { function, is_named: true, bindings, body })))
        })
    }

    /// Like `let`, but each expression can see the names before it.
    #[form("let*", SCHEME, Expression)]
    #[usage("(let* ([name expression] ...) body ...)")]
    #[example("(let* ([a 1] [b (+ a 1)]) b)", "2")]
    fn let_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        sequential(cx, form, one_name)
    }

    /// Like `let`, but every expression can see all the names.
    #[form("letrec", SCHEME, Expression)]
    #[usage("(letrec ([name expression] ...) body ...)")]
    #[example("(letrec ([a 1] [get (lambda () a)]) (get))", "1")]
    fn letrec(cx: &mut Expander, form: Use) -> Result<Kind> {
        recursive(cx, form, one_name)
    }

    /// Like `let`, but each expression returns a value for each of several names.
    #[form("let-values", SCHEME, Expression)]
    #[usage("(let-values ([(name ...) expression] ...) body ...)")]
    #[example("(let-values ([(a b) (values 1 2)]) (+ a b))", "3")]
    fn let_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        parallel(cx, form, several_names)
    }

    /// Like `let-values`, but each expression can see the names before it.
    #[form("let*-values", SCHEME, Expression)]
    #[usage("(let*-values ([(name ...) expression] ...) body ...)")]
    #[example("(let*-values ([(a b) (values 1 2)] [(c) (+ a b)]) c)", "3")]
    fn let_star_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        sequential(cx, form, several_names)
    }

    /// Like `let-values`, but every expression can see all the names.
    #[form("letrec-values", SCHEME, Expression)]
    #[usage("(letrec-values ([(name ...) expression] ...) body ...)")]
    #[example("(letrec-values ([(a get) (values 1 (lambda () a))]) (get))", "1")]
    fn letrec_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        recursive(cx, form, several_names)
    }

    /// Runs the commands and then steps the variables, until the test holds.
    #[form("do", SCHEME, Expression)]
    #[usage("(do ([variable start step] ...) (test result ...) command ...)")]
    #[example("(do ([i 0 (+ i 1)] [sum 0 (+ sum i)]) ((= i 4) sum))", "6")]
    fn do_(cx: &mut Expander, form: Use) -> Result<Kind> {
        const ENDING: &str = "a test and its results in parentheses";
        let (bindings, rest) = form.first_list(BINDINGS)?;
        let (ending, commands) = Use { parts: rest, ..form }.first(ENDING)?;
        let (test, results) = form.split(ENDING, ending)?;
        let (mut names, mut starts, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for syntax in bindings {
            let Some([name @ step, start] | [name, start, step]) = syntax.as_list() else {
                return Err(form.expected("a variable, its start and perhaps its step", syntax));
            };
            names.push(form.identifier("a variable", name)?);
            starts.push(cx.expression(start));
            steps.push(step.clone());
        }
        form.distinct("variable", &names)?;
        cx.scoped(|cx| {
            let (build, variables) = (form.build(), cx.bind_all(&names, Role::PARAMETER));
            let (again, test) = (build.temporary("do"), cx.expression(test));
            let (results, mut commands) = (cx.expressions(results), cx.expressions(commands));
            commands.push(build.apply(build.variable(&again), cx.expressions(&steps)));
            let round = build.branch(test, build.sequence(results), build.sequence(commands));
            Ok(form.stands_for(build.repeat(
                again,
                variables.into_iter().zip(starts).collect(),
                round,
            )))
        })
    }
);

/// The names that one expression gives values to.
type Clause<'s> = (Vec<Identifier>, &'s Syntax);
type Parse = for<'s> fn(&Expander, Use<'s>, &'s Syntax) -> Result<Clause<'s>>;

fn one_name<'s>(cx: &Expander, form: Use<'s>, syntax: &'s Syntax) -> Result<Clause<'s>> {
    binding(cx, form, syntax).map(|(name, value)| (vec![name], value))
}

fn several_names<'s>(_: &Expander, form: Use<'s>, syntax: &'s Syntax) -> Result<Clause<'s>> {
    let Some([names, value]) = syntax.as_list() else {
        return Err(form.expected("a binding with names and an expression", syntax));
    };
    Ok((value_names(form, names)?, value))
}

fn clauses<'s>(
    cx: &Expander,
    form: Use<'s>,
    parse: Parse,
) -> Result<(Vec<Clause<'s>>, &'s [Syntax])> {
    let (bindings, rest) = form.first_list(BINDINGS)?;
    Ok((bindings.iter().map(|syntax| parse(cx, form, syntax)).collect::<Result<_>>()?, rest))
}

fn value(cx: &mut Expander, (names, source): &Clause) -> Expr {
    cx.named(names.first().filter(|_| names.len() == 1).map(|only| &only.name), source)
}

fn parallel(cx: &mut Expander, form: Use, parse: Parse) -> Result<Kind> {
    let (clauses, rest) = clauses(cx, form, parse)?;
    form.distinct("variable", clauses.iter().flat_map(|(names, _)| names))?;
    let values = Vec::from_iter(clauses.iter().map(|clause| value(cx, clause)));
    cx.scoped(|cx| {
        let variables = clauses.iter().map(|(names, _)| cx.bind_all(names, Role::DEFINED));
        Ok(Let::node(form.name(), variables.zip(values).collect(), body(cx, form, rest)?))
    })
}

fn sequential(cx: &mut Expander, form: Use, parse: Parse) -> Result<Kind> {
    let (clauses, rest) = clauses(cx, form, parse)?;
    cx.scoped(|cx| {
        let bindings = clauses.iter().map(|clause| {
            let value = value(cx, clause);
            (cx.bind_all(&clause.0, Role::DEFINED), value)
        });
        Ok(Let::node(form.name(), bindings.collect(), body(cx, form, rest)?))
    })
}

fn recursive(cx: &mut Expander, form: Use, parse: Parse) -> Result<Kind> {
    let (clauses, rest) = clauses(cx, form, parse)?;
    cx.scoped(|cx| {
        let mut definitions = Body::local(form.name());
        for (names, source) in clauses {
            let definitions = definitions.at(cx, source.span);
            match &names[..] {
                [name] => define_one(cx, definitions, name, source),
                names => define_all(cx, form, definitions, names, source),
            }
        }
        Ok(Local::node(form.name(), definitions.finish(cx), body(cx, form, rest)?))
    })
}
