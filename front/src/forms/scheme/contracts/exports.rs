//! Exports with contracts. Each is a further variable, which is defined at the end of the module.

use super::{attach, protect};
use crate::entity::{Extent, Operation, Variable};
use crate::expand::{Body, Expander, Use};
use crate::forms::parts::Kept;
use crate::names::{Binding, Role};
use crate::syntax::{Identifier, Name, Result, Syntax, unsupported};
use crate::tree::{Builder, Expr};

/// The first pass over `contract-out` or `provide/contract`.
pub fn declare(cx: &mut Expander, form: Use, body: &mut Body) {
    let kept = Kept::from(form);
    body.revise(cx, move |cx, body| {
        for clause in kept.get().parts {
            if let Err(error) = export(cx, kept.get(), body, clause) {
                cx.report(error);
                cx.errors.doubt_all();
                return;
            }
        }
    });
}

fn export(cx: &mut Expander, form: Use, body: &mut Body, clause: &Syntax) -> Result<()> {
    let (own, public, contract) = match (clause.head().as_symbol(), clause.as_list()) {
        (_, Some([name, contract])) => (name, name, contract),
        (Some("rename"), Some([_, own, public, contract])) => (own, public, contract),
        (Some("struct"), Some([_, name, fields])) => {
            return structure(cx, form, body, name.head(), fields);
        }
        _ if let Some(keyword) = clause.as_keyword() => {
            return Err(unsupported(
                form.name(),
                clause.span,
                &format!("contract option #:{keyword}"),
            ));
        }
        _ => return Err(form.expected("a name and a contract", clause)),
    };
    form.identifier("a name", own)?;
    let (name, own, contract) = (form.identifier("a name", public)?, own.clone(), contract.clone());
    let variable = Variable::new(name.name.clone(), name.span, Extent::Module);
    add(cx, name.name.clone(), &variable);
    body.define(cx, variable, move |cx| {
        attach(cx, &name, &contract, |cx| cx.function_operand(&own))
    });
    Ok(())
}

fn add(cx: &mut Expander, name: Name, variable: &Variable) {
    cx.env.module_mut().exports.push((name, Binding::Variable(variable.clone(), Role::DEFINED)));
}

/// The functions of a structure type, and its name, which stands for the protected constructor.
fn structure(
    cx: &mut Expander,
    form: Use,
    body: &mut Body,
    name: &Syntax,
    fields: &Syntax,
) -> Result<()> {
    let (structure, build) = (cx.structure_in(form, name)?, Builder(name.span));
    let (name, clauses) =
        (form.identifier("a name", name)?, form.list("fields in parentheses", fields)?);
    if clauses.len() != structure.fields.len() {
        return Err(form.miscounted(fields.span, "a contract for each field", clauses));
    }
    let mut contracts = Vec::new();
    for (clause, field) in clauses.iter().zip(&structure.fields) {
        let contract = match clause.as_list() {
            Some([name, contract]) if name.as_symbol() == Some(&field.name) => contract.clone(),
            _ => return Err(form.expected(&format!("{} and its contract", field.name), clause)),
        };
        let variable = Variable::new(field.name.clone(), clause.span, Extent::Module);
        contracts.push(build.variable(&variable));
        body.define(cx, variable, move |cx| Ok(cx.expression(&contract)));
    }
    let mut protected = |cx: &mut Expander, public: Name, function: &Variable, operation| {
        let (is_instance, anything) =
            (build.variable(&structure.functions[1].0), build.builtin("RACKET:any/c"));
        let (arguments, result): (Vec<Expr>, _) = match operation {
            Operation::Test => return function.clone(),
            Operation::Make => {
                (structure.initialised().map(|at| contracts[at].clone()).collect(), anything)
            }
            Operation::Get(at) => (vec![is_instance], contracts[at].clone()),
            Operation::Set(at) => (vec![is_instance, contracts[at].clone()], anything),
        };
        let (count, public): (_, Identifier) = (arguments.len(), name.renamed(public));
        let contract = build.call("%simple-arrow", [build.call("list", arguments), result]);
        let value = protect(&public, contract, build.variable(function), Some(count));
        let variable = Variable::new(public.name, public.span, Extent::Module);
        body.define(cx, variable.clone(), |_| Ok(value));
        variable
    };
    let mut constructor = None;
    for (public, function, operation) in structure.derived_names() {
        let variable = protected(cx, public.clone(), function, operation);
        add(cx, public, &variable);
        if operation == Operation::Make {
            constructor = Some(variable);
        }
    }
    let (own, make) = &structure.functions[0];
    let constructor = constructor.unwrap_or_else(|| protected(cx, name.name.clone(), own, *make));
    let binding = Binding::Structure(structure.with_constructor(constructor));
    cx.env.module_mut().exports.push((name.name.clone(), binding));
    Ok(())
}
