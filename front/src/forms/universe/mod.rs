//! The forms of `2htdp/universe`. Each checks the shapes of its clauses, and leaves their values to
//! the prelude.

pub mod keywords;

use htdpc_runtime::data::diagnostic::Diagnostic;

use crate::expand::{Expander, Use, forms};
use crate::syntax::{Result, Syntax, blame};
use crate::tree::{Builder, Kind};

/// The keywords that each form takes, in the order in which their clauses are evaluated.
const WORLD: &str = "to-draw on-mouse on-key on-pad on-release on-receive stop-when display-mode \
    record? close-on-stop name register on-tick state check-with port";
const UNIVERSE: &str = "on-new on-msg on-disconnect to-string on-tick state check-with port";
const PAD: &str = "up down left right space shift";

forms!(
    /// Runs an interactive program. Each event goes to a handler, which takes the current state
    /// and returns the next. The result is the last state.
    #[form("big-bang", UNIVERSE, Eager)]
    #[usage("(big-bang state [to-draw function] clause ...)")]
    #[example(
        r#"(require 2htdp/image) (define (dot n) (circle n "solid" "red")) (big-bang 3 [to-draw dot] [on-tick sub1] [stop-when zero?])"#,
        "0"
    )]
    fn big_bang(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (state, clauses) = state_and_clauses(cx, form, WORLD)?;
        if !has(&clauses, "to-draw") {
            return Err(form.misshapen(form.span, "expected a to-draw clause, but found none"));
        }
        call(cx, form, "%big-bang", Some(state), &clauses)
    }

    /// Runs a server that worlds can register with and exchange messages through.
    #[form("universe", UNIVERSE, Eager)]
    #[usage("(universe state [on-new function] [on-msg function] clause ...)")]
    #[example(
        "(define (join u w) u) (define (hear u w m) u) (define (serve u) (universe u [on-new join] [on-msg hear]))",
        ""
    )]
    fn universe(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (state, clauses) = state_and_clauses(cx, form, UNIVERSE)?;
        match ["on-new", "on-msg"].into_iter().find(|keyword| !has(&clauses, keyword)) {
            Some(keyword) => {
                Err(form
                    .misshapen(form.span, format!("expected an {keyword} clause, but found none")))
            }
            None => call(cx, form, "%universe", Some(state), &clauses),
        }
    }

    /// Makes a handler for on-pad from a function of the state for each button: up, down, left,
    /// right, space or shift.
    #[form("pad-handler", UNIVERSE, Eager)]
    #[usage("(pad-handler [button function] ...)")]
    #[example("(define move (pad-handler [left sub1] [right add1]))", "")]
    fn pad_handler(cx: &mut Expander, form: Use) -> Result<Kind> {
        let clauses = clauses(cx, form, form.parts, PAD)?;
        call(cx, form, "%pad-handler", None, &in_order(clauses, PAD)?)
    }

    /// Runs the worlds and universes of several expressions side by side, and returns all their
    /// results.
    #[form("launch-many-worlds", UNIVERSE, Expression)]
    #[usage("(launch-many-worlds expression ...)")]
    #[example("(launch-many-worlds (+ 1 2))", "3")]
    fn launch_many_worlds(cx: &mut Expander, form: Use) -> Result<Kind> {
        let thunk = |part: &Syntax| Builder(part.span).function(Vec::new(), cx.expression(part));
        let thunks = Vec::from_iter(form.parts.iter().map(thunk));
        Ok(form.stands_for(form.build().call("%launch-many-worlds", thunks)))
    }
);

fn out_of_context(_: &mut Expander, keyword: Use) -> Result<Kind> {
    let owners = [("big-bang", WORLD), ("universe", UNIVERSE), ("pad-handler", PAD)];
    let owners = owners.iter().filter(|(_, keywords)| position(keywords, keyword.name()).is_some());
    let owners = owners.map(|(owner, _)| *owner).collect::<Vec<_>>().join(" or ");
    Err(blame(spelling(keyword), keyword.span, format!("this can only begin a clause of {owners}")))
}

/// Which of its names a keyword is written with.
fn spelling(keyword: Use) -> &'static str {
    let written =
        keyword.form.entry.names.iter().find(|&&name| Some(name) == keyword.head.as_symbol());
    written.copied().unwrap_or(keyword.name())
}

