//! The contracts for functions: `->`, `->*` and `->i`.

use crate::expand::{Expander, Use};
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax, unsupported};
use crate::tree::{Builder, Expr};

/// The operands of the prelude's `%arrow`.
#[derive(Default)]
struct Arrow {
    required: Vec<Expr>,
    optional: Vec<Expr>,
    /// Each is a list of a symbol, whether it is required, and its contract.
    keywords: Vec<Expr>,
    rest: Option<Expr>,
    /// There are none for `any`.
    results: Option<Vec<Expr>>,
    before: Option<Expr>,
    after: Option<Expr>,
}

impl Arrow {
    fn arguments(
        &mut self,
        cx: &mut Expander,
        form: Use,
        all: &[Syntax],
        is_required: bool,
    ) -> Result<()> {
        let (build, mut all) = (form.build(), all.iter());
        while let Some(part) = all.next() {
            if let Some(keyword) = part.as_keyword() {
                let missing = || form.expected_at(part.span, "a contract after this keyword", None);
                let contract = cx.expression(all.next().ok_or_else(missing)?);
                let entry = [build.symbol(keyword), build.boolean(is_required), contract];
                self.keywords.push(build.call("list", entry));
            } else if self.rest.is_some() {
                return Err(unsupported(form.name(), part.span, "contracts after the dots"));
            } else if is_dots(part)
                && is_required
                && let Some(repeated) = self.required.pop()
            {
                self.rest = Some(build.call("RACKET:listof", [repeated]));
            } else if is_required {
                self.required.push(cx.expression(part));
            } else {
                self.optional.push(cx.expression(part));
            }
        }
        Ok(())
    }

    fn build(self, build: Builder) -> Expr {
        let list = |items| build.call("list", items);
        let or_false = |part: Option<Expr>| part.unwrap_or(build.boolean(false));
        let [required, optional, keywords] =
            [self.required, self.optional, self.keywords].map(list);
        let [rest, results, before, after] =
            [self.rest, self.results.map(list), self.before, self.after].map(or_false);
        build.call("%arrow", [required, optional, keywords, rest, results, before, after])
    }
}

fn is_dots(syntax: &Syntax) -> bool {
    syntax.as_symbol() == Some("...")
}

/// The part for each result, unless they are `any`.
fn results<'s>(cx: &mut Expander, range: &'s Syntax) -> Option<&'s [Syntax]> {
    match range.as_list() {
        Some([head, several @ ..]) if cx.env.means(head, "values") => Some(several),
        None if let Some(any) = cx.use_of(range).filter(|it| it.name() == "any") => {
            cx.note(any);
            None
        }
        _ => Some(std::slice::from_ref(range)),
    }
}

/// Takes `#:keyword` and the `count` parts after it from the front of `parts`, if it is there.
fn option<'s>(parts: &mut &'s [Syntax], keyword: &str, count: usize) -> Option<&'s [Syntax]> {
    let (first, rest) = parts.split_first()?;
    let (operands, rest) = rest.split_at_checked(count)?;
    first.as_keyword().filter(|it| &***it == keyword)?;
    *parts = rest;
    Some(operands)
}

/// The contract for the results, which comes next in `parts`.
fn range<'s>(form: Use, parts: &mut &'s [Syntax]) -> Result<&'s Syntax> {
    match parts.split_off_first() {
        Some(part) if let Some(keyword) = part.as_keyword() => {
            Err(unsupported(form.name(), part.span, &format!("contract option #:{keyword} here")))
        }
        part => part.ok_or_else(|| form.expected("a contract for the result", None)),
    }
}

fn require_end(form: Use, parts: &[Syntax]) -> Result<()> {
    parts.first().map_or(Ok(()), |extra| Err(form.expected("nothing after the result", extra)))
}

/// How many arguments a function takes, if `contract` is a `->` that says exactly.
pub fn fixed_arity(cx: &Expander, contract: &Syntax) -> Option<usize> {
    let form = cx.use_of(contract).filter(|form| form.name() == "->")?;
    let is_plain = form.parts.iter().all(|part| part.as_keyword().is_none() && !is_dots(part));
    form.parts.len().checked_sub(1).filter(|_| is_plain)
}

pub fn plain(cx: &mut Expander, form: Use) -> Result<Expr> {
    let missing = || form.expected("a contract for the result", None);
    let ((range, arguments), mut arrow) =
        (form.parts.split_last().ok_or_else(missing)?, Arrow::default());
    arrow.arguments(cx, form, arguments, true)?;
    arrow.results = results(cx, range).map(|all| cx.expressions(all));
    Ok(arrow.build(form.build()))
}

