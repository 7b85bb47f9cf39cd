//! Scheme's structure definitions.

use std::rc::Rc;

use super::structure_definition::Definition;
use crate::entity::{Constructors, Operation, Structure};
use crate::expand::{Body, Expander, Use, forms};
use crate::syntax::{Result, Syntax};
use crate::tree::Kind;

forms!(
    /// Defines a structure type whose own name makes an instance. `#:transparent` lets printing and
    /// `equal?` look inside, and `#:mutable`, after the fields or with one, adds mutators. With a
    /// parent, an instance is one of that type too, and has its fields first.
    #[form("struct", SCHEME, Definition)]
    #[usage("(struct name (field ...) option ...)")]
    #[usage("(struct name parent (field ...) option ...)")]
    #[example("(struct point (x y) #:transparent) (point 1 2)", "(point 1 2)")]
    fn struct_(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        Definition::parse(cx, form, Constructors::Own)?.declare(cx, body);
        Ok(())
    }

    /// Like `struct`, but `make-name` makes an instance too.
    #[form("define-struct", SCHEME, Definition)]
    #[usage("(define-struct name (field ...) option ...)")]
    #[usage("(define-struct (name parent) (field ...) option ...)")]
    #[example("(define-struct point (x y)) (point-y (make-point 1 2))", "2")]
    fn define_struct(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let is_old = cx.env.is_mzscheme(form.head.scopes);
        let respelled = is_old.then(|| super::mzscheme::structure_parts(form.head, form.parts));
        let form = Use { parts: respelled.as_deref().unwrap_or(form.parts), ..form };
        Definition::parse(cx, form, Constructors::Both)?.declare(cx, body);
        Ok(())
    }

    /// Makes an instance like another, but for the fields that are given.
    #[form("struct-copy", SCHEME, Expression)]
    #[usage("(struct-copy name expression [field expression] ...)")]
    #[usage("(struct-copy name expression [field #:parent ancestor expression] ...)")]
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
            let (at, value) = changed_field(cx, form, &structure, change)?;
            if matches!(contents[at].kind, Kind::Variable(_)) {
                return Err(form.error(change.span, "this field is given more than once"));
            }
            let variable = build.temporary(&fields[at].name);
            contents[at] = build.variable(&variable);
            bindings.push((variable, cx.expression(value)));
        }
        let contents = Vec::from_iter(structure.initialised().map(|at| contents[at].clone()));
        let copy = build.instance(&structure, Operation::Make, contents);
        let complaint = format!("struct-copy: expects an instance of {name}, given ");
        let failure = build.raise_about(complaint, &instance);
        let checked = build.branch(of_original(Operation::Test), copy, failure);
        Ok(form.stands_for(build.bind(bindings, checked)))
    }
);

/// The position of the field that a clause of `struct-copy` changes, and its new value.
fn changed_field<'s>(
    cx: &mut Expander,
    form: Use,
    structure: &Rc<Structure>,
    change: &'s Syntax,
) -> Result<(usize, &'s Syntax)> {
    let (field, owner, value) = match change.as_list() {
        Some([field, value]) => (field, structure.clone(), value),
        Some([field, keyword, name, value])
            if keyword.as_keyword().is_some_and(|it| &**it == "parent") =>
        {
            let ancestor = cx.structure_in(form, name)?;
            if !structure.lineage().any(|it| *it == *ancestor) {
                return Err(form.expected(&format!("an ancestor of {}", structure.name), name));
            }
            (field, ancestor, value)
        }
        _ => return Err(form.expected("a field and an expression", change)),
    };
    let mut own = owner.initialised().filter(|&at| at >= owner.inherited());
    let at = own.find(|&at| field.as_symbol() == Some(&owner.fields[at].name));
    Ok((at.ok_or_else(|| form.expected(&format!("a field of {}", owner.name), field))?, value))
}
