//! `lang/prim`, with which a helper file gives its functions the manners of a teachpack's: in the
//! Beginning levels they can only be called, and may take the name of a function as an argument.

use crate::entity::{Extent, Variable};
use crate::expand::{Body, Expander, Use, forms};
use crate::names::{Binding, Role, TeachpackFunction};
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::{Builder, Kind};

forms!(
    /// Names a function that the Beginning levels can call, but cannot use as a value.
    #[form("define-primitive", COURSE, TopLevel("define-primitive: this belongs at the top level"))]
    #[usage("(define-primitive name function)")]
    #[example("(define-primitive next add1) (next 1)", "2")]
    fn define_primitive(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let [name, function] = form.parts else {
            return Err(form.miscounted(form.span, "a name and a function", form.parts));
        };
        define(cx, body, form.identifier("a name", name)?, function, TeachpackFunction::PLAIN);
        Ok(())
    }

    /// Like `define-primitive`. In the Beginning levels, each parameter that is not `_` takes the
    /// name of a function.
    #[form(
        "define-higher-order-primitive",
        COURSE,
        TopLevel("define-higher-order-primitive: this belongs at the top level")
    )]
    #[usage("(define-higher-order-primitive name function (parameter ...))")]
    #[example("(define-higher-order-primitive each map (f _)) (each add1 '(1))", "(list 2)")]
    fn define_higher_order(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let [name, function, parameters] = form.parts else {
            return Err(form.miscounted(
                form.span,
                "a name, a function and parameters",
                form.parts,
            ));
        };
        define(cx, body, form.identifier("a name", name)?, function, manners(form, parameters)?);
        Ok(())
    }

    /// Exports functions as `define-primitive` would name them.
    #[form(
        "provide-primitives" | "provide-primitive",
        COURSE,
        TopLevel("provide-primitive: this belongs at the top level")
    )]
    #[usage("(provide-primitives function ...)")]
    #[example("(provide-primitives half) (define (half n) (/ n 2)) (half 8)", "4")]
    fn provide_primitives(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        form.parts.iter().try_for_each(|it| provide(cx, form, body, it, TeachpackFunction::PLAIN))
    }

    /// Exports a function as `define-higher-order-primitive` would name it.
    #[form(
        "provide-higher-order-primitive",
        COURSE,
        TopLevel("provide-higher-order-primitive: this belongs at the top level")
    )]
    #[usage("(provide-higher-order-primitive function (parameter ...))")]
    #[example("(provide-higher-order-primitive at (f _)) (define (at f x) (f x)) (at - 1)", "-1")]
    fn provide_higher_order(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let [function, parameters] = form.parts else {
            return Err(form.miscounted(form.span, "a function and its parameters", form.parts));
        };
        provide(cx, form, body, function, manners(form, parameters)?)
    }

    /// The function that a name stands for, even in a level that has no functions as values.
    #[form("first-order->higher-order", COURSE, Expression)]
    #[usage("(first-order->higher-order expression)")]
    #[example("((first-order->higher-order add1) 1)", "2")]
    fn as_value(cx: &mut Expander, form: Use) -> Result<Kind> {
        let function = form.sole(form.span, "for the function", form.parts)?;
        Ok(form.stands_for(cx.function_operand(function)?))
    }
);

fn manners(form: Use, parameters: &Syntax) -> Result<TeachpackFunction> {
    let names = form.list("parameters in parentheses", parameters)?.iter();
    let takes_function = names.map(|it| Ok(&*form.identifier("a name or _", it)?.name != "_"));
    TeachpackFunction::higher_order(&takes_function.collect::<Result<Vec<_>>>()?)
        .ok_or_else(|| form.error(parameters.span, "there are too many parameters"))
}

fn define(
    cx: &Expander,
    body: &mut Body,
    name: Identifier,
    function: &Syntax,
    manners: TeachpackFunction,
) {
    with_binding(cx, body, function, manners, move |cx, body, it| body.bind(cx, &name, it));
}

fn provide(
    cx: &Expander,
    form: Use,
    body: &mut Body,
    function: &Syntax,
    manners: TeachpackFunction,
) -> Result<()> {
    let name = form.identifier("the name of a function", function)?.name;
    with_binding(cx, body, function, manners, move |cx, _, binding| {
        cx.env.module_mut().exports.push((name, binding));
    });
    Ok(())
}

/// Hands on a binding for `function` once every name is bound, since it may be defined further down.
fn with_binding(
    cx: &Expander,
    body: &mut Body,
    function: &Syntax,
    manners: TeachpackFunction,
    receive: impl FnOnce(&mut Expander, &mut Body, Binding) + 'static,
) {
    // A function that has no variable of its own, such as a built-in one, is kept in this one.
    let name = function.as_symbol().unwrap_or("function");
    let holder = Variable::new(name, function.span, Extent::Module);
    let (function, held) = (function.clone(), function.clone());
    body.define(cx, holder.clone(), move |cx| match cx.env.binding_of(&held) {
        Some(Binding::Variable(..)) => Ok(Builder(held.span).boolean(false)),
        _ => cx.function_operand(&held),
    });
    body.revise(cx, move |cx, body| {
        let variable = match cx.env.binding_of(&function) {
            Some(Binding::Variable(variable, _)) => variable,
            _ => holder,
        };
        let role = Role { teachpack: Some(manners), ..Role::PARAMETER };
        receive(cx, body, Binding::Variable(variable, role));
    });
}
