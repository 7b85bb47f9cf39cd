//! The back end as a whole: from a program in the core language to code in memory, to a section
//! for an executable, or to the bytes of an object file.

mod memory;
mod object;

pub(crate) use memory::Arena;
pub(crate) mod section;

use std::io;

use cranelift_module::{FuncId, Linkage, Module, ModuleRelocTarget};
use htdpc_front::core::Program;
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{Table, Tables};
use htdpc_runtime::execution::native::{CodeId, Image};

use crate::codegen::{self, Compiled, Listing};
use crate::flow;
use crate::optimize::{self, Unit};
use crate::passes::Passes;
use crate::target::Target;

/// A cache line's worth would be no faster, and closures need only that code addresses be even.
const FUNCTION_ALIGNMENT: u64 = 16;

/// A compiled program, not yet placed anywhere.
pub struct Native {
    target: Target,
    tables: Tables,
    image: Image,
    functions: Table<CodeId, Compiled>,
    primitives: Vec<&'static Primitive>,
}

/// The program after the passes over the core language. What `passes` asks to see goes in `dump`.
pub fn optimized(program: Program, passes: &Passes, dump: &mut String) -> io::Result<Unit> {
    let mut unit = Unit::new(program)?;
    optimize::optimize(&mut unit, passes, dump);
    Ok(unit)
}

impl Native {
    pub fn compile(
        program: Program,
        passes: &Passes,
        listing: Listing,
        dump: &mut String,
    ) -> io::Result<Native> {
        Native::compile_for(Target::default(), program, passes, listing, dump)
    }

    /// Code for another target than the host must not be loaded.
    pub(crate) fn compile_for(
        target: Target,
        program: Program,
        passes: &Passes,
        listing: Listing,
        dump: &mut String,
    ) -> io::Result<Native> {
        Ok(Native::compile_unit(target, Unit::new(program)?, passes, listing, dump))
    }

    pub(crate) fn compile_unit(
        target: Target,
        mut unit: Unit,
        passes: &Passes,
        listing: Listing,
        dump: &mut String,
    ) -> Native {
        optimize::optimize(&mut unit, passes, dump);
        let program = flow::compile(&unit, passes, dump);
        let functions = codegen::generate_for(target, &program, listing);
        let image = Image {
            code: functions.map(|function| function.code.clone()),
            slots: program.slots.further,
            top_level: program.top_level,
            entries: program.entries,
            inlined_sites: unit.sites.into_table(),
        };
        Native {
            target,
            tables: unit.runtime.tables,
            image,
            functions,
            primitives: program.slots.primitives,
        }
    }

    /// The program's tables as the compiler has extended them, and what else the code needs.
    pub(crate) fn additions(&self) -> (&Tables, &Image) {
        (&self.tables, &self.image)
    }

    /// The text that [`Listing`] asked for.
    pub fn listing(&self) -> String {
        let section = |(id, function): (CodeId, &Compiled)| {
            format!(";;; u0:{}, {}\n{}\n", id.0, function.name, function.listing)
        };
        self.functions.iter().map(section).collect()
    }

    /// Whether an executable needs the image and window code.
    pub fn uses_graphics(&self) -> bool {
        let graphics = || htdpc_graphics::GROUPS.iter().flat_map(|group| group.iter());
        self.primitives.iter().any(|primitive| graphics().any(|other| other == primitive))
    }

    /// The linker's names of the primitives that the program uses.
    pub(crate) fn imports(&self) -> impl Iterator<Item = &'static str> {
        self.primitives.iter().map(|primitive| primitive.symbol)
    }

    /// A function's name for `perf` and `gdb`. The number keeps it apart from others.
    fn symbol(&self, id: CodeId) -> String {
        format!("{}.{}", self.functions[id].name.replace(char::is_control, "?"), id.0)
    }

    /// Gives a module the code. The functions' `FuncId`s count from `first`, as their `CodeId`s do from 0.
    fn define_in(&self, module: &mut impl Module, first: u32) -> io::Result<()> {
        let signature = module.make_signature();
        for id in self.functions.ids() {
            let declared = match first {
                0 => module.declare_function(&self.symbol(id), Linkage::Local, &signature),
                _ => module.declare_anonymous_function(&signature),
            };
            let declared = declared.map_err(io::Error::other)?;
            assert_eq!(
                declared.as_u32(),
                first + id.0,
                "the calls in the code rely on this numbering"
            );
        }
        for (id, function) in self.functions.iter() {
            let (id, mut relocations) =
                (FuncId::from_u32(first + id.0), function.relocations.clone());
            for relocation in &mut relocations {
                if let ModuleRelocTarget::User { index, .. } = &mut relocation.name {
                    *index += first;
                }
            }
            let defined =
                module.define_function_bytes(id, FUNCTION_ALIGNMENT, &function.bytes, &relocations);
            defined.map_err(io::Error::other)?;
        }
        Ok(())
    }
}