fn state_and_clauses<'s>(
    cx: &Expander,
    form: Use<'s>,
    keywords: &str,
) -> Result<(&'s Syntax, Vec<Use<'s>>)> {
    let (state, rest) = form.first("an initial state")?;
    let clauses = clauses(cx, form, rest, keywords)?;
    if as_clause(cx, state, keywords).is_some() {
        return Err(form.misshapen(form.span, "expected an initial state, but found a clause"));
    }
    Ok((state, in_order(clauses, keywords)?))
}

fn position(keywords: &str, name: &str) -> Option<usize> {
    keywords.split(' ').position(|keyword| keyword == name)
}

fn as_clause<'s>(cx: &Expander, syntax: &'s Syntax, keywords: &str) -> Option<Use<'s>> {
    cx.use_of(syntax).filter(|it| !it.is_bare() && position(keywords, it.name()).is_some())
}

fn has(clauses: &[Use], keyword: &str) -> bool {
    clauses.iter().any(|clause| clause.name() == keyword)
}

/// The parts as clauses, each with a different keyword.
fn clauses<'s>(
    cx: &Expander,
    form: Use<'s>,
    parts: &'s [Syntax],
    keywords: &str,
) -> Result<Vec<Use<'s>>> {
    let recognize =
        |part| as_clause(cx, part, keywords).ok_or_else(|| not_a_clause(form, part, keywords));
    let clauses = parts.iter().map(recognize).collect::<Result<Vec<_>>>()?;
    for (index, first) in clauses.iter().enumerate() {
        if let Some(second) = clauses[index + 1..].iter().find(|it| it.form == first.form) {
            let complaint = format!("found a second {} clause", first.name());
            return Err(form.error(second.span, complaint).with_label(first.span, "the first one"));
        }
    }
    Ok(clauses)
}

fn not_a_clause(form: Use, part: &Syntax, keywords: &str) -> Diagnostic {
    let head = part.as_list().and_then(<[Syntax]>::first);
    match head.and_then(|head| Some((head.as_symbol()?, head.span))) {
        Some((name, span)) if position(keywords, name).is_some() => form
            .error(span, format!("{name} is a variable here, so it cannot begin a clause"))
            .with_hint("give the variable another name"),
        Some((name, _)) => (form.error(part.span, format!("there is no {name} clause")))
            .with_hint(format!("the clauses are {}", keywords.replace(' ', ", "))),
        None => form.expected("a clause", part),
    }
}

/// Sorts the clauses, and refuses any that has the wrong number of parts.
fn in_order<'s>(mut clauses: Vec<Use<'s>>, keywords: &str) -> Result<Vec<Use<'s>>> {
    clauses.sort_by_key(|clause| position(keywords, clause.name()));
    clauses.iter().try_for_each(|&clause| shape(clause).map(drop))?;
    Ok(clauses)
}

/// What the usage that fits a clause calls each of its parts.
fn shape(clause: Use) -> Result<Vec<&'static str>> {
    let parts = |usage: &&'static str| usage.trim_end_matches(']').split(' ').skip(1).collect();
    let fitting = clause
        .form
        .entry
        .usage
        .iter()
        .map(parts)
        .find(|it: &Vec<_>| it.len() == clause.parts.len());
    fitting.ok_or_else(|| {
        blame(spelling(clause), clause.span, "this clause has the wrong number of parts")
            .with_hint(format!("write {}", clause.form.entry.usage.join(" or ")))
    })
}

fn call(
    cx: &mut Expander,
    form: Use,
    function: &str,
    state: Option<&Syntax>,
    clauses: &[Use],
) -> Result<Kind> {
    let mut arguments = Vec::from_iter(state.map(|state| cx.expression(state)));
    for &clause in clauses {
        let mut operands = vec![clause.build().symbol(spelling(clause))];
        for (part, kind) in clause.parts.iter().zip(shape(clause)?) {
            operands.push(match kind {
                "function" => cx.function_operand(part)?,
                _ => cx.expression(part),
            });
        }
        arguments.push(clause.build().call("%clause", operands));
    }
    Ok(form.stands_for(form.build().call(function, arguments)))
}
