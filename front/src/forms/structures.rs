//! The teaching levels' structure definitions.

use std::rc::Rc;

use crate::entity::{Blueprint, Constructors, Field, Structure};
use crate::expand::{Body, Expander, Use, forms};
use crate::names::{Binding, Role};
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::ItemKind;

forms!(
    /// Defines a structure type, with the constructor `make-name`, the predicate `name?` and a
    /// selector `name-field` for each field. Advanced Student adds `set-name-field!`.
    #[form("define-struct", TEACHING, Definition)]
    #[usage("(define-struct name (field ...))")]
    #[example("(define-struct pet (name age)) (pet-age (make-pet \"Rex\" 3))", "3")]
    fn define_struct(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        const NAME: &str = "the structure's name";
        const FIELDS: &str = "the names of the fields in parentheses";
        let (name, rest) = form.first(NAME)?;
        let name = cx.binder(form, NAME, name)?;
        let (fields, extra) = rest.split_first().ok_or_else(|| form.expected(FIELDS, None))?;
        let fields = field_names(form, form.list(FIELDS, fields)?)?;
        if let Some(extra) = extra.first() {
            return Err(form.expected("nothing after the fields", extra));
        }
        define_structure(cx, form, body, name, &fields).map(drop)
    }

    /// Defines a structure type for each variant, and a predicate `name?` for all of them.
    #[form("define-datatype", ASL, Definition)]
    #[usage("(define-datatype name [variant field ...] ...)")]
    #[example("(define-datatype shape [disc radius] [dot]) (shape? (make-dot))", "#true")]
    fn define_datatype(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        const NAME: &str = "the datatype's name";
        let (name, clauses) = form.first(NAME)?;
        let name = cx.binder(form, NAME, name)?;
        let clauses = clauses.iter().enumerate().map(|(position, clause)| {
            // Racket points at the clause only if it is the last.
            let span = if position + 1 == clauses.len() { clause.span } else { form.span };
            let parts = clause.as_list().and_then(<[Syntax]>::split_first);
            parts.ok_or_else(|| form.expected_at(span, "a variant in brackets", Some(clause)))
        });
        let clauses = clauses.collect::<Result<Vec<_>>>()?;
        let names = clauses.iter().map(|(name, _)| cx.binder(form, "a variant's name", name));
        let names = names.collect::<Result<Vec<_>>>()?;
        form.distinct("variant", &names)?;
        let fields = clauses.iter().map(|(_, fields)| field_names(form, fields));
        let fields = fields.collect::<Result<Vec<_>>>()?;

        let predicate = name.renamed(format!("{name}?"));
        body.require_new(cx, &predicate)?;
        let predicate = body.variable(cx, &predicate, Role::DEFINED);
        let define = |(name, fields): (_, Vec<_>)| define_structure(cx, form, body, name, &fields);
        let variants = names.into_iter().zip(fields).map(define).collect::<Result<_>>()?;
        body.item(cx, [predicate.clone()], |_| Ok(ItemKind::Datatype(predicate, variants)));
        Ok(())
    }
);

fn field_names(form: Use, fields: &[Syntax]) -> Result<Vec<Identifier>> {
    let names: Vec<_> = fields.iter().map_while(Syntax::identifier).collect();
    form.distinct("field", &names)?;
    match fields.get(names.len()) {
        Some(other) => Err(form.expected("the name of a field", other)),
        None => Ok(names),
    }
}

fn define_structure(
    cx: &mut Expander,
    form: Use,
    body: &mut Body,
    name: Identifier,
    fields: &[Identifier],
) -> Result<Rc<Structure>> {
    let mutable = cx.level(form.head).mutable_structures;
    let structure = body.build(Blueprint {
        name: name.name.clone(),
        span: form.span,
        fields: fields.iter().map(|it| Field { name: it.name.clone(), mutable }).collect(),
        constructors: Constructors::Make,
        transparent: true,
        built_in: None,
    });
    let derived = |text: &str| Identifier { span: form.span, ..name.renamed(text) };
    let plain = derived(&signature_name(&name.name));
    let parametric = derived(&format!("{plain}Of"));
    body.require_new(cx, &name)?;
    body.require_new(cx, &parametric)?;
    structure.derived_names().try_for_each(|(text, ..)| body.require_new(cx, &derived(&text)))?;

    body.structure(cx, &name, &structure, Vec::new());
    if plain.name != name.name {
        body.bind(cx, &name, Binding::Structure(structure.clone()));
    }
    for (name, parametric) in [(plain, false), (parametric, true)] {
        body.bind(cx, &name, Binding::Signature { structure: structure.clone(), parametric });
    }
    Ok(structure)
}

/// `game-state` becomes `GameState`.
pub fn signature_name(name: &str) -> String {
    let (mut result, mut within_word) = (String::new(), false);
    for c in name.chars() {
        if within_word {
            result.extend(c.to_lowercase());
        } else {
            result.extend(c.to_uppercase());
        }
        within_word = c.is_lowercase() || c.is_uppercase() || within_word && "'.:^`".contains(c);
    }
    result.replace('-', "")
}