pub fn starred(cx: &mut Expander, form: Use) -> Result<Expr> {
    const CONTRACTS: &str = "contracts in parentheses";
    let ((required, mut parts), mut arrow) = (form.first_list(CONTRACTS)?, Arrow::default());
    arrow.arguments(cx, form, required, true)?;
    if let [optional, next, ..] = parts
        && optional.as_keyword().is_none()
        && next.as_keyword().is_none_or(|it| &**it != "post")
    {
        arrow.arguments(cx, form, form.list(CONTRACTS, optional)?, false)?;
        parts = &parts[1..];
    }
    let build = form.build();
    let thunk =
        |cx: &mut Expander, it: &[Syntax]| build.function(Vec::new(), cx.expression(&it[0]));
    arrow.rest = option(&mut parts, "rest", 1).map(|it| cx.expression(&it[0]));
    arrow.before = option(&mut parts, "pre", 1).map(|it| thunk(cx, it));
    arrow.results = results(cx, range(form, &mut parts)?).map(|all| cx.expressions(all));
    arrow.after = option(&mut parts, "post", 1).map(|it| thunk(cx, it));
    require_end(form, parts)?;
    Ok(arrow.build(build))
}

/// `[name contract]` or `[name (name ...) contract]`.
struct Named<'s> {
    name: Identifier,
    needs: &'s [Syntax],
    contract: &'s Syntax,
}

/// Each contract and condition becomes a list: a function of the values that it needs, and their
/// positions among the arguments and then the results.
pub fn dependent(cx: &mut Expander, form: Use) -> Result<Expr> {
    const NAMES: &str = "names in parentheses";
    let (build, (arguments, mut parts)) =
        (form.build(), form.first_list("arguments in parentheses")?);
    let named = |syntax| {
        let (name, needs, contract) = match Syntax::as_list(syntax) {
            Some([name, contract]) => (name, &[][..], contract),
            Some([name, needs, contract]) => (name, form.list(NAMES, needs)?, contract),
            _ if syntax.as_keyword().is_some() => {
                return Err(unsupported(form.name(), syntax.span, "keywords in this contract"));
            }
            _ => return Err(form.expected("a name and a contract", syntax)),
        };
        Ok(Named { name: form.identifier("a name", name)?, needs, contract })
    };
    let mut all = arguments.iter().map(named).collect::<Result<Vec<_>>>()?;
    if let [optional, next, ..] = parts
        && optional.as_keyword().is_none()
        && next.as_keyword().is_none_or(|it| &**it != "post")
    {
        if optional.as_list().is_none_or(|it| !it.is_empty()) {
            return Err(unsupported(
                form.name(),
                optional.span,
                "optional arguments in this contract",
            ));
        }
        parts = &parts[1..];
    }
    let before = Vec::from_iter(std::iter::from_fn(|| option(&mut parts, "pre", 2)));
    let results = results(cx, range(form, &mut parts)?);
    all.extend(results.unwrap_or_default().iter().map(named).collect::<Result<Vec<_>>>()?);
    let after = Vec::from_iter(std::iter::from_fn(|| option(&mut parts, "post", 2)));
    require_end(form, parts)?;

    let (of_arguments, of_results) = all.split_at(arguments.len());
    let mut using = |known: &[Named], needs: &[Syntax], expression: &Syntax| {
        let (mut names, mut entry) = (Vec::new(), Vec::new());
        for syntax in needs {
            let name = form.identifier("a name", syntax)?;
            let position = known.iter().position(|it| it.name.key() == name.key());
            entry.push(
                build.count(position.ok_or_else(|| form.expected("an argument's name", syntax))?),
            );
            names.push(name);
        }
        let function = cx.scoped(|cx| {
            build.function(cx.bind_all(&names, Role::PARAMETER), cx.expression(expression))
        });
        Ok(build.call("cons", [function, build.call("list", entry)]))
    };
    let mut operands = Vec::new();
    for (known, named, conditions) in
        [(of_arguments, of_arguments, before), (&all[..], of_results, after)]
    {
        let contracts = named.iter().map(|it| using(known, it.needs, it.contract));
        operands.push(build.call("list", contracts.collect::<Result<Vec<_>>>()?));
        let conditions =
            conditions.iter().map(|it| using(known, form.list(NAMES, &it[0])?, &it[1]));
        operands.push(build.call("list", conditions.collect::<Result<Vec<_>>>()?));
    }
    operands.push(build.boolean(results.is_some()));
    Ok(build.call("%dependent-arrow", operands))
}
