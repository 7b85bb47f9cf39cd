//! Structure types, and the functions that come with them.

use std::rc::Rc;

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::{Id, StructureId, StructureType};

use super::binding::{Binding, Place, Role};
use super::body::Body;
use super::catalog::Builtin;
use super::context::Context;
use super::form::{Identifier, Use};
use super::{Result, build};
use crate::core::{Expr, Variable};

#[derive(Debug, PartialEq)]
pub struct Structure {
    pub id: StructureId,
    pub name: String,
    pub fields: usize,
    /// Holds what marks the instances of this evaluation of a local definition.
    pub stamp: Option<Place>,
    /// Present if the type's own name makes an instance.
    pub constructor: Option<Place>,
    /// The names of its functions.
    pub functions: Vec<String>,
}

/// A type whose values are the instances of several structure types.
#[derive(Debug, PartialEq)]
pub struct Datatype {
    pub variants: Vec<Rc<Structure>>,
}

/// A definition of a structure type.
pub struct Blueprint<'d> {
    pub name: Identifier<'d>,
    /// The place of the names that are derived from it.
    pub span: Span,
    pub fields: Vec<Field<'d>>,
    pub constructors: Constructors,
    pub transparent: bool,
}

#[derive(Clone, Copy)]
pub struct Field<'d> {
    pub name: &'d str,
    pub mutable: bool,
    /// A predicate that must hold of the field's contents.
    pub guard: Option<&'d Datum>,
}

/// Whether `make-name`, `name` itself or both make an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constructors {
    Make,
    Own,
    Both,
}

/// One function of a structure type. The numbers are positions of fields.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Make,
    Test,
    Get(usize),
    Set(usize),
}

impl<'d> Blueprint<'d> {
    /// Each function, under the name that is derived for it.
    pub fn functions(&self) -> Vec<(String, Operation)> {
        let name = self.name.text;
        let fields = self.fields.iter().enumerate();
        let get = |(at, field): (_, &Field)| (format!("{name}-{}", field.name), Operation::Get(at));
        let set =
            |(at, field): (_, &Field)| (format!("set-{name}-{}!", field.name), Operation::Set(at));
        let make = (format!("make-{name}"), Operation::Make);
        (Some(make).filter(|_| self.constructors != Constructors::Own).into_iter())
            .chain([(format!("{name}?"), Operation::Test)])
            .chain(fields.clone().map(get))
            .chain(fields.filter(|(_, field)| field.mutable).map(set))
            .collect()
    }

    pub fn parameters(&self, operation: Operation) -> Vec<&'d str> {
        match operation {
            Operation::Make => self.fields.iter().map(|field| field.name).collect(),
            Operation::Test => vec!["value"],
            Operation::Get(_) => vec![self.name.text],
            Operation::Set(at) => vec![self.name.text, self.fields[at].name],
        }
    }

    /// Defines the functions. The caller binds the type's name.
    pub fn define(self, cx: &mut Context, body: &mut Body<'d>) -> Rc<Structure> {
        let functions = self.functions();
        let stamp = body.is_local().then(|| body.place(cx, self.name.text));
        if let Some(stamp) = stamp {
            body.define(stamp, |_| Ok(build::primitive("%stamp", [])));
        }
        let own = (self.constructors != Constructors::Make).then(|| body.place(cx, self.name.text));
        let structure = Rc::new(Structure {
            id: self.register(cx, stamp.is_some()),
            name: self.name.text.to_owned(),
            fields: self.fields.len(),
            stamp,
            constructor: own,
            functions: functions.iter().map(|(name, _)| name.clone()).collect(),
        });

        let mut definitions =
            Vec::from_iter(own.map(|it| (it, structure.name.clone(), Operation::Make)));
        let is_first_order = cx.only_calls() && own.is_none();
        for (text, operation) in functions {
            let first_order = is_first_order.then(|| self.parameters(operation).len());
            let role = Role { generated: true, first_order, ..Role::DEFINED };
            let name = Identifier { text: &text, span: self.span };
            match own.filter(|_| operation == Operation::Make) {
                Some(place) => body.bind(cx, name, Binding::Variable(place, role)),
                None => definitions.push((body.variable(cx, name, role), text, operation)),
            }
        }
        let blueprint = Rc::new(self);
        for (place, name, operation) in definitions {
            let (blueprint, structure) = (blueprint.clone(), structure.clone());
            body.define(place, move |cx| blueprint.function(cx, &structure, &name, operation));
        }
        structure
    }

    fn register(&self, cx: &mut Context, generative: bool) -> StructureId {
        if let Some(id) = StructureId::built_in(self.name.text).filter(|_| cx.in_prelude()) {
            return id;
        }
        let plain = StructureType::new(self.name.text, self.fields.iter().map(|field| field.name));
        let transparent = self.transparent;
        cx.program.tables.structures.push(StructureType { generative, transparent, ..plain })
    }

    fn function(
        &self,
        cx: &mut Context,
        structure: &Structure,
        name: &str,
        operation: Operation,
    ) -> Result<Expr> {
        cx.generated_function(Some(name), &self.parameters(operation), |cx, variables| {
            let (stored, fields, result) = match operation {
                Operation::Make => {
                    let contents = variables.iter().copied().map(Expr::Local).collect();
                    (variables, &self.fields[..], structure.make(cx, contents))
                }
                Operation::Test => return Ok(structure.test(cx, variables[0])),
                Operation::Get(at) => {
                    let get = structure.get(cx, variables[0], at);
                    return Ok(structure.if_own(cx, name, variables[0], get));
                }
                Operation::Set(at) => {
                    let set = structure.set(cx, variables[0], at, Expr::Local(variables[1]));
                    (
                        &variables[1..],
                        &self.fields[at..],
                        structure.if_own(cx, name, variables[0], set),
                    )
                }
            };
            let guards =
                stored.iter().zip(fields).filter_map(|(&it, field)| Some((it, field.guard?)));
            let steps = guards.map(|(variable, guard)| check_guard(cx, name, variable, guard));
            Ok(build::sequence(steps.chain([Ok(result)]).collect::<Result<Vec<_>>>()?))
        })
    }
}

