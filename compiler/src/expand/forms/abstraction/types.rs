//! Types with variants, and the conditional that takes them apart.

use std::rc::Rc;

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::reader::Datum;
use rustc_hash::FxHashMap;

use super::exactly;
use crate::core::{Expr, Variable};
use crate::expand::binding::{Binding, Origin, Role};
use crate::expand::body::{Body, defined_twice};
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, blame, forms};
use crate::expand::structure::{Blueprint, Constructors, Datatype, Field, Structure};
use crate::expand::{Result, build};

forms!(
    /// Defines a structure type for each variant, and a predicate `name?` for all of them. A
    /// variant's own name makes an instance, whose fields must satisfy their predicates.
    #[form("define-type", ABSTRACTION, Definition)]
    #[usage("(define-type name [variant (field predicate) ...] ...)")]
    #[example("(define-type light [red] [green]) (light? (red))", "#true")]
    fn define_type<'d>(cx: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        let (name, clauses) = form.first("the type's name")?;
        let name = form.symbol("the type's name", name)?;
        clauses.first().ok_or_else(|| form.expected(VARIANT, None))?;
        let blueprints = clauses.iter().map(|it| variant(form, it)).collect::<Result<Vec<_>>>()?;
        form.distinct("variant", blueprints.iter().map(|blueprint| blueprint.name))?;

        blueprints.iter().try_for_each(|it| require_unbound(cx, form, body, it.name))?;
        if !body.is_local()
            && let Some((earlier, _)) = cx.module().definitions.get(name.text)
        {
            return Err(already_defined("module", name, earlier));
        }

        let mut variants = Vec::new();
        for blueprint in blueprints {
            let (name, structure) = (blueprint.name, blueprint.define(cx, body));
            body.bind(cx, name, Binding::Structure(structure.clone()));
            variants.push(structure);
        }
        let (datatype, text) = (Rc::new(Datatype { variants }), format!("{}?", name.text));
        body.bind(cx, name, Binding::Datatype(datatype.clone()));
        let place = body.variable(cx, Identifier { text: &text, ..name }, Role::DEFINED);
        body.define(place, move |cx| datatype.predicate(cx, &text));
        Ok(())
    }

    /// Gives the answer for the value's variant, with a name for each of its fields. Every variant
    /// of the type needs a clause.
    #[form("type-case", ABSTRACTION, Eager)]
    #[usage("(type-case type expression [variant (name ...) answer] ...)")]
    #[example("(define-type bit [on] [off]) (type-case bit (on) [on () 1] [off () 0])", "1")]
    fn type_case(cx: &mut Context, form: Use) -> Result<Expr> {
        let [name, subject, clauses @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a type and an expression", form.parts));
        };
        let type_name = form.symbol("the name of a type", name)?.text;
        let cases = clauses.iter().map(|it| Case::parse(form, it)).collect::<Result<Vec<_>>>()?;
        let Some(Binding::Datatype(datatype)) = cx.binding_of(name) else {
            return Err(form.expected("a type that define-type has defined", name));
        };
        let variants = match_variants(form, &datatype, &cases)?;

        let (value, subject) = (cx.expression(subject)?, cx.temporary("subject"));
        let arms = cases.iter().zip(variants).map(|(case, it)| case.expand(cx, form, &it, subject));
        let arms = arms.collect::<Result<_>>()?;
        let complaint = format!("type-case: expected a value from type {type_name}, got: ");
        let failure = cx.raise_about(form.span, &complaint, subject);
        Ok(Expr::bind(subject, value, build::choose(arms, failure)))
    }
);

const VARIANT: &str = "a variant with its fields in brackets";

/// A variant cannot even shadow a name, unless that is a local one.
fn require_unbound(cx: &Context, form: Use, body: &Body, name: Identifier) -> Result<()> {
    match cx.lookup(name.text) {
        _ if cx.module().submission.is_some() => Ok(()),
        Some((_, Origin::Language)) if cx.level().yields(name.text) => Ok(()),
        Some((_, Origin::Language | Origin::Import)) => {
            let complaint =
                format!("{} is already defined, by the language or a library", name.text);
            Err(form.error(name.span, complaint).with_hint("choose another name"))
        }
        Some((earlier, Origin::Module)) if !body.is_local() => {
            Err(already_defined(form.name(), name, &earlier))
        }
        _ => Ok(()),
    }
}

