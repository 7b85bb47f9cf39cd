//! Expressions: the way to each special form, and what becomes of its errors.

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;

use super::{Expander, Handler, Setting, Use, hints};
use crate::errors::{Cause, Rank};
use crate::library::Operators;
use crate::names::Binding;
use crate::syntax::{Name, Result, Syntax, SyntaxKind, blame};
use crate::tree::{Expr, Kind, Origin};

impl Expander {
    /// An error in it is reported, and leaves a hole.
    pub fn expression(&mut self, syntax: &Syntax) -> Expr {
        self.named(None, syntax)
    }

    pub fn expressions(&mut self, all: &[Syntax]) -> Vec<Expr> {
        all.iter().map(|syntax| self.expression(syntax)).collect()
    }

    /// An expression whose value is that of `form` itself.
    pub fn answer(&mut self, form: Use, syntax: &Syntax) -> Expr {
        self.named(form.result_name, syntax)
    }

    /// An expression whose value is given to the variable `name`.
    pub fn named(&mut self, name: Option<&Name>, syntax: &Syntax) -> Expr {
        self.ranked(None, name, syntax)
    }

    /// When Racket would find an error in the shape of `syntax` itself, if it looks at that now,
    /// while it searches for definitions. The expression is expanded later, by [`Expander::ranked`].
    pub fn eager_rank(&mut self, syntax: &Syntax) -> Option<Rank> {
        let is_name = syntax.head().as_symbol().is_some();
        let is_eager = match self.env.binding_of(syntax.head()) {
            Some(Binding::Form(form)) => {
                !matches!(self.handler(form), Handler::Expression(_) | Handler::Inline(_))
            }
            // The name may yet be defined.
            None if is_name => false,
            _ => {
                syntax.as_list().is_none() || self.level(syntax).operators != Operators::Expressions
            }
        };
        is_eager.then(|| self.errors.now())
    }

    /// Like [`Expander::named`], with a rank for an error in the expression's own shape.
    pub fn ranked(&mut self, rank: Option<Rank>, name: Option<&Name>, syntax: &Syntax) -> Expr {
        self.position.depth += 1;
        let kind = self.dispatch(name, syntax).unwrap_or_else(|error| {
            self.report_as(rank, self.cause_of(&error, syntax), error);
            self.errors.skip(syntax);
            Kind::Hole
        });
        self.position.depth -= 1;
        Expr { kind, span: syntax.span, origin: Origin::Written }
    }

    /// The name that an error in the outermost form of `syntax` comes down to, if any.
    fn cause_of(&self, error: &Diagnostic, syntax: &Syntax) -> Cause {
        if let Some(name) = syntax.head().identifier()
            && let Some((Binding::Variable(..) | Binding::Structure(_), _)) =
                self.env.resolve(&name)
        {
            return Cause::Misuse(name.name);
        }
        let culprit = syntax.descendants().find(|part| Some(part.span) == error.span);
        match culprit.and_then(Syntax::identifier).filter(|name| self.env.resolve(name).is_none()) {
            Some(name) => Cause::Unbound { name: name.name, is_call: false },
            None => Cause::Other,
        }
    }

    /// Like [`Use::sole`], but an error in the shape of the first part comes before a surplus.
    pub fn sole_checked<'s>(
        &mut self,
        form: Use<'s>,
        within: Span,
        place: &str,
        parts: &'s [Syntax],
    ) -> Result<&'s Syntax> {
        if let [first, _, ..] = parts {
            self.check_shape(first)?;
        }
        form.sole(within, place, parts)
    }

    /// Fails for an error in the outermost form of an expression that will not be kept.
    pub(super) fn check_shape(&mut self, syntax: &Syntax) -> Result<()> {
        let mark = self.errors.count();
        let outermost = self.dispatch(None, syntax);
        self.errors.withdraw(mark);
        outermost.map(drop)
    }

    /// Fails for an error in the outermost form. Those within it are reported.
    fn dispatch(&mut self, result_name: Option<&Name>, syntax: &Syntax) -> Result<Kind> {
        let name = syntax.head().identifier();
        let found = name.as_ref().and_then(|name| self.env.resolve(name));
        match (&found, &name) {
            (Some((Binding::Form(form), _)), _) if let Some(form) = Use::of(*form, syntax) => {
                return self.special_form(Use { result_name, ..form });
            }
            (Some((Binding::Macro(_), _)), Some(name)) => {
                let expansion = self.with_expansion(syntax, Setting::Expression, |cx, it| {
                    cx.named(result_name, it)
                })?;
                return Ok(Kind::Derived(name.name.clone(), Box::new(expansion)));
            }
            _ => {}
        }
        match (&syntax.kind, name) {
            (SyntaxKind::Symbol(_), Some(name)) => self.reference(&name, found),
            (SyntaxKind::List(_), Some(name)) => self.call_of_name(syntax, &name, found),
            (SyntaxKind::List(items), None) => self.call_of_expression(syntax, items),
            (SyntaxKind::Keyword(name), _) => {
                let error = blame("#%datum", syntax.span, format!("#:{name} is not an expression"));
                Err(error.with_hint("only a call in Racket, not in a teaching level, has keywords"))
            }
            (SyntaxKind::Dotted(_), _) => {
                Err(blame("#%app", syntax.span, "a call cannot have a dot"))
            }
            _ => Ok(Kind::Literal(syntax.clone())),
        }
    }

    fn special_form(&mut self, form: Use) -> Result<Kind> {
        self.note(form);
        match self.handler(form.form) {
            Handler::Word(expand) | Handler::Inline(expand) => expand(self, form),
            _ if form.is_bare() => {
                Err(form.misshapen(form.span, "this name needs an open parenthesis before it"))
            }
            Handler::Expression(expand) | Handler::Eager(expand) | Handler::Splice(expand) => {
                expand(self, form)
            }
            Handler::Definition(_) => Err(hints::misplaced_definition(&self.env, form)),
            Handler::TopLevel(_, message) => Err(hints::misplaced(form, message)),
        }
    }
}
