//! Scheme's structure definitions.

use crate::entity::{Blueprint, Constructors, Field, Operation};
use crate::expand::{Body, Expander, Use, forms};
use crate::names::Binding;
use crate::syntax::{Identifier, Result, Syntax, SyntaxKind, unsupported};
use crate::tree::Kind;

forms!(
    /// Defines a structure type whose own name makes an instance. `#:transparent` lets printing and
    /// `equal?` look inside, and `#:mutable`, after the fields or with one, adds mutators.
    #[form("struct", SCHEME, Definition)]
    #[usage("(struct name (field ...) option ...)")]
    #[example("(struct point (x y) #:transparent) (point 1 2)", "(point 1 2)")]
    fn struct_(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        define(cx, form, body, Constructors::Own)
    }

    /// Like `struct`, but `make-name` makes an instance too.
    #[form("define-struct", SCHEME, Definition)]
    #[usage("(define-struct name (field ...) option ...)")]
    #[example("(define-struct point (x y)) (point-y (make-point 1 2))", "2")]
    fn define_struct(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        define(cx, form, body, Constructors::Both)
    }

    /// Makes an instance like another, but for the fields that are given.
    #[form("struct-copy", SCHEME, Expression)]
    #[usage("(struct-copy name expression [field expression] ...)")]
    #[example("(struct point (x y)) (point-y (struct-copy point (point 1 2) [y 5]))", "5")]
    fn struct_copy(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [name, original, changes @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a structure type and an instance", form.parts));
        };
        let (structure, build) = (cx.structure_in(form, name)?, form.build());
        let (name, fields, instance) =
            (&structure.name, &structure.fields, build.temporary("original"));
        let of_original =
            |operation| build.instance(&structure, operation, [build.variable(&instance)]);
        let mut bindings = vec![(instance.clone(), cx.expression(original))];
        let mut contents = Vec::from_iter((0..fields.len()).map(Operation::Get).map(of_original));
        for change in changes {
            let Some([field, value]) = change.as_list() else {
                return Err(form.expected("a field and an expression", change));
            };
            let at = fields.iter().position(|known| field.as_symbol() == Some(&known.name));
            let at = at.ok_or_else(|| form.expected(&format!("a field of {name}"), field))?;
            let variable = build.temporary(&fields[at].name);
            contents[at] = build.variable(&variable);
            bindings.push((variable, cx.expression(value)));
        }
        let copy = build.instance(&structure, Operation::Make, contents);
        let complaint = format!("struct-copy: expects an instance of {name}, given ");
        let failure = build.raise_about(complaint, &instance);
        let checked = build.branch(of_original(Operation::Test), copy, failure);
        Ok(form.stands_for(build.bind(bindings, checked)))
    }
);

fn define(cx: &mut Expander, form: Use, body: &mut Body, constructors: Constructors) -> Result<()> {
    let (name, rest) = form.first("the structure's name")?;
    if name.as_list().is_some() || rest.len() > 1 && rest[0].as_symbol().is_some() {
        return Err(unsupported(form.name(), form.span, "structure inheritance"));
    }
    let name = form.identifier("the structure's name", name)?;
    let (fields, options) = Use { parts: rest, ..form }.first_list("fields in parentheses")?;
    let options = keywords(form, options, &["transparent", "mutable"])?;
    let fields = fields.iter().map(|it| field(form, it)).collect::<Result<Vec<_>>>()?;
    form.distinct("field", fields.iter().map(|(name, _)| name))?;
    let fields = fields.into_iter().map(|(name, mutable)| Field {
        name: name.name,
        mutable: mutable || options.contains(&"mutable"),
    });
    let structure = body.build(Blueprint {
        name: name.name.clone(),
        span: name.span,
        fields: fields.collect(),
        constructors,
        transparent: options.contains(&"transparent"),
        built_in: None,
    });
    body.structure(cx, &name, &structure, Vec::new());
    body.bind(cx, &name, Binding::Structure(structure));
    Ok(())
}

/// A field's name, and whether it is mutable.
fn field(form: Use, syntax: &Syntax) -> Result<(Identifier, bool)> {
    let (name, options) =
        syntax.as_list().and_then(<[Syntax]>::split_first).unwrap_or((syntax, &[]));
    let name = form.identifier("the name of a field", name)?;
    Ok((name, !keywords(form, options, &["mutable"])?.is_empty()))
}

fn keywords<'s>(form: Use, options: &'s [Syntax], known: &[&str]) -> Result<Vec<&'s str>> {
    let keyword = |option: &'s Syntax| match &option.kind {
        SyntaxKind::Keyword(name) if known.contains(&&**name) => Ok(&**name),
        SyntaxKind::Keyword(name) => {
            Err(unsupported(form.name(), option.span, &format!("structure option #:{name}")))
        }
        _ => Err(form.expected("an option, such as #:mutable", option)),
    };
    options.iter().map(keyword).collect()
}
