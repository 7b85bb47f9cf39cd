//! Names and calls, under the rules of the level that they are written in.

use std::rc::Rc;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;

use super::{Expander, hints};
use crate::entity::{Extent, Structure, Variable};
use crate::errors::{Cause, Report};
use crate::library::prelude::Content;
use crate::library::{Builtin, Operators, is_first_order_import};
use crate::names::{Binding, Environment, Role, Source, Unbound};
use crate::syntax::{Identifier, Name, Result, Syntax, blame, describe};
use crate::tree::{
    Builder, Call, Expr, KeywordCall, Kind, Origin, Postponement, Signature, SignatureKind,
};

type Found = Option<(Binding, Source)>;

impl Expander {
    /// A name as an expression, given what it resolves to.
    pub(super) fn reference(&mut self, name: &Identifier, found: Found) -> Result<Kind> {
        let Some((binding, source)) = found.or_else(|| self.awaited(name)) else {
            return Ok(self.unknown(name, false));
        };
        self.record(name, binding.clone());
        if self.is_first_order(name, &binding, source) {
            let error = name.error("a function needs an open parenthesis before it");
            return Err(error.with_hint("functions are values from Intermediate Student on"));
        }
        match binding {
            Binding::Builtin(builtin) => match builtin.structure() {
                // Where it is a value at all, `posn` is the signature of positions.
                Some(posn) if posn.is_posn() && !self.only_calls(name) => {
                    self.value(name, Binding::Signature { structure: posn, parametric: false })
                }
                _ => self.value(name, Binding::Builtin(builtin.as_value())),
            },
            binding => self.value(name, binding),
        }
    }

    /// An expression in a place that takes a function even in the Beginning levels.
    pub fn function_operand(&mut self, syntax: &Syntax) -> Result<Expr> {
        match (syntax.identifier(), self.env.binding_of(syntax)) {
            (_, Some(Binding::Form(_) | Binding::Macro(_))) => Ok(self.expression(syntax)),
            (Some(name), Some(binding)) => {
                self.record(&name, binding.clone());
                self.operator(&name, binding)
            }
            _ => Ok(self.expression(syntax)),
        }
    }

    pub(super) fn call_of_expression(&mut self, call: &Syntax, items: &[Syntax]) -> Result<Kind> {
        let Some((operator, operands)) = items.split_first() else {
            return Err(
                not_a_function(call.span, "nothing").with_hint("the empty list is written '()")
            );
        };
        if self.level(call).operators != Operators::Expressions {
            return Err(hints::on_operator(
                not_a_function(operator.span, &describe(operator)),
                items,
            ));
        }
        let operator = self.expression(operator);
        if let Kind::Hole = operator.kind {
            self.doubtful_operands(call, |_| true);
            return Ok(Kind::Hole);
        }
        if self.has_keywords(call) {
            return self.keyword_call(operator, operands);
        }
        let operands = self.expressions(operands);
        Ok(Kind::Call(Box::new(Call { operator, operands, spread: false })))
    }

    /// Whether a call passes keyword arguments, which no teaching level can do.
    fn has_keywords(&self, call: &Syntax) -> bool {
        call.parts().iter().any(|part| part.as_keyword().is_some()) && !self.level(call).teaching
    }

    pub fn keyword_call(&mut self, operator: Expr, parts: &[Syntax]) -> Result<Kind> {
        let (mut operands, mut parts) = (Vec::<(Option<Name>, _)>::new(), parts.iter());
        while let Some(part) = parts.next() {
            let Some(keyword) = part.as_keyword() else {
                operands.push((None, self.expression(part)));
                continue;
            };
            let error = |fault| blame("application", part.span, format!("#:{keyword} {fault}"));
            let operand = parts.next().filter(|it| it.as_keyword().is_none());
            let operand = operand.ok_or_else(|| error("needs an expression after it"))?;
            if operands.iter().any(|(earlier, _)| earlier.as_ref() == Some(keyword)) {
                return Err(error("is given more than once"));
            }
            operands.push((Some(keyword.clone()), self.expression(operand)));
        }
        Ok(Kind::KeywordCall(Box::new(KeywordCall { operator, operands })))
    }

