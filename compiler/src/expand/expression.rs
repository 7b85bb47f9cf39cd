//! Expressions: names, calls, and the way to each special form.

use std::mem;

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::primitive::Arity;
use htdpc_runtime::reader::{Datum, DatumKind};
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::StructureId;

use super::binding::{Binding, Origin, Role};
use super::catalog::{self, Builtin};
use super::context::Context;
use super::form::{Identifier, Syntax, Use, blame, describe};
use super::levels::Operators;
use super::libraries::FIRST_ORDER_TEACHPACKS;
use super::structure::Datatype;
use super::{Result, build, hints, unsupported};
use crate::core::{CallMode, Expr};

impl Context {
    pub fn expression(&mut self, datum: &Datum) -> Result<Expr> {
        self.named(None, datum)
    }

    pub fn expressions(&mut self, data: &[Datum]) -> Result<Vec<Expr>> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    /// An expression whose value is that of `form` itself.
    pub fn answer(&mut self, form: Use, datum: &Datum) -> Result<Expr> {
        self.named(form.result_name, datum)
    }

    /// An expression whose value is given to the variable `name`.
    pub fn named(&mut self, name: Option<&str>, datum: &Datum) -> Result<Expr> {
        if self.frame.outline {
            return Ok(build::VOID);
        }
        self.counted(datum.span, |cx| cx.dispatch(name, datum))
    }

    /// An expression in a place that takes a function even in the Beginning levels.
    pub fn function_operand(&mut self, datum: &Datum) -> Result<Expr> {
        match (Identifier::of(datum), self.binding_of(datum)) {
            (_, Some(Binding::Builtin(Builtin::Form(_)))) => self.expression(datum),
            (Some(name), Some(binding)) => {
                self.note_use(&binding, name.span);
                self.value(binding, name)
            }
            _ => self.expression(datum),
        }
    }

