//! Types with variants, and the conditional that takes them apart.

use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

use super::exactly;
use crate::entity::{Blueprint, Constructors, Extent, Field, Structure};
use crate::expand::{Body, Expander, Use, defined_twice, forms};
use crate::forms::patterns::Variables;
use crate::names::{Binding, Datatype, Role, Source};
use crate::syntax::{Identifier, Result, Syntax, blame};
use crate::tree::{Expr, ItemKind, Kind, Match, Pattern, PatternKind};

forms!(
    /// Defines a structure type for each variant, and a predicate `name?` for all of them. A
    /// variant's own name makes an instance, whose fields must satisfy their predicates.
    #[form("define-type", ABSTRACTION, Definition)]
    #[usage("(define-type name [variant (field predicate) ...] ...)")]
    #[example("(define-type light [red] [green]) (light? (red))", "#true")]
    fn define_type(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (name, clauses) = form.first("the type's name")?;
        let name = form.identifier("the type's name", name)?;
        clauses.first().ok_or_else(|| form.expected(VARIANT, None))?;
        let parsed =
            clauses.iter().map(|it| Variant::parse(form, it)).collect::<Result<Vec<_>>>()?;
        form.distinct("variant", parsed.iter().map(|variant| &variant.name))?;

        parsed.iter().try_for_each(|variant| require_unbound(cx, form, body, &variant.name))?;
        if body.extent() == Extent::Module
            && let Some((earlier, _)) = cx.env.module().definitions.get(&name.key())
        {
            return Err(already_defined("module", &name, earlier));
        }

        let variants = Vec::from_iter(parsed.into_iter().map(|variant| variant.define(cx, body)));
        body.bind(cx, &name, Binding::Datatype(Rc::new(Datatype { variants: variants.clone() })));
        let predicate = body.variable(cx, &name.renamed(format!("{name}?")), Role::DEFINED);
        body.item(cx, [predicate.clone()], |_| Ok(ItemKind::Datatype(predicate, variants)));
        Ok(())
    }

    /// Gives the answer for the value's variant, with a name for each of its fields. Every variant
    /// of the type needs a clause.
    #[form("type-case", ABSTRACTION, Eager)]
    #[usage("(type-case type expression [variant (name ...) answer] ...)")]
    #[example("(define-type bit [on] [off]) (type-case bit (on) [on () 1] [off () 0])", "1")]
    fn type_case(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [written, subject, clauses @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a type and an expression", form.parts));
        };
        let name = form.identifier("the name of a type", written)?;
        let cases = clauses.iter().map(|it| Case::parse(form, it)).collect::<Result<Vec<_>>>()?;
        let Some((Binding::Datatype(datatype), _)) = cx.refer(&name) else {
            return Err(form.expected("a type that define-type has defined", written));
        };
        let variants = match_variants(form, &datatype, &cases)?;

        let subject = cx.expression(subject);
        let clauses = cases.into_iter().zip(variants).map(|(case, it)| case.expand(cx, form, it));
        let complaint = format!("type-case: expected a value from type {name}, got: ");
        let choice =
            Kind::Match(Box::new(Match { subject, clauses: clauses.collect(), complaint }));
        Ok(form.stands_for(form.build().node(choice)))
    }
);

const VARIANT: &str = "a variant with its fields in brackets";

/// A variant cannot even shadow a name, unless that is a local one.
fn require_unbound(cx: &Expander, form: Use, body: &Body, name: &Identifier) -> Result<()> {
    match cx.env.resolve(name) {
        _ if cx.env.module().terms.may_shadow => Ok(()),
        Some((_, Source::Language)) if cx.env.level(name.scopes).yields(&name.name) => Ok(()),
        Some((_, Source::Language | Source::Import)) => {
            let complaint = format!("{name} is already defined, by the language or a library");
            Err(form.error(name.span, complaint).with_hint("choose another name"))
        }
        Some((earlier, Source::Module)) if body.extent() == Extent::Module => {
            Err(already_defined(form.name(), name, &earlier))
        }
        _ => Ok(()),
    }
}

/// Racket blames the name itself if that is a variable, and otherwise `owner`.
fn already_defined(owner: &str, name: &Identifier, earlier: &Binding) -> Diagnostic {
    match earlier {
        Binding::Variable(..) => defined_twice(name),
        _ => blame(owner, name.span, format!("{name} is already defined")),
    }
}

/// `[variant (field predicate) ...]`.
struct Variant {
    name: Identifier,
    fields: Vec<(Identifier, Syntax)>,
}