/// Racket blames the name itself if that is a variable, and otherwise `owner`.
fn already_defined(owner: &str, name: Identifier, earlier: &Binding) -> Diagnostic {
    match earlier {
        Binding::Variable(..) => defined_twice(name),
        _ => blame(owner, name.span, format!("{} is already defined", name.text)),
    }
}

fn variant<'d>(form: Use<'d>, clause: &'d Datum) -> Result<Blueprint<'d>> {
    const FIELD: &str = "a field's name and its predicate in parentheses";
    // Racket points at the whole form for a part that lacks its brackets.
    let list = |what, datum: &'d Datum| {
        datum.as_list().ok_or_else(|| form.expected_at(form.span, what, Some(datum)))
    };
    let (name, fields) =
        list(VARIANT, clause)?.split_first().ok_or_else(|| form.expected(VARIANT, clause))?;
    let name = form.symbol("a variant's name", name)?;
    let fields = fields.iter().map(|field| {
        let parts = list(FIELD, field)?;
        let name = form.symbol("a field's name", form.split(FIELD, field)?.0)?;
        let [_, guard] = exactly(form, field.span, FIELD, parts)?;
        Ok((name, Some(guard)))
    });
    let fields = fields.collect::<Result<Vec<_>>>()?;
    form.distinct("field", fields.iter().map(|&(name, _)| name))?;
    let fields = fields.iter().map(|&(it, guard)| Field { name: it.text, mutable: true, guard });
    let (fields, constructors) = (fields.collect(), Constructors::Both);
    Ok(Blueprint { name, span: name.span, fields, constructors, transparent: true })
}

/// `[variant (name ...) answer]`.
struct Case<'d> {
    variant: Identifier<'d>,
    names: Vec<Identifier<'d>>,
    answer: &'d Datum,
}

impl<'d> Case<'d> {
    fn parse(form: Use<'d>, clause: &'d Datum) -> Result<Case<'d>> {
        const CLAUSE: &str = "a clause with a variant, names in parentheses and an answer";
        let variant = clause.as_list().and_then(<[Datum]>::first);
        variant.map(|name| form.symbol("a variant's name", name)).transpose()?;
        let has_names = |parts: &&[Datum]| parts.get(1).is_none_or(|it| it.as_list().is_some());
        let parts = clause.as_list().filter(has_names);
        let parts = parts.ok_or_else(|| form.expected_at(form.span, CLAUSE, Some(clause)))?;
        let [variant, names, answer] = exactly(form, clause.span, CLAUSE, parts)?;
        let variant = form.symbol("a variant's name", variant)?;
        let names = form.list(CLAUSE, names)?.iter().map(|name| form.symbol("a name", name));
        Ok(Case { variant, names: names.collect::<Result<_>>()?, answer })
    }

    /// The test and the answer.
    fn expand(
        &self,
        cx: &mut Context,
        form: Use,
        variant: &Structure,
        subject: Variable,
    ) -> Result<(Expr, Expr)> {
        cx.scoped(|cx| {
            let bind = |(at, name): (_, &Identifier)| {
                (cx.bind_local(name.text, Role::PARAMETER), variant.get(cx, subject, at))
            };
            let bindings = self.names.iter().enumerate().map(bind).collect();
            let answer = Expr::bind_all(bindings, cx.answer(form, self.answer)?);
            Ok((variant.test(cx, subject), answer))
        })
    }
}

/// The variant of each case, once it is certain that each variant has exactly one.
fn match_variants(form: Use, datatype: &Datatype, cases: &[Case]) -> Result<Vec<Rc<Structure>>> {
    let mut unused: FxHashMap<_, _> = datatype.variants.iter().map(|it| (&*it.name, it)).collect();
    let mut variants = Vec::new();
    for Case { variant: name, names, .. } in cases {
        let Some(variant) = unused.remove(name.text) else {
            return Err(match datatype.variants.iter().find(|it| it.name == name.text) {
                Some(_) => blame("define-type", name.span, "this variant already has a clause"),
                None => {
                    form.error(name.span, format!("{} is not a variant of this type", name.text))
                }
            });
        };
        let (expected, found) = (variant.fields, names.len());
        if found != expected {
            let complaint =
                format!("expected a name for each field ({expected}), but found {found}");
            return Err(form.error(name.span, complaint));
        }
        form.distinct("variable", names.iter().copied())?;
        variants.push(variant.clone());
    }
    match datatype.variants.iter().find(|it| unused.contains_key(&*it.name)) {
        Some(it) => Err(form.error(form.span, format!("expected a clause for {}", it.name))),
        None => Ok(variants),
    }
}