    /// The special form that `datum` is, with or without its parentheses.
    pub fn use_of<'d>(&self, datum: &'d Datum) -> Option<Use<'d>> {
        let (head, parts) = match &datum.kind {
            DatumKind::List(items) => items.split_first()?,
            _ => (datum, &[][..]),
        };
        match self.builtin_of(head)? {
            Builtin::Form(form) => {
                Some(Use { form, head, parts, span: datum.span, result_name: None })
            }
            _ => None,
        }
    }

    /// Reports the errors in the outermost form of `datum`, without a look at its subexpressions.
    pub fn check_outline(&mut self, datum: &Datum) -> Result<()> {
        if mem::replace(&mut self.frame.outline, true) {
            return Ok(());
        }
        let result = self.dispatch(None, datum);
        self.frame.outline = false;
        result.map(drop)
    }

    /// Reports the errors that Racket finds in an expression while it looks for definitions.
    pub fn check_eagerly(&mut self, datum: &Datum) -> Result<()> {
        let is_eager = match self.use_of(datum) {
            Some(form) => !matches!(form.form.syntax, Syntax::Expression(_) | Syntax::Inline(_)),
            None => datum.as_list().is_none() || self.level().operators != Operators::Expressions,
        };
        if is_eager { self.check_outline(datum) } else { Ok(()) }
    }

    /// Like [`Use::sole`], but an error in the outline of the first part comes before a surplus.
    pub fn sole_checked<'d>(
        &mut self,
        form: Use<'d>,
        within: Span,
        place: &str,
        parts: &'d [Datum],
    ) -> Result<&'d Datum> {
        if let [first, _, ..] = parts {
            self.check_outline(first)?;
        }
        form.sole(within, place, parts)
    }

    fn dispatch(&mut self, result_name: Option<&str>, datum: &Datum) -> Result<Expr> {
        if let Some(form) = self.use_of(datum) {
            return self.special_form(Use { result_name, ..form });
        }
        match &datum.kind {
            DatumKind::Symbol(text) => self.reference(Identifier { text, span: datum.span }),
            DatumKind::List(items) => self.application(datum.span, items),
            DatumKind::Keyword(name) => Err(unsupported::keyword(name, datum.span)),
            DatumKind::Dotted(..) => Err(blame("#%app", datum.span, "a call cannot have a dot")),
            _ => self.quoted(datum),
        }
    }

    fn special_form(&mut self, form: Use) -> Result<Expr> {
        self.note_form(form);
        match form.form.syntax {
            Syntax::Word(expand) | Syntax::Inline(expand) => expand(self, form),
            _ if form.is_bare() => {
                Err(form.misshapen(form.span, "this name needs an open parenthesis before it"))
            }
            Syntax::Expression(expand) | Syntax::Eager(expand) | Syntax::Splice(expand) => {
                expand(self, form)
            }
            Syntax::Definition(_) => Err(self.misplaced_definition(form)),
            Syntax::TopLevel(_, message) => Err(hints::misplaced(form, message)),
        }
    }

    fn reference(&mut self, name: Identifier) -> Result<Expr> {
        let Some((binding, origin)) = self.lookup_or_await(name.text) else {
            return self.unknown(name, "variable");
        };
        self.note_use(&binding, name.span);
        if self.is_first_order(&binding, origin)? {
            let error = name.error("a function needs an open parenthesis before it");
            return Err(error.with_hint("functions are values from Intermediate Student on"));
        }
        match self.resolve_alias(binding)? {
            // Where it is a value at all, `posn` is the signature of positions.
            Binding::Structure(posn) if posn.id == StructureId::POSN && !self.only_calls() => {
                self.structure_signature(&posn, false, name)
            }
            Binding::Builtin(Builtin::Primitive(it)) => Ok(self.primitive(catalog::as_value(it))),
            binding => self.value(binding, name),
        }
    }

    /// Whether the level has no functions as values.
    pub fn only_calls(&self) -> bool {
        self.level().operators == Operators::Functions
    }

    /// Whether the binding is a function that cannot be used as a value here.
    fn is_first_order(&mut self, binding: &Binding, origin: Origin) -> Result<bool> {
        match *binding {
            Binding::Variable(_, role) => Ok(role.first_order.is_some()),
            Binding::Builtin(builtin) if self.only_calls() => {
                let restricted = builtin.libraries().intersects(FIRST_ORDER_TEACHPACKS);
                Ok((restricted || origin == Origin::Language)
                    && self.is_builtin_function(builtin)?)
            }
            _ => Ok(false),
        }
    }

    /// The value of a name that is not a special form.
    pub fn value(&mut self, binding: Binding, name: Identifier) -> Result<Expr> {
        match self.resolve_alias(binding)? {
            Binding::Variable(place, _) => Ok(self.read(place, name.span)),
            Binding::Builtin(Builtin::Primitive(primitive)) => Ok(self.primitive(primitive)),
            Binding::Builtin(Builtin::Prelude(definition)) => self.prelude_value(definition),
            Binding::Structure(structure) => match structure.constructor {
                Some(constructor) => Ok(self.read(constructor, name.span)),
                None => Err(structure.misused(name)),
            },
            Binding::Signature { structure, parametric } => {
                self.structure_signature(&structure, parametric, name)
            }
            Binding::Datatype(_) => Err(Datatype::misused(name)),
            Binding::Builtin(Builtin::Form(_)) => Err(name.error("this is not a value")),
        }
    }

    /// What a direct call with `count` arguments runs, and how it is made.
    pub fn callee(
        &mut self,
        binding: Binding,
        name: Identifier,
        count: usize,
    ) -> Result<(Expr, CallMode)> {
        let (callee, has_no_source) = match self.resolve_alias(binding)? {
            Binding::Builtin(Builtin::Prelude(definition)) => {
                (self.prelude_callee(definition, count)?, true)
            }
            Binding::Variable(place, role) => (self.read(place, name.span), role.generated),
            binding @ Binding::Structure(_) => (self.value(binding, name)?, true),
            binding => (self.value(binding, name)?, false),
        };
        let pending = has_no_source && !self.in_prelude();
        Ok((callee, if pending { CallMode::Pending } else { CallMode::Plain }))
    }

    fn application(&mut self, span: Span, items: &[Datum]) -> Result<Expr> {
        let Some((operator, operands)) = items.split_first() else {
            return Err(not_a_function(span, "nothing").with_hint("the empty list is written '()"));
        };
        let Some(name) = Identifier::of(operator) else {
            if self.level().operators != Operators::Expressions {
                return Err(hints::on_operator(
                    not_a_function(operator.span, &describe(operator)),
                    items,
                ));
            }
            let (callee, arguments) = (self.expression(operator)?, self.expressions(operands)?);
            return Ok(build::call(self.site(span), callee, arguments));
        };
        let Some((binding, origin)) = self.lookup_or_await(name.text) else {
            return self.unknown(name, "function");
        };
        self.note_use(&binding, name.span);
        self.check_operator(span, name, &binding, origin, operands.len())?;
        let function_positions = self.function_positions(&binding, operands.len())?;
        let (callee, mode) = self.callee(binding, name, operands.len())?;
        let operand = |(position, datum): (usize, &Datum)| match datum.as_symbol() {
            _ if !function_positions.contains(&position) => self.expression(datum),
            Some(_) => self.function_operand(datum),
            None => Err(blame(name.text, datum.span, "expected the name of a function here")),
        };
        let arguments = operands.iter().enumerate().map(operand).collect::<Result<Vec<_>>>()?;
        Ok(build::call_as(mode, self.site(span), callee, arguments))
    }

    /// Refuses a call that the level can tell is wrong.
    fn check_operator(
        &self,
        span: Span,
        name: Identifier,
        binding: &Binding,
        origin: Origin,
        count: usize,
    ) -> Result<()> {
        let only_functions = self.only_calls() && !self.frame.outline;
        match (binding, origin) {
            (&Binding::Variable(_, Role { first_order: Some(arity), .. }), _) if arity != count => {
                let message = Arity::exactly(arity).complaint(name.text, count);
                let error = Diagnostic { message, ..blame(name.text, span, "") };
                Err(self.with_definition(error, name.text, "it is defined here"))
            }
            (Binding::Variable(_, Role { first_order: Some(_), .. }), _) => Ok(()),
            (Binding::Variable(..) | Binding::Signature { .. }, Origin::Local | Origin::Module)
                if only_functions =>
            {
                let error = not_a_function(name.span, &format!("the variable {}", name.text));
                Err(error.with_hint("a variable is used without parentheses around it"))
            }
            (Binding::Datatype(_), _) => Err(Datatype::misused(Identifier { span, ..name })),
            (_, Origin::Language)
                if self.level().teaching && ["true", "false"].contains(&name.text) =>
            {
                Err(not_a_function(name.span, "a boolean"))
            }
            _ => Ok(()),
        }
    }
}

fn not_a_function(span: Span, found: &str) -> Diagnostic {
    let complaint = format!("expected a function after the open parenthesis, but found {found}");
    blame("function call", span, complaint)
}
