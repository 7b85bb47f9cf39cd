//! The stepper: a program's evaluation in the book's substitution model.
//!
//! The stepper evaluates nothing itself. `instrument` makes the main file report as it enters and
//! leaves each expression, the interpreter runs that, and `reduce` follows the reports by rewriting
//! a copy of the program's text. So values, errors and the order of evaluation are those of `run`,
//! and a library function such as `map` can call back into a function that is being stepped.
//!
//! ```text
//! (+ 1 (f 2))     report               step
//!                 enter (f 2)
//!                 f begins, with 2     (+ 1 «(f 2)»)    →  (+ 1 «(* 2 2)»)
//!                 leave, with 4        (+ 1 «(* 2 2)»)  →  (+ 1 «4»)
//!                 leave, with 5        «(+ 1 4)»        →  «5»
//! ```

mod drive;
mod history;
mod instrument;
mod layout;
mod reduce;
mod report;
mod scene;
mod sexp;
mod term;
mod value;
mod verbatim;

use std::io;
use std::ops::ControlFlow;
use std::time::Duration;

pub use history::{Goal, History, Search};
use htdpc_front::interpret::Interpreter;
use htdpc_front::{Frontend, Level};
use htdpc_runtime::Runtime;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::harness::limits;
pub use report::{Format, Report, text};
pub use scene::{Outcome, Scene, Step};

use crate::{Program, files};

/// The limits within which a program is stepped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StepOptions {
    /// Memory for the program's heap and stack together, in MiB.
    pub memory_mib: usize,
    /// Time for one step, which may be a long call of a library function.
    pub step_timeout: Duration,
    /// Makes `random` give the same numbers on every run.
    pub seed: Option<u64>,
}

impl Default for StepOptions {
    fn default() -> StepOptions {
        let step_timeout = limits::TimeLimits::default().check;
        StepOptions { memory_mib: limits::TEST_MEMORY_MIB, step_timeout, seed: None }
    }
}

/// Receives the steps. The program waits for it, so an endless one costs only what is looked at.
pub trait Viewer {
    /// Comes before the first step, with the text that the steps' line numbers refer to.
    fn begin(&mut self, source: &SourceFile) -> ControlFlow<()>;

    fn show(&mut self, step: Step) -> ControlFlow<()>;
}

/// Steps the main file's top level and then its checks, until they end or the viewer has seen
/// enough. This recurses on the shape of the program, so it needs a deep stack.
///
/// # Errors
/// The program's level has no substitution model, or the machine cannot start it.
pub fn step<V: Viewer + 'static>(
    program: &Program,
    options: &StepOptions,
    mut viewer: V,
) -> io::Result<V> {
    check_level(program.language())?;
    let (mut front, mut expansion) = program.resolve()?;
    let main = expansion.units.last_mut().expect("a sound program has a main file");
    let source = front.files()[main.file].clone();
    let script = instrument::unit(main, &source.text);
    front.lower(expansion).expect("a loaded program has no errors");
    let (mut runtime, interpreter) = prepare(front, options)?;
    runtime.files.directory = files::folder_of(program.path()).to_owned();
    if viewer.begin(&source).is_break() {
        return Ok(viewer);
    }
    Ok(drive::run(&mut runtime, interpreter, script, options.step_timeout, viewer))
}

fn check_level(language: Language) -> io::Result<()> {
    if language <= Language::IntermediateWithLambda {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "the stepper goes up to Intermediate Student with Lambda, but this program is in {}, \
         where assignment breaks the substitution model",
        Level::of(language).title
    )))
}

fn prepare(front: Frontend, options: &StepOptions) -> io::Result<(Runtime, Interpreter)> {
    let run = crate::RunOptions {
        memory_mib: options.memory_mib,
        seed: options.seed,
        ..Default::default()
    };
    let program = front.finish();
    let interpreter = Interpreter::new(&program);
    let mut runtime = Runtime::new(program.tables, &run.settings()?)?;
    runtime.ports.set_stdin(String::new());
    runtime.ports.capture(limits::OUTPUT_BYTES);
    Ok((runtime, interpreter))
}
