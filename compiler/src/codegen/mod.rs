//! From flow graphs to machine code, through Cranelift.
//!
//! The earlier passes have made every decision, so this is a plain translation, and Cranelift's own
//! optimiser is off. The one thing settled here is where each variable lives; see `locations`.
//! Code refers to nothing but other code: it finds all else through the pinned register, so the
//! same bytes serve in memory and in an object file.

mod branches;
mod calls;
mod doubles;
mod epilogues;
mod handover;
mod locations;
mod numbers;
mod nursery;
mod objects;
mod primitives;
mod translate;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, ModuleReloc};
use htdpc_runtime::data::tables::Table;
use htdpc_runtime::execution::native::{Code, CodeId, Safepoint};

use crate::flow::{Function, Program, Slots};
use crate::passes::is_verifying;
use crate::target::Target;
use calls::{Passing, is_exit};
use translate::Frame;

/// Below this many blocks, a second thread costs more than it saves.
const BLOCKS_PER_THREAD: usize = 40;

static IS_CROWDED: AtomicBool = AtomicBool::new(false);

/// One function of machine code.
pub struct Compiled {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Calls of other functions, whose `FuncId`s are their `CodeId`s.
    pub relocations: Vec<ModuleReloc>,
    pub code: Code,
    pub listing: String,
}

/// What text to keep for each function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    None,
    Clif,
    Assembly,
}

pub fn target(register_allocator: &str) -> OwnedTargetIsa {
    isa(Target::default(), register_allocator)
}

/// A processor with only the features that every one of its kind has. So no return address is
/// signed, and the collector may swap one.
pub(crate) fn isa(target: Target, register_allocator: &str) -> OwnedTargetIsa {
    let mut flags = settings::builder();
    let verify = if is_verifying() { "true" } else { "false" };
    // Windows grows a stack a page at a time, so a large frame must touch each of its pages.
    let probe = if target.is_windows() { "true" } else { "false" };
    for (name, value) in [
        ("regalloc_algorithm", register_allocator),
        ("enable_verifier", verify),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_probestack", probe),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }
    let isa = isa::lookup_by_name(target.triple()).expect("Cranelift has every target's back end");
    isa.finish(settings::Flags::new(flags)).expect("the settings are consistent")
}

pub fn generate(program: &Program, listing: Listing) -> Table<CodeId, Compiled> {
    generate_for(Target::default(), program, listing)
}

/// Compiles every function, on several threads if there is enough to do.
pub(crate) fn generate_for(
    target: Target,
    program: &Program,
    listing: Listing,
) -> Table<CodeId, Compiled> {
    let size = |code: &CodeId| program.functions[*code].blocks.len();
    let mut queue: Vec<CodeId> = program.functions.ids().collect();
    queue.sort_by_key(|code| std::cmp::Reverse(size(code)));
    let wanted = queue.iter().map(size).sum::<usize>() / BLOCKS_PER_THREAD;
    let threads = if wanted > 1 { wanted.min(cores()) } else { 1 };
    let mut is_general = program.functions.map(|_| false);
    let generals = program.functions.values().iter().filter_map(|function| function.general);
    generals.for_each(|code| is_general[code] = true);
    let next = AtomicUsize::new(0);
    let work = || {
        let mut generator = Generator::new(target, listing);
        let codes = std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)));
        let compile = |&code| {
            let passing = if is_general[code] { Passing::InMemory } else { Passing::InRegisters };
            (code, generator.compile(code, &program.functions[code], passing, &program.slots))
        };
        codes.map(compile).collect::<Vec<_>>()
    };
    let mut done = thread::scope(|scope| {
        // If a thread cannot be had, the others do its share.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut done = work();
        done.extend(
            helpers.into_iter().flat_map(|helper| helper.join().expect("no helper panics")),
        );
        done
    });
    done.sort_unstable_by_key(|&(code, _)| code);
    done.into_iter().map(|(_, compiled)| compiled).collect()
}

/// For a child process whose siblings keep the other cores busy.
pub(crate) fn keep_to_one_thread() {
    IS_CROWDED.store(true, Ordering::Relaxed);
}

fn cores() -> usize {
    if IS_CROWDED.load(Ordering::Relaxed) {
        return 1;
    }
    thread::available_parallelism().map_or(1, usize::from)
}

struct Generator {
    careful: OwnedTargetIsa,
    quick: OwnedTargetIsa,
    context: Context,
    builder: FunctionBuilderContext,
    listing: Listing,
}

impl Generator {
    fn new(target: Target, listing: Listing) -> Generator {
        let (careful, quick) = (isa(target, "backtracking"), isa(target, "single_pass"));
        Generator {
            careful,
            quick,
            context: Context::new(),
            builder: FunctionBuilderContext::new(),
            listing,
        }
    }

    fn compile(
        &mut self,
        id: CodeId,
        function: &Function,
        passing: Passing,
        slots: &Slots,
    ) -> Compiled {
        let Generator { context, builder, listing, .. } = self;
        let isa = if function.is_fast { &*self.careful } else { &*self.quick };
        context.clear();
        let frame = translate::translate(
            function,
            passing,
            slots,
            &mut context.func,
            builder,
            isa.frontend_config(),
        );
        let clif = (*listing == Listing::Clif).then(|| context.func.to_string());
        context.set_disasm(*listing == Listing::Assembly);
        if let Err(error) = context.compile(isa, &mut ControlPlane::default()) {
            panic!("Cranelift refused the code of {}: {error:?}", function.name);
        }
        let mut compiled = context.take_compiled_code().expect("it has just been compiled");
        let relocation =
            |at| ModuleReloc::from_mach_reloc(at, &context.func, FuncId::from_u32(id.0));
        let (size, safepoints) = (compiled.buffer.total_size(), safepoints(&compiled, &frame));
        let mut bytes = compiled.code_buffer().to_vec();
        if isa.name() == "x64" {
            let exits = compiled.buffer.get_srclocs_sorted().iter().filter(|at| is_exit(at.loc));
            epilogues::trim(&mut bytes, exits.map(|at| at.start as usize..at.end as usize));
        }
        Compiled {
            name: function.name.clone(),
            bytes,
            relocations: compiled.buffer.relocs().iter().map(relocation).collect(),
            code: Code { size, site: function.site, safepoints },
            listing: clif.or(compiled.vcode.take()).unwrap_or_default(),
        }
    }
}

/// Finds each call's return address. A call's source location is its index in `frame.calls`.
fn safepoints(compiled: &CompiledCode, frame: &Frame) -> Vec<Safepoint> {
    let buffer = &compiled.buffer;
    let layout = buffer.frame_layout().expect("frame pointers are on");
    let area = layout.frame_to_fp_offset - layout.stackslots[frame.spill_area].offset;
    let locations = buffer.get_srclocs_sorted();
    let located = buffer.call_sites().filter_map(|call| {
        let location = locations.get(locations.partition_point(|at| at.end < call.ret_addr))?;
        let is_ours =
            location.start < call.ret_addr && !location.loc.is_default() && !is_exit(location.loc);
        let (site, roots) = &frame.calls[is_ours.then_some(location.loc.bits() as usize)?];
        let roots = roots.iter().map(|&offset| area - offset).collect();
        Some(Safepoint { offset: call.ret_addr, site: *site, roots })
    });
    located.collect()
}
