//! Scheme's structure definitions.

use htdpc_runtime::reader::{Datum, DatumKind};

use crate::core::Expr;
use crate::expand::binding::Binding;
use crate::expand::body::Body;
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, forms};
use crate::expand::structure::{Blueprint, Constructors, Field};
use crate::expand::{Result, unsupported};

forms!(
    /// Defines a structure type whose own name makes an instance. `#:transparent` lets printing and
    /// `equal?` look inside, and `#:mutable`, after the fields or with one, adds mutators.
    #[form("struct", SCHEME, Definition)]
    #[usage("(struct name (field ...) option ...)")]
    #[example("(struct point (x y) #:transparent) (point 1 2)", "(point 1 2)")]
    fn struct_<'d>(cx: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        define(cx, form, body, Constructors::Own)
    }

    /// Like `struct`, but `make-name` makes an instance too.
    #[form("define-struct", SCHEME, Definition)]
    #[usage("(define-struct name (field ...) option ...)")]
    #[example("(define-struct point (x y)) (point-y (make-point 1 2))", "2")]
    fn define_struct<'d>(cx: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        define(cx, form, body, Constructors::Both)
    }

    /// Makes an instance like another, but for the fields that are given.
    #[form("struct-copy", SCHEME, Expression)]
    #[usage("(struct-copy name expression [field expression] ...)")]
    #[example("(struct point (x y)) (point-y (struct-copy point (point 1 2) [y 5]))", "5")]
    fn struct_copy(cx: &mut Context, form: Use) -> Result<Expr> {
        let [name, original, changes @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a structure type and an instance", form.parts));
        };
        let structure = cx.structure_in(form, name)?;
        let (name, instance) = (&structure.name, cx.temporary("original"));
        let fields = cx.program.tables.structures[structure.id].fields.clone();
        let mut bindings = vec![(instance, cx.expression(original)?)];
        let mut contents =
            Vec::from_iter((0..fields.len()).map(|at| structure.get(cx, instance, at)));
        for change in changes {
            let Some([field, value]) = change.as_list() else {
                return Err(form.expected("a field and an expression", change));
            };
            let at = fields.iter().position(|known| field.as_symbol() == Some(known));
            let at = at.ok_or_else(|| form.expected(&format!("a field of {name}"), field))?;
            let variable = cx.temporary(&fields[at]);
            bindings.push((variable, cx.expression(value)?));
            contents[at] = Expr::Local(variable);
        }
        let complaint = format!("struct-copy: expects an instance of {name}, given ");
        let (copy, failure) =
            (structure.make(cx, contents), cx.raise_about(form.span, &complaint, instance));
        Ok(Expr::bind_all(bindings, Expr::branch(structure.test(cx, instance), copy, failure)))
    }
);

fn define<'d>(
    cx: &mut Context,
    form: Use<'d>,
    body: &mut Body<'d>,
    constructors: Constructors,
) -> Result<()> {
    let (name, rest) = form.first("the structure's name")?;
    if name.as_list().is_some() || rest.len() > 1 && rest[0].as_symbol().is_some() {
        return Err(unsupported::feature(form.name(), form.span, "structure inheritance"));
    }
    let name = form.symbol("the structure's name", name)?;
    let (fields, options) = Use { parts: rest, ..form }.first_list("fields in parentheses")?;
    let options = keywords(form, options, &["transparent", "mutable"])?;
    let fields = fields.iter().map(|it| field(form, it)).collect::<Result<Vec<_>>>()?;
    form.distinct("field", fields.iter().map(|&(name, _)| name))?;
    let fields = fields.into_iter().map(|(name, mutable)| Field {
        name: name.text,
        mutable: mutable || options.contains(&"mutable"),
        guard: None,
    });
    let (fields, transparent) = (fields.collect(), options.contains(&"transparent"));
    let blueprint = Blueprint { name, span: name.span, fields, constructors, transparent };
    let structure = blueprint.define(cx, body);
    body.bind(cx, name, Binding::Structure(structure));
    Ok(())
}

/// A field's name, and whether it is mutable.
fn field<'d>(form: Use<'d>, datum: &'d Datum) -> Result<(Identifier<'d>, bool)> {
    let (name, options) = datum.as_list().and_then(<[Datum]>::split_first).unwrap_or((datum, &[]));
    let name = form.symbol("the name of a field", name)?;
    Ok((name, !keywords(form, options, &["mutable"])?.is_empty()))
}

fn keywords<'d>(form: Use, options: &'d [Datum], known: &[&str]) -> Result<Vec<&'d str>> {
    let keyword = |option: &'d Datum| match &option.kind {
        DatumKind::Keyword(name) if known.contains(&&**name) => Ok(&**name),
        DatumKind::Keyword(name) => Err(unsupported::feature(
            form.name(),
            option.span,
            &format!("structure option #:{name}"),
        )),
        _ => Err(form.expected("an option, such as #:mutable", option)),
    };
    options.iter().map(keyword).collect()
}
