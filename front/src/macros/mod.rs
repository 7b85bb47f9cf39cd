//! The patterns of `syntax-rules`, and the templates of every macro. They know nothing of bindings: whoever uses a macro says
//! which names mean the same, and which scope the macro adds.

mod budget;
mod pattern;
mod template;

use htdpc_runtime::data::source::Span;

use crate::syntax::{Identifier, Result, Scopes, Syntax, blame, describe};
pub use budget::Budget;
pub use pattern::Match;
use pattern::{Pattern, Variables};
pub use template::Template;

/// What a macro's use has to know of the program around it.
pub trait Hygiene {
    /// Whether a name in the use means what a literal of the macro does.
    fn is_literal(&self, name: &Identifier, literal: &Identifier) -> bool;

    /// The scopes of a template's part once this use has introduced it.
    fn introduce(&mut self, scopes: Scopes) -> Scopes;
}

pub struct Rules(Vec<Rule>);

struct Rule {
    /// For all of a use but the macro's name.
    pattern: Pattern,
    variables: usize,
    template: Template,
    /// The pattern as it is written.
    span: Span,
}

impl Rules {
    /// Reads `(syntax-rules (literal ...) [pattern template] ...)`.
    pub fn parse(form: &Syntax) -> Result<Rules> {
        const OWNER: &str = "syntax-rules";
        let expected = |what: &str, found: &Syntax| {
            blame(OWNER, found.span, format!("expected {what}, but found {}", describe(found)))
        };
        let Some([_, literals, rules @ ..]) = form.as_list() else {
            return Err(blame(
                OWNER,
                form.span,
                "expected the literals in parentheses, and the rules",
            ));
        };
        let names =
            literals.as_list().ok_or_else(|| expected("the literals in parentheses", literals))?;
        let names = names.iter().map(|it| it.identifier().ok_or_else(|| expected("a name", it)));
        let rules = rules.iter().map(|rule| match rule.as_list() {
            Some([pattern, template]) if !pattern.items_and_tail().0.is_empty() => {
                Ok((pattern, template))
            }
            _ => Err(expected("a rule with a pattern in parentheses and a template", rule)),
        });
        let literals = names.collect::<Result<Vec<_>>>()?;
        Rules::new(OWNER, &literals, &rules.collect::<Result<Vec<_>>>()?)
    }

    /// Each of the `rules` is a pattern, which is a list, and a template. `owner` is the form to blame.
    pub fn new(
        owner: &str,
        literals: &[Identifier],
        rules: &[(&Syntax, &Syntax)],
    ) -> Result<Rules> {
        let rule = |&(written, template): &(&Syntax, &Syntax)| {
            let mut variables = Variables::new(owner, literals);
            let (items, tail) = written.items_and_tail();
            let pattern = variables.list(&items[1..], tail, 0)?;
            let template = Template::parse(owner, template, &mut |name| variables.get(name))?;
            Ok(Rule { pattern, variables: variables.count(), template, span: written.span })
        };
        rules.iter().map(rule).collect::<Result<_>>().map(Rules)
    }

    /// What `form`, which is a use of the macro called `name`, stands for.
    pub fn apply(
        &self,
        name: &str,
        form: &Syntax,
        hygiene: &mut impl Hygiene,
        budget: &mut Budget,
    ) -> Result<Syntax> {
        let (items, tail) = form.items_and_tail();
        let operands = items.split_first().map(|(_, operands)| operands);
        for rule in &self.0 {
            let mut work = 0;
            let found = operands.and_then(|operands| {
                rule.pattern.match_list(operands, tail, form, rule.variables, hygiene, &mut work)
            });
            budget.spend(name, form.span, work)?;
            if let Some(matches) = found {
                let result = rule.template.fill(
                    name,
                    form.span,
                    &matches,
                    &mut |it| hygiene.introduce(it),
                    budget,
                )?;
                return budget.admit(name, form, &result).map(|()| result);
            }
        }
        let error = blame(name, form.span, "this use of the macro does not fit its pattern");
        let shown = self.0.iter().take(MAX_SHOWN);
        Err(shown
            .fold(error, |error, rule| error.with_label(rule.span, "a use can look like this")))
    }
}

/// How many of a macro's patterns an error shows.
const MAX_SHOWN: usize = 3;
