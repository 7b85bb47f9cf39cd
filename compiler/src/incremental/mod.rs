//! Native code for a program that goes on growing while it runs, as it does at the REPL.
//!
//! What is new is compiled as a whole program of its own, a *piece*, together with the earlier
//! functions that it reaches. So those are inlined and specialised as they would be under `run`,
//! and a definition that nothing has used yet costs nothing. All pieces share one heap, one set of
//! tables and one machine; `piece` says how they share variables.
//!
//! Whatever the compiler adds to the tables is added to the program's own, so that every number in
//! a piece stays good: constant `n` is in the heap's slot `n`, and a piece's other slots are held
//! by constants that nothing uses.

mod escape;
mod piece;

use std::io;

use htdpc_front::core::{Expr, Program};
use htdpc_runtime::data::tables::{Constant, EntryId, Id, Table};
use htdpc_runtime::execution::engine::{Engine, Stop};
use htdpc_runtime::execution::native::Machine;
use htdpc_runtime::memory::error::ErrorKind;
use htdpc_runtime::memory::value::Kind;
use htdpc_runtime::{Error, Runtime, Value, platform};

use crate::codegen::Listing;
use crate::native::{Arena, Native};
use crate::optimize::Unit;
use crate::passes::{Pass, Passes};
use piece::{Globals, Piece};

/// Address space for the code of all the pieces, each of which takes at least a page.
const ARENA_BYTES: usize = 1 << 30;

pub struct Incremental {
    arena: Arena,
    machine: Machine,
    globals: Globals,
    steps_taken: usize,
    /// The machine's entry for each of the program's that has been compiled.
    entries: Table<EntryId, EntryId>,
}

/// The engine, while it has its program at hand.
pub struct Running<'a> {
    pub engine: &'a mut Incremental,
    pub program: &'a mut Program,
}

impl Incremental {
    /// There is none where the system has no executable memory to give. `runtime` must be fresh, and
    /// the only one that the engine is used with.
    pub fn new(runtime: &mut Runtime) -> Option<Incremental> {
        let arena = platform::allows_generated_code().then(|| Arena::new(ARENA_BYTES))?.ok()?;
        let machine = Machine::empty(runtime).ok()?;
        let (globals, steps_taken, entries) = Default::default();
        Some(Incremental { arena, machine, globals, steps_taken, entries })
    }
}

impl Running<'_> {
    /// Compiles and loads a piece, and gives the machine's entries for its actions.
    fn load(&mut self, runtime: &mut Runtime, piece: &mut Piece) -> Result<Vec<EntryId>, Stop> {
        self.try_to_load(runtime, piece).map_err(|cause| {
            Error::of_kind(ErrorKind::Machine, format!("cannot load the code: {cause}")).into()
        })
    }

    fn try_to_load(
        &mut self,
        runtime: &mut Runtime,
        piece: &mut Piece,
    ) -> io::Result<Vec<EntryId>> {
        let (Incremental { arena, machine, globals, .. }, tables) =
            (&mut *self.engine, &mut self.program.tables);
        let Some(program) = piece.program.take() else { return Ok(Vec::new()) };
        runtime.tables.catch_up(tables);
        runtime.load_constants();
        for cell in globals.take_new_cells() {
            // A literal box could not be changed.
            let mutable = runtime.heap.object(Kind::Box, 0, &[Value::UNDEFINED]);
            runtime.heap.slots()[cell.index()] = mutable.value();
        }
        // A later piece may tie a list in a cycle, and give it to this one's code.
        let passes = Passes { disabled: vec![Pass::TrustLists], ..Passes::default() };
        let unit = Unit::with_symbols(program, runtime.symbols.clone())?;
        let native = Native::compile_unit(
            Default::default(),
            unit,
            &passes,
            Listing::None,
            &mut String::new(),
        );

        let (compiled, image) = native.additions();
        tables.catch_up(compiled);
        let first_slot = tables.constants.len();
        image.slots.iter().for_each(|_| _ = tables.constants.push(Constant::Undefined));
        for site in &image.inlined_sites {
            tables.sites.push(tables.sites[site.original]);
        }
        runtime.tables.catch_up(tables);
        runtime.load_constants();
        #[expect(unsafe_code)]
        // SAFETY: the piece is made from the front end's program, and compiled with the tables and
        // the symbols of this runtime, which has just gained its slots and its sites.
        unsafe {
            native.join(arena, machine, runtime, first_slot, &piece.top_level_functions)
        }
    }

    /// Compiles the entries that are new. They may count on what the top level has defined by now.
    fn compile_entries(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        let new: Vec<Expr> = self.program.entries.values()[self.engine.entries.len()..].to_vec();
        let count = new.len();
        let mut piece = Piece::of_entries(self.program, &mut self.engine.globals, new);
        let mut entries = self.load(runtime, &mut piece)?;
        let own = entries.split_off(entries.len() - count);
        self.perform(runtime, &piece, &entries)?;
        own.into_iter().for_each(|entry| _ = self.engine.entries.push(entry));
        Ok(())
    }

    fn perform(
        &mut self,
        runtime: &mut Runtime,
        piece: &Piece,
        entries: &[EntryId],
    ) -> Result<(), Stop> {
        let Incremental { machine, globals, .. } = self.engine;
        for (action, &entry) in piece.actions.iter().zip(entries) {
            if let Err(stop) = machine.evaluate(runtime, entry) {
                globals.withdraw_from(action.step);
                return Err(stop);
            }
            globals.note_done(action);
        }
        Ok(())
    }
}

impl Engine for Running<'_> {
    /// Runs only the steps that are new.
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        let first = std::mem::replace(&mut self.engine.steps_taken, self.program.steps.len());
        let mut piece = Piece::of_steps(self.program, &mut self.engine.globals, first);
        let entries = self.load(runtime, &mut piece);
        let entries = entries.inspect_err(|_| self.engine.globals.withdraw_from(first))?;
        self.perform(runtime, &piece, &entries)
    }

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop> {
        if entry.index() >= self.engine.entries.len() {
            self.compile_entries(runtime)?;
        }
        self.engine.machine.evaluate(runtime, self.engine.entries[entry])
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        self.engine.machine.call(runtime, function, arguments)
    }
}
