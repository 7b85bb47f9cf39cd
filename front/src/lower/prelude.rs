//! Built-in values. A definition of the prelude is expanded and lowered when a program first
//! reaches it, so a program pays only for what it uses.

use std::mem;
use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::emit::Frame;
use super::keywords::KeywordSet;
use super::{Lowerer, build};
use crate::core::{CallMode, Expr, Global, Step};
use crate::entity::Structure;
use crate::library::prelude::{Content, Definition, Kind};
use crate::library::{self, Builtin};
use crate::syntax::Name;
use crate::tree::{self, Item, ItemKind};

/// Gives the tree of a definition's value, or of just one of its clauses as a `lambda`.
pub type ExpandPrelude = fn(&'static Definition, Option<usize>) -> tree::Expr;

/// The part of the prelude that a program has reached.
pub struct Reached {
    expand: ExpandPrelude,
    instances: FxHashMap<(&'static Definition, Instance), Expr>,
    structures: FxHashSet<Rc<Structure>>,
    /// Steps that are not in the program yet. A constant comes after those it uses.
    functions: Vec<Step>,
    constants: Vec<Step>,
}

/// One of the globals that a definition can become.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Instance {
    Whole,
    /// A clause, as called with this many arguments, counting a rest argument's as one.
    Clause {
        position: usize,
        count: usize,
        keywords: KeywordSet,
    },
}

impl Instance {
    /// The clause for a direct call, if there is a choice to make and the call fits.
    fn for_call(definition: &Definition, count: usize, given: &[&Name]) -> Option<Instance> {
        let Content::Function(function) = &definition.entry().content else { return None };
        let position = function.clause_for(count)?;
        let formals = &function.clauses[position].formals;
        let accepted = formals.keywords.iter().map(|it| (&it.keyword, it.default.is_none()));
        let keywords = KeywordSet::of(accepted, given)?;
        let has_choice = function.clauses.len() > 1
            || !formals.optional.is_empty()
            || !formals.keywords.is_empty();
        let count = count.min(formals.names().count());
        has_choice.then_some(Instance::Clause { position, count, keywords })
    }
}

impl Reached {
    pub fn new(expand: ExpandPrelude) -> Reached {
        let (instances, structures, functions, constants) = Default::default();
        Reached { expand, instances, structures, functions, constants }
    }

    /// Has `effect` run before the code that is being lowered, and after what it has reached.
    pub fn prepare(&mut self, effect: Expr) {
        self.constants.push(Step::Run(effect));
    }

    /// The globals that exports have become.
    pub fn exports(&self) -> impl Iterator<Item = (Global, &'static Definition)> {
        self.instances.iter().filter_map(|(&(definition, _), value)| match value {
            Expr::Global(global) if definition.kind == Kind::Export => Some((*global, definition)),
            _ => None,
        })
    }

    /// The globals that come from the same file as the definition of `name`.
    pub fn beside(&self, name: &str) -> impl Iterator<Item = Global> {
        let file = if let Builtin::Prelude(it) = named(name) { Some(it.file) } else { None };
        self.instances.iter().filter_map(move |(&(definition, _), value)| match value {
            Expr::Global(global) if Some(definition.file) == file => Some(*global),
            _ => None,
        })
    }

    pub fn posn(&self) -> Option<&Rc<Structure>> {
        self.structures.iter().find(|structure| structure.is_posn())
    }

    /// The definitions reached since the last call, which must run before the code that reached them.
    pub fn take_steps(&mut self) -> impl Iterator<Item = Step> {
        self.functions.drain(..).chain(self.constants.drain(..))
    }
}

impl Lowerer {
    pub(super) fn builtin(&mut self, builtin: Builtin) -> Expr {
        match builtin.original() {
            Builtin::Primitive(primitive) => {
                self.plurals.note(primitive);
                Expr::Primitive(primitive)
            }
            Builtin::Prelude(definition) => self.instance(definition, Instance::Whole),
        }
    }

    /// What a direct call with `count` arguments runs, with no dispatch, and how it is made.
    pub(super) fn builtin_callee(&mut self, builtin: Builtin, count: usize) -> (Expr, CallMode) {
        let Builtin::Prelude(definition) = builtin.original() else {
            return (self.builtin(builtin), CallMode::Plain);
        };
        let instance = Instance::for_call(definition, count, &[]).unwrap_or(Instance::Whole);
        (self.instance(definition, instance), self.sourceless_mode())
    }

    /// What a direct call with these keywords runs, if it fits, and those keywords in the order that
    /// their arguments are passed in.
    pub(super) fn builtin_keyword_callee(
        &mut self,
        builtin: Builtin,
        count: usize,
        keywords: &[&Name],
    ) -> Option<(Expr, Vec<Name>)> {
        let Builtin::Prelude(definition) = builtin.original() else { return None };
        let instance = Instance::for_call(definition, count, keywords)?;
        let Content::Function(function) = &definition.entry().content else { return None };
        let order = function.clauses[0].formals.keywords.iter().map(|it| it.keyword.clone());
        let order = order.filter(|keyword| keywords.contains(&keyword)).collect();
        Some((self.instance(definition, instance), order))
    }

    /// A call, at `span`, of the function that the prelude knows as `name`.
    pub(super) fn library_call(
        &mut self,
        span: Span,
        name: &str,
        arguments: impl Into<Vec<Expr>>,
    ) -> Expr {
        let arguments = arguments.into();
        let (callee, mode) = self.builtin_callee(named(name), arguments.len());
        build::call_as(mode, self.out.site(span), callee, arguments)
    }

    /// The value that the prelude knows as `name`.
    pub(super) fn library_value(&mut self, name: &str) -> Expr {
        self.builtin(named(name))
    }

    /// A literal that is no constant. It is made before the program starts, so it is one object.
    pub(super) fn made_once(&mut self, literal: Expr) -> Expr {
        let global = self.out.program.globals.push("literal".into());
        self.prelude.constants.push(Step::Define(global, literal));
        Expr::Global(global)
    }

    fn instance(&mut self, definition: &'static Definition, instance: Instance) -> Expr {
        if let Some(known) = self.prelude.instances.get(&(definition, instance)) {
            return known.clone();
        }
        let outer = mem::replace(&mut self.out.frame, Frame::PRELUDE);
        let value = match &definition.entry().content {
            Content::Structure(structure) => self.member(definition, structure),
            // What is written out needs no global, unless the prelude may assign it.
            Content::Constant(value)
                if definition.kind == Kind::Export
                    && (value.as_list().is_none() || value.head().as_symbol() == Some("quote")) =>
            {
                self.expression(&(self.prelude.expand)(definition, None))
            }
            _ => self.global(definition, instance),
        };
        self.out.frame = outer;
        self.prelude.instances.insert((definition, instance), value.clone());
        value
    }

    fn global(&mut self, definition: &'static Definition, instance: Instance) -> Expr {
        let name = definition.name.trim_start_matches('%');
        let (label, position) = match instance {
            Instance::Whole => (name.into(), None),
            Instance::Clause { position, count, .. } => {
                (format!("{name}/{count}").into(), Some(position))
            }
        };
        let global = self.out.program.globals.push(label);
        // The definition may refer to itself.
        self.prelude.instances.insert((definition, instance), Expr::Global(global));
        let expr = (self.prelude.expand)(definition, position);
        let value = match (instance, &expr.kind) {
            (Instance::Clause { count, keywords, .. }, tree::Kind::Lambda(_, clause)) => {
                self.lambda_for_count(name, clause, count, keywords)
            }
            _ => self.expression(&expr),
        };
        let Reached { functions, constants, .. } = &mut self.prelude;
        let steps = if let Expr::Lambda(_) = value { functions } else { constants };
        steps.push(Step::Define(global, value));
        Expr::Global(global)
    }

    /// One function of a structure type, which is defined along with the others.
    fn member(&mut self, definition: &Definition, structure: &Rc<Structure>) -> Expr {
        let (function, _) = definition.member_of(structure).expect("a type's name is no value");
        if self.prelude.structures.insert(structure.clone()) {
            let kind = ItemKind::Structure(structure.clone(), Vec::new());
            let steps = self.top_level(&[Item { kind, span: function.span() }]);
            self.prelude.functions.extend(steps);
        }
        self.slot(function).get()
    }
}

fn named(name: &str) -> Builtin {
    library::find_internal(name).unwrap_or_else(|| panic!("lowering relies on {name}"))
}