    /// A call that begins with `name`, given what that resolves to.
    pub(super) fn call_of_name(
        &mut self,
        call: &Syntax,
        name: &Identifier,
        found: Found,
    ) -> Result<Kind> {
        let operands = &call.parts()[1..];
        let Some((binding, source)) = found.or_else(|| self.awaited(name)) else {
            let kind = self.unknown(name, true);
            if let Kind::Hole = kind {
                self.doubtful_operands(call, |env| hints::resembles_form(env, name));
            }
            return Ok(kind);
        };
        self.record(name, binding.clone());
        self.check_operator(call, name, &binding, source)?;
        if let Binding::Variable(_, Role { first_order: None, .. }) | Binding::Signature { .. } =
            binding
            && matches!(source, Source::Local | Source::Module)
            && self.level(call).operators == Operators::Functions
        {
            // Racket finds this only in its second pass, so it is no error of the call's shape.
            let error = not_a_function(name.span, &format!("the variable {name}"))
                .with_hint("a variable is used without parentheses around it");
            self.report_as(None, Cause::Misuse(name.name.clone()), error);
            return Ok(Kind::Hole);
        }
        let function_positions = self.function_positions(name, &binding, operands.len());
        let is_check = binding.is_check();
        let operator = self.operator(name, binding)?;
        if self.has_keywords(call) {
            return self.keyword_call(operator, operands);
        }
        let operand = |(position, syntax): (usize, &Syntax)| match syntax.as_symbol() {
            _ if !function_positions.contains(&position) => Ok(self.expression(syntax)),
            Some(_) => self.function_operand(syntax),
            None => Err(blame(&name.name, syntax.span, "expected the name of a function here")),
        };
        let operands = operands.iter().enumerate().map(operand).collect::<Result<_>>()?;
        let kind = Kind::Call(Box::new(Call { operator, operands, spread: false }));
        Ok(if is_check { as_check(name, Builder(call.span), kind) } else { kind })
    }

    /// Refuses a call that is wrong at every level.
    fn check_operator(
        &self,
        call: &Syntax,
        name: &Identifier,
        binding: &Binding,
        source: Source,
    ) -> Result<()> {
        let count = call.parts().len() - 1;
        match binding {
            &Binding::Variable(_, Role { first_order: Some(arity), .. }) if arity != count => {
                let message = Arity::exactly(arity).complaint(&name.name, count);
                let error = Diagnostic { message, ..blame("", call.span, "") };
                Err(hints::with_definition(&self.env, error, name, "it is defined here"))
            }
            Binding::Variable(_, Role { teachpack: Some(function), .. })
                if let Some(arity) = function.arity().filter(|&arity| arity != count)
                    && self.only_calls(name) =>
            {
                let message = Arity::exactly(arity).complaint(&name.name, count);
                Err(Diagnostic { message, ..blame("", call.span, "") })
            }
            Binding::Datatype(_) => Err(misused_datatype(name, call.span)),
            _ if source == Source::Language
                && self.level(call).teaching
                && ["true", "false"].contains(&&*name.name) =>
            {
                Err(not_a_function(name.span, "a boolean"))
            }
            _ => Ok(()),
        }
    }

    /// Whether the name's level has no functions as values.
    fn only_calls(&self, name: &Identifier) -> bool {
        self.env.level(name.scopes).operators == Operators::Functions
    }

    /// Whether the binding is a function that cannot be used as a value here.
    fn is_first_order(&self, name: &Identifier, binding: &Binding, source: Source) -> bool {
        match binding {
            Binding::Variable(_, role) => {
                role.first_order.is_some() || role.teachpack.is_some() && self.only_calls(name)
            }
            Binding::Builtin(builtin) if self.only_calls(name) => {
                let is_restricted = is_first_order_import(builtin.name(), builtin.libraries());
                (is_restricted || source == Source::Language) && builtin.is_function()
            }
            _ => false,
        }
    }

    /// The operands that must be names of functions, in a call with `count` of them.
    fn function_positions(&self, name: &Identifier, binding: &Binding, count: usize) -> Vec<usize> {
        match binding {
            Binding::Builtin(Builtin::Prelude(definition))
                if self.only_calls(name)
                    && let Content::Function(function) = &definition.entry().content =>
            {
                function.function_positions(count)
            }
            Binding::Variable(_, Role { teachpack: Some(it), .. }) if self.only_calls(name) => {
                it.function_positions()
            }
            _ => Vec::new(),
        }
    }

