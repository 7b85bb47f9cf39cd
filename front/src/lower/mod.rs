//! From the resolved tree to the core language. Lowering cannot fail.
//!
//! It makes the teaching levels' checks explicit, turns patterns, structures and signatures into
//! calls of primitives, and adds the part of the prelude that the program reaches. Three analyses
//! go along with it, each with its own state: `readiness`, `values` and `counting`.

mod build;
mod conditional;
mod conformance;
mod counting;
mod declaration;
mod emit;
mod expression;
mod function;
mod inheritance;
mod item;
mod keywords;
mod literal;
mod pattern;
mod prelude;
mod readiness;
mod signature;
mod structure;
mod template;
mod values;

use std::rc::Rc;

use htdpc_runtime::data::tables::{EntryId, Language, StructureId};
use rustc_hash::FxHashMap;

use crate::core::{Expr, Program, Step, Variable};
use crate::entity::{self, Extent, Structure};
use crate::tree::Unit;
use build::Slot;
use counting::Counting;
use declaration::Declarations;
use emit::{Emitter, Frame};
use keywords::Worker;
pub(crate) use prelude::ExpandPrelude;
use prelude::Reached;
use readiness::Readiness;
use values::Plurals;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// Whether each expression counts how often it runs.
    pub coverage: bool,
    /// Whether every use of a global checks that its definition has run. That is needed if code
    /// may run after the top level has failed.
    pub guard_globals: bool,
}

/// Where a unit's own code begins in a program. What comes before it, it relies on.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub step: usize,
    pub entry: usize,
}

pub(crate) struct Lowerer {
    out: Emitter,
    slots: FxHashMap<entity::Variable, Slot>,
    structures: FxHashMap<Rc<Structure>, StructureId>,
    /// The constant lineage of each top-level type that has needed one.
    lineages: FxHashMap<Rc<Structure>, Expr>,
    workers: FxHashMap<entity::Variable, Rc<Worker>>,
    declarations: Declarations,
    prelude: Reached,
    readiness: Readiness,
    plurals: Plurals,
    counting: Option<Counting>,
    /// Whether a unit may yet be written that relies on those which are lowered.
    is_open_ended: bool,
}

impl Lowerer {
    pub fn new(language: Language, expand_prelude: ExpandPrelude, options: Options) -> Lowerer {
        Lowerer {
            out: Emitter::new(language),
            slots: FxHashMap::default(),
            structures: FxHashMap::default(),
            lineages: FxHashMap::default(),
            workers: FxHashMap::default(),
            declarations: Declarations::default(),
            prelude: Reached::new(expand_prelude),
            readiness: Readiness::new(options.guard_globals),
            plurals: Plurals::default(),
            counting: options.coverage.then(Counting::default),
            is_open_ended: options.guard_globals,
        }
    }

    /// Adds a unit to the program, after those that it requires.
    pub fn unit(&mut self, unit: &Unit) -> Start {
        let entry = self.out.program.entries.len();
        self.out.frame = Frame::top_of(unit.file);
        let own = self.top_level(&unit.items);
        let mut steps: Vec<Step> = self.prelude.take_steps().collect();
        let program = &mut self.out.program;
        let step = program.steps.len() + steps.len();
        steps.extend(own);
        program.steps.append(&mut steps);
        self.plurals.check(program);
        Start { step, entry }
    }

    /// An entry whose value is what the prelude knows as `name`. It is ready after the next unit.
    pub fn library_entry(&mut self, name: &str) -> EntryId {
        let value = self.library_value(name);
        self.out.program.entries.push(value)
    }

    /// Makes a structure type that has yet to be lowered the same as one that has been.
    pub fn identify(&mut self, new: &Rc<Structure>, old: &Rc<Structure>) {
        if let Some(&id) = self.structures.get(old) {
            self.structures.insert(new.clone(), id);
        }
    }

    pub fn program(&self) -> &Program {
        &self.out.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.out.program
    }

    pub fn finish(mut self) -> Program {
        conformance::streamline(&mut self);
        self.out.program
    }

    /// A new home for a local variable. Code that is lowered twice gets two.
    fn bind(&mut self, variable: &entity::Variable) -> Variable {
        let local = self.out.program.variables.push(variable.name().clone());
        if self.out.in_prelude() && &**variable.name() == values::HOLDER {
            self.plurals.allow(local);
        }
        self.slots.insert(variable.clone(), Slot::Local(local));
        local
    }

    fn bind_all(&mut self, variables: &[entity::Variable]) -> Vec<Variable> {
        variables.iter().map(|variable| self.bind(variable)).collect()
    }

    /// The slot that a definition of `variable` fills.
    fn define(&mut self, variable: &entity::Variable) -> Slot {
        match variable.extent() {
            Extent::Local => Slot::Local(self.bind(variable)),
            Extent::Module => self.slot(variable),
        }
    }

    /// A global gets its slot when it is first met, which can be before its definition.
    fn slot(&mut self, variable: &entity::Variable) -> Slot {
        if let Some(&slot) = self.slots.get(variable) {
            return slot;
        }
        assert_eq!(variable.extent(), Extent::Module, "{variable:?} is used outside its scope");
        let slot = self.out.slot(variable.name(), Extent::Module);
        self.slots.insert(variable.clone(), slot);
        slot
    }
}