fn check_guard(cx: &mut Context, name: &str, contents: Variable, guard: &Datum) -> Result<Expr> {
    let predicate = cx.expression(guard)?;
    let holds = build::call(cx.site(guard.span), predicate, [Expr::Local(contents)]);
    let expected = match guard.as_symbol().and_then(|name| name.strip_suffix('?')) {
        Some(kind) => format!("an undefined or {}", with_article(kind)),
        None => "a value that satisfies the field's predicate".to_owned(),
    };
    Ok(Expr::branch(holds, build::VOID, expects(cx, name, &expected, contents)))
}

fn expects(cx: &mut Context, name: &str, expected: &str, given: Variable) -> Expr {
    let start = cx.string(&format!("{name}: expects {expected}, given "));
    build::primitive("%raise-about", [start, Expr::Local(given)])
}

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}

impl Structure {
    pub fn make(&self, cx: &mut Context, contents: Vec<Expr>) -> Expr {
        let operands = [cx.count(self.id.index())].into_iter().chain(contents);
        build::primitive(
            "%make-structure",
            Vec::from_iter(operands.chain(self.stamp.map(Place::get))),
        )
    }

    pub fn test(&self, cx: &mut Context, subject: Variable) -> Expr {
        let has_id =
            build::primitive("%structure?", [cx.count(self.id.index()), Expr::Local(subject)]);
        let Some(stamp) = self.stamp else { return has_id };
        build::all([
            has_id,
            build::primitive("eq?", [self.get(cx, subject, self.fields), stamp.get()]),
        ])
    }

    pub fn get(&self, cx: &mut Context, subject: Variable, field: usize) -> Expr {
        let operands = [cx.count(self.id.index()), cx.count(field), Expr::Local(subject)];
        build::primitive("%structure-ref", operands)
    }

    pub fn set(&self, cx: &mut Context, subject: Variable, field: usize, contents: Expr) -> Expr {
        let operands = [cx.count(self.id.index()), cx.count(field), Expr::Local(subject), contents];
        build::primitive("%structure-set!", operands)
    }

    /// `access`, once the stamp has been checked. The primitive in it checks the rest.
    fn if_own(&self, cx: &mut Context, name: &str, subject: Variable, access: Expr) -> Expr {
        if self.stamp.is_none() {
            return access;
        }
        let failure = expects(cx, name, &with_article(&self.name), subject);
        Expr::branch(self.test(cx, subject), access, failure)
    }

    /// The error for the type's name where a function or a value belongs.
    pub fn misused(&self, name: Identifier) -> Diagnostic {
        name.error("this is the name of a structure type, not of a function or a variable")
            .with_hint(format!("to make an instance, use make-{}", self.name))
    }
}

impl Context {
    /// The structure type that a part of `form` names.
    pub fn structure_in(&mut self, form: Use, name: &Datum) -> Result<Rc<Structure>> {
        let structure = name.as_symbol().map(|name| self.structure_named(name)).transpose()?;
        structure.flatten().ok_or_else(|| form.expected("the name of a structure type", name))
    }

    /// The structure type that `name` stands for, if any.
    pub fn structure_named(&mut self, name: &str) -> Result<Option<Rc<Structure>>> {
        let Some((binding, _)) = self.lookup(name) else { return Ok(None) };
        Ok(match self.resolve_alias(binding)? {
            Binding::Structure(structure) => Some(structure),
            Binding::Signature { structure, .. } if structure.name == name => Some(structure),
            // A checking constructor such as `color` also names its type.
            Binding::Builtin(Builtin::Primitive(constructor)) => {
                StructureId::built_in(constructor.name).map(|id| self.built_in_structure(id))
            }
            _ => None,
        })
    }

    fn built_in_structure(&self, id: StructureId) -> Rc<Structure> {
        let StructureType { name, fields, .. } = &self.program.tables.structures[id];
        let (name, fields) = (name.clone(), fields.len());
        Rc::new(Structure {
            id,
            name,
            fields,
            stamp: None,
            constructor: None,
            functions: Vec::new(),
        })
    }
}

impl Datatype {
    /// The error for the type's name where a function or a value belongs.
    pub fn misused(name: Identifier) -> Diagnostic {
        name.error("only type-case can use the name of a type")
    }

    /// The predicate that holds of every variant.
    pub fn predicate(&self, cx: &mut Context, name: &str) -> Result<Expr> {
        cx.generated_function(Some(name), &["value"], |cx, value| {
            let tests = self.variants.iter().map(|variant| variant.test(cx, value[0]));
            Ok(build::any(Vec::from_iter(tests)))
        })
    }
}
