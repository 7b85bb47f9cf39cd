//! Running a program on either engine. This is the one place where an engine is chosen.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use htdpc_front::core;
use htdpc_front::interpret::Interpreter;
use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::execution::engine;
use htdpc_runtime::harness::limits::{self, TimeLimits};
use htdpc_runtime::harness::record::{CheckStatus, Event, Fault, Record};
use htdpc_runtime::harness::{self, Sink};
use htdpc_runtime::{Runtime, Settings, platform};

use crate::codegen::Listing;
use crate::native::Native;
use crate::passes::Passes;
use crate::{Program, deep_stack, files};

/// What runs a program. The results are the same on each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Machine code, compiled in memory. Where the system forbids that, the interpreter stands in.
    #[default]
    Native,
    /// An interpreter, which starts sooner and runs more slowly.
    Interpreter,
}

/// How a program runs, and within what limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// What runs the program.
    pub engine: Engine,
    /// Memory for the heap and the stack together, in MiB. The default is 1,024.
    pub memory_mib: usize,
    /// Processor time for each check. The default is 10 seconds.
    pub check_timeout: Duration,
    /// Processor time for the whole program. The default is 60 seconds.
    pub timeout: Duration,
    /// Makes `random` give the same numbers on every run.
    pub seed: Option<u64>,
    pub(crate) passes: Passes,
    /// How many of the first checks have their full time, whatever came before them.
    pub(crate) assured_checks: usize,
}

impl Default for RunOptions {
    fn default() -> RunOptions {
        let TimeLimits { check, file } = TimeLimits::default();
        RunOptions {
            engine: Engine::default(),
            memory_mib: limits::TEST_MEMORY_MIB,
            check_timeout: check,
            timeout: file,
            seed: None,
            passes: Passes::default(),
            assured_checks: 0,
        }
    }
}

impl RunOptions {
    pub(crate) fn settings(&self) -> io::Result<Settings> {
        let mebibytes = limits::parse_mebibytes(&self.memory_mib.to_string())
            .map_err(|problem| io::Error::other(format!("the memory limit: {problem}")))?;
        Ok(Settings { seed: self.seed, ..limits::settings(mebibytes) })
    }

    pub(crate) fn time_limits(&self) -> TimeLimits {
        // Longer than any run, and short enough to add to the clock.
        const FOREVER: Duration = Duration::from_secs(1_000_000_000);
        TimeLimits { check: self.check_timeout.min(FOREVER), file: self.timeout.min(FOREVER) }
    }
}

/// Runs a program and then its checks, in this process. The record has what it printed, the verdict
/// on each check, and the error that stopped it, if one did.
///
/// The program has no input and no windows, but may use any file that this process may. For one
/// that you do not trust, see [`grade()`](crate::grade()).
///
/// The limits are kept by handlers for `SIGALRM` and `SIGSEGV`, which replace the process's own and
/// stay in place. For the same reason, calls on several threads take turns. A program's machine
/// code stays in memory until the process ends.
///
/// # Errors
/// The memory limit is out of range, or the machine cannot give the program what it needs to start.
///
/// # Example
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("area.rkt");
/// use htdpc::{CheckStatus, RunOptions};
///
/// let source = "#lang htdp/bsl
///     (define (area side) (* side side))
///     (check-expect (area 3) 9)
///     (check-expect (area 1) 2)
///     (area 12)";
/// std::fs::write(&path, source)?;
/// let program = htdpc::load(&path, &Default::default())?;
///
/// let record = htdpc::run(&program, &RunOptions::default())?;
/// assert_eq!(record.stdout, "144\n");
/// let statuses = record.checks.iter().map(|check| check.verdict.status);
/// assert!(statuses.eq([CheckStatus::Passed, CheckStatus::Failed]));
/// # Ok::<(), htdpc::Error>(())
/// ```
pub fn run(program: &Program, options: &RunOptions) -> io::Result<Record> {
    // A process has one deadline at a time.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    deep_stack::enter(|| {
        let mut record = Record::new(program.path().display().to_string());
        record.sources = program.sources().map(Into::into).collect();
        let sink = &mut |event| record.apply(event);
        let mut instance = Instance::new(program.expand(sink)?, options)?;
        instance.runtime.files.directory = files::folder_of(program.path()).to_owned();
        instance.runtime.ports.set_stdin(String::new());
        instance.test(options, Style::PLAIN, sink);
        Ok(record)
    })?
}

/// A program that is ready to run.
pub(crate) struct Instance {
    pub runtime: Runtime,
    pub engine: Box<dyn engine::Engine>,
}

impl Instance {
    pub fn new(program: core::Program, options: &RunOptions) -> io::Result<Instance> {
        let settings = options.settings()?;
        match options.engine {
            Engine::Native if platform::allows_generated_code() => {
                let dump = &mut String::new();
                let native = Native::compile(program, &options.passes, Listing::None, dump)?;
                #[allow(unsafe_code)]
                // SAFETY: no instance leaves this crate, which makes programs only with the front
                // end, and runs an engine only through the driver and with its own runtime.
                let (runtime, machine) = unsafe { native.into_machine(&settings) }?;
                Ok(Instance { runtime, engine: Box::new(machine) })
            }
            Engine::Native | Engine::Interpreter => {
                let engine = Box::new(Interpreter::new(&program));
                Ok(Instance { runtime: Runtime::new(program.tables, &settings)?, engine })
            }
        }
    }

    /// Runs the program and its checks under limits, with its output captured.
    pub fn test(&mut self, options: &RunOptions, style: Style, sink: Sink) {
        let (limits, assured) = (options.time_limits(), options.assured_checks);
        harness::test_fairly(&mut self.runtime, &mut *self.engine, limits, assured, style, sink);
        if !self.runtime.tables.counters.is_empty() {
            sink(Event::Covered(self.runtime.coverage()));
        }
    }
}

/// Tests a program, as the last thing that a child process does. `prepare` sees the runtime first.
pub(crate) fn test_in_child(
    program: core::Program,
    options: &RunOptions,
    prepare: impl FnOnce(&mut Runtime),
    style: Style,
    sink: Sink,
) {
    match Instance::new(program, options) {
        Ok(mut instance) => {
            prepare(&mut instance.runtime);
            instance.test(options, style, sink);
            // The child is about to end, which frees everything sooner.
            std::mem::forget(instance);
        }
        Err(error) => sink(Event::Stopped(Fault::trouble(Phase::Run, error.to_string()))),
    }
}

/// Passes events on, but ends this child process at the first check that does not pass.
pub(crate) fn until_failure(sink: Sink<'_>) -> impl FnMut(Event) {
    move |event| {
        let has_failed = matches!(&event, Event::Checked(it) if it.status != CheckStatus::Passed);
        sink(event);
        if has_failed {
            platform::exit_at_once(0);
        }
    }
}