    fn operator(&self, name: &Identifier, binding: Binding) -> Result<Expr> {
        Ok(Expr { kind: self.value(name, binding)?, span: name.span, origin: Origin::Named })
    }

    /// The value of a name, if it has one.
    fn value(&self, name: &Identifier, binding: Binding) -> Result<Kind> {
        let constructor = |structure: &Rc<Structure>| {
            structure.own_constructor().cloned().ok_or_else(|| misused_structure(name, structure))
        };
        match binding {
            Binding::Variable(variable, _) => Ok(Kind::Variable(variable)),
            Binding::Builtin(builtin) => {
                builtin.structure().as_ref().map(constructor).transpose()?;
                Ok(Kind::Builtin(builtin))
            }
            Binding::Structure(structure) => constructor(&structure).map(Kind::Variable),
            Binding::Signature { structure, parametric } => {
                let mutable = self.env.level(name.scopes).mutable_structures;
                let kind = match parametric {
                    true => {
                        SignatureKind::StructureOf { name: name.name.clone(), structure, mutable }
                    }
                    false => SignatureKind::Structure(name.name.clone(), structure),
                };
                Ok(Kind::Signature(Box::new(Signature { kind, span: name.span })))
            }
            Binding::Datatype(_) => Err(misused_datatype(name, name.span)),
            Binding::PatternVariable(..) => Err(name
                .error("a pattern variable can only be used in a template")
                .with_hint(format!("write #'{name}"))),
            Binding::Form(_) | Binding::Macro(_) | Binding::SyntaxClass(_) => {
                Err(name.error("this is not a value"))
            }
        }
    }

    /// A variable for an unknown name, if the module lets a later definition fill it. Without that,
    /// two functions that call each other could not be added one after the other.
    fn awaited(&mut self, name: &Identifier) -> Found {
        let may_wait =
            self.env.module().terms.unbound == Unbound::Await && self.position.in_named_function;
        if !may_wait || hints::home_of(&self.env, name).is_some() {
            return None;
        }
        let new = || Variable::new(name.name.clone(), name.span, Extent::Module);
        let variable = self.env.module_mut().awaited.entry(name.name.clone()).or_insert_with(new);
        // As with an import, nothing is known about its value.
        Some((Binding::Variable(variable.clone(), Role::DEFINED), Source::Import))
    }

    /// A use of a name that has no binding.
    pub fn unknown(&mut self, name: &Identifier, is_call: bool) -> Kind {
        let (error, cause) = self.hints.unknown(&self.env, name, is_call);
        if self.env.module().terms.unbound == Unbound::Postpone {
            return Kind::Postponed(Postponement::Missing, Box::new(error));
        }
        self.report_as(None, cause, error);
        Kind::Hole
    }

    /// Expands the operands of a call whose operator has an error. It may have been meant as a form,
    /// whose parts are no expressions. So their errors count only if they are of the kind that the
    /// operands of a function have, and `is_form` does not speak against it.
    fn doubtful_operands(&mut self, call: &Syntax, is_form: impl FnOnce(&Environment) -> bool) {
        let mark = self.errors.count();
        self.expressions(&call.parts()[1..]);
        let is_call = |it: &Report| {
            matches!(it.cause, Cause::Unbound { is_call: true, .. } | Cause::Unrequired(..))
        };
        let reports = self.errors.since(mark);
        if !reports.is_empty() && (!reports.iter().all(is_call) || is_form(&self.env)) {
            self.errors.withdraw(mark);
            self.errors.skip(call);
        }
    }
}

/// A call of one of rackunit's checks. An error in an operand fails only the check.
fn as_check(name: &Identifier, build: Builder, call: Kind) -> Kind {
    let operands = [build.symbol(&name.name), build.function(Vec::new(), build.node(call))];
    Kind::Derived(name.name.clone(), Box::new(build.call("%unit-check", operands)))
}

fn not_a_function(span: Span, found: &str) -> Diagnostic {
    let complaint = format!("expected a function after the open parenthesis, but found {found}");
    blame("function call", span, complaint)
}

fn misused_structure(name: &Identifier, structure: &Structure) -> Diagnostic {
    name.error("this is the name of a structure type, not of a function or a variable")
        .with_hint(format!("to make an instance, use {}", structure.functions[0].0.name()))
}

fn misused_datatype(name: &Identifier, span: Span) -> Diagnostic {
    blame(&name.name, span, "only type-case can use the name of a type")
}