impl Variant {
    fn parse<'s>(form: Use<'s>, clause: &'s Syntax) -> Result<Variant> {
        const FIELD: &str = "a field's name and its predicate in parentheses";
        // Racket points at the whole form for a part that lacks its brackets.
        let list = |what, syntax: &'s Syntax| {
            syntax.as_list().ok_or_else(|| form.expected_at(form.span, what, Some(syntax)))
        };
        let (name, fields) =
            list(VARIANT, clause)?.split_first().ok_or_else(|| form.expected(VARIANT, clause))?;
        let name = form.identifier("a variant's name", name)?;
        let fields = fields.iter().map(|field| {
            let parts = list(FIELD, field)?;
            let name = form.identifier("a field's name", form.split(FIELD, field)?.0)?;
            let [_, guard] = exactly(form, field.span, FIELD, parts)?;
            Ok((name, guard.clone()))
        });
        let fields = fields.collect::<Result<Vec<_>>>()?;
        form.distinct("field", fields.iter().map(|(name, _)| name))?;
        Ok(Variant { name, fields })
    }

    fn define(self, cx: &mut Expander, body: &mut Body) -> Rc<Structure> {
        let field =
            |(name, guard): (Identifier, _)| (Field { name: name.name, mutable: true }, guard);
        let (fields, guards): (_, Vec<_>) = self.fields.into_iter().map(field).unzip();
        let structure = body.build(Blueprint {
            name: self.name.name.clone(),
            span: self.name.span,
            fields,
            constructors: Constructors::Both,
            transparent: true,
            built_in: None,
        });
        body.structure(cx, &self.name, &structure, guards.into_iter().enumerate().collect());
        body.bind(cx, &self.name, Binding::Structure(structure.clone()));
        structure
    }
}

/// `[variant (name ...) answer]`.
struct Case<'s> {
    variant: Identifier,
    names: Vec<Identifier>,
    answer: &'s Syntax,
}

impl<'s> Case<'s> {
    fn parse(form: Use<'s>, clause: &'s Syntax) -> Result<Case<'s>> {
        const CLAUSE: &str = "a clause with a variant, names in parentheses and an answer";
        let variant = clause.as_list().and_then(<[Syntax]>::first);
        variant.map(|name| form.identifier("a variant's name", name)).transpose()?;
        let has_names = |parts: &&[Syntax]| parts.get(1).is_none_or(|it| it.as_list().is_some());
        let parts = clause.as_list().filter(has_names);
        let parts = parts.ok_or_else(|| form.expected_at(form.span, CLAUSE, Some(clause)))?;
        let [variant, names, answer] = exactly(form, clause.span, CLAUSE, parts)?;
        let variant = form.identifier("a variant's name", variant)?;
        let names = form.list(CLAUSE, names)?.iter().map(|name| form.identifier("a name", name));
        Ok(Case { variant, names: names.collect::<Result<_>>()?, answer })
    }

    fn expand(self, cx: &mut Expander, form: Use, variant: Rc<Structure>) -> (Pattern, Expr) {
        let mut variables = Variables::default();
        let fields = self.names.iter().map(|name| variables.pattern(name.clone()).at(name.span));
        let pattern = PatternKind::Structure(variant, fields.collect()).at(self.variant.span);
        (pattern, variables.around(cx, |cx| cx.answer(form, self.answer)))
    }
}

/// The variant of each case, once it is certain that each variant has exactly one.
fn match_variants(form: Use, datatype: &Datatype, cases: &[Case]) -> Result<Vec<Rc<Structure>>> {
    let mut unused: FxHashMap<_, _> = datatype.variants.iter().map(|it| (&it.name, it)).collect();
    let mut variants = Vec::new();
    for Case { variant: name, names, .. } in cases {
        let Some(variant) = unused.remove(&name.name) else {
            return Err(match datatype.variants.iter().find(|it| it.name == name.name) {
                Some(_) => blame("define-type", name.span, "this variant already has a clause"),
                None => form.error(name.span, format!("{name} is not a variant of this type")),
            });
        };
        let (expected, found) = (variant.fields.len(), names.len());
        if found != expected {
            let complaint =
                format!("expected a name for each field ({expected}), but found {found}");
            return Err(form.error(name.span, complaint));
        }
        form.distinct("variable", names)?;
        variants.push(variant.clone());
    }
    match datatype.variants.iter().find(|it| unused.contains_key(&it.name)) {
        Some(it) => Err(form.error(form.span, format!("expected a clause for {}", it.name))),
        None => Ok(variants),
    }
}
