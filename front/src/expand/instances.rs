//! Which modules are part of the program, and which of the code that macros run in. A module is
//! expanded once, and can be required for either or for both.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::ModuleId;
use crate::tree::Unit;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    Run,
    Compile,
}

#[derive(Default)]
pub struct Instances {
    units: FxHashMap<ModuleId, Unit>,
    requires: FxHashMap<ModuleId, Vec<ModuleId>>,
    included: FxHashSet<(ModuleId, Phase)>,
}

impl Instances {
    pub fn add(&mut self, module: ModuleId, unit: Unit) {
        self.units.insert(module, unit);
    }

    pub fn require(&mut self, importer: ModuleId, module: ModuleId) {
        self.requires.entry(importer).or_default().push(module);
    }

    /// The units that a phase needs for `module` and does not have yet, in the order that they run.
    pub fn include(&mut self, module: ModuleId, phase: Phase) -> Vec<Unit> {
        if !self.included.insert((module, phase)) {
            return Vec::new();
        }
        let mut units = self.include_requires(module, phase);
        units.extend(self.units.get(&module).cloned());
        units
    }

    /// The like for a module that nothing can require, whose unit is then not kept.
    pub fn take(&mut self, module: ModuleId) -> Vec<Unit> {
        let mut units = self.include_requires(module, Phase::Run);
        units.extend(self.units.remove(&module));
        units
    }

    fn include_requires(&mut self, module: ModuleId, phase: Phase) -> Vec<Unit> {
        let requires = self.requires.get(&module).cloned().unwrap_or_default();
        requires.into_iter().flat_map(|required| self.include(required, phase)).collect()
    }
}
