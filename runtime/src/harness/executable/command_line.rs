//! The command line of a built executable. It reads its few options by hand, to stay small.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use crate::data::diagnostic::Phase;
use crate::data::interrupt;
use crate::data::io::worlds::{self, Audience, WorldOptions};
use crate::data::tables::{FileId, Tables};
use crate::execution::engine::Engine;
use crate::harness::child;
use crate::harness::exit::{Exit, report_panics};
use crate::harness::isolate::Pool;
use crate::harness::limits::{self, TimeLimits};
use crate::harness::record::{Event, Fault, Sink};
use crate::harness::report::{Format, Publisher, publish};
use crate::harness::session::{self, Scope};
use crate::{Runtime, Settings, platform};

/// Runs the program as `htdpc run` would, or with [`Scope::WithChecks`] as `htdpc test` would.
/// `arguments` leaves out the executable's own name.
///
/// # Safety
/// The checks run in a child, so this is as for [`Pool::run_apart`].
pub unsafe fn run_command_line(
    tables: Tables,
    scope: Scope,
    arguments: impl IntoIterator<Item = OsString>,
    make_engine: impl Fn(&mut Runtime) -> io::Result<Box<dyn Engine>>,
) -> Exit {
    report_panics();
    platform::survive_closed_pipes();
    let arguments = arguments.into_iter().map(|argument| argument.to_string_lossy().into_owned());
    Exit::from_outcome(Options::parse(scope, arguments).and_then(|options| match scope {
        _ if options.help => publish(&usage(&tables, scope)).map(|()| Exit::SUCCESS),
        Scope::TopLevel => run(tables, &options, &make_engine),
        // SAFETY: the caller vouches for the other threads.
        Scope::WithChecks => unsafe { test(&tables, &options, &make_engine) },
    }))
}

type MakeEngine<'a> = &'a dyn Fn(&mut Runtime) -> io::Result<Box<dyn Engine>>;

fn start(
    tables: Tables,
    options: &Options,
    make_engine: MakeEngine,
) -> io::Result<(Runtime, Box<dyn Engine>)> {
    let memory =
        options.memory.unwrap_or_else(|| limits::fit_address_space(options.default_memory));
    let settings = Settings { seed: options.seed, ..limits::settings(memory) };
    let mut runtime = Runtime::new(tables, &settings)?;
    runtime.worlds.options = options.worlds.clone();
    runtime.save_images_in(options.images.as_deref());
    let engine = make_engine(&mut runtime)?;
    Ok((runtime, engine))
}

fn run(tables: Tables, options: &Options, make_engine: MakeEngine) -> io::Result<Exit> {
    let (mut runtime, mut engine) = start(tables, options, make_engine)?;
    let exit = session::run(&mut runtime, &mut *engine, Scope::TopLevel);
    // The process is about to end, which frees everything sooner.
    std::mem::forget((runtime, engine));
    Ok(exit)
}

unsafe fn test(tables: &Tables, options: &Options, make_engine: MakeEngine) -> io::Result<Exit> {
    let work = |style, sink: Sink| {
        sink(Event::Identified { language: tables.language, assumed: false });
        match start(tables.clone(), options, make_engine) {
            Ok((mut runtime, mut engine)) => {
                session::test(&mut runtime, &mut *engine, options.limits, style, sink);
            }
            Err(error) => sink(Event::Stopped(Fault::trouble(Phase::Run, error.to_string()))),
        }
    };
    child::run_errand(work);
    let style = options.format.style();
    interrupt::catch_ctrl_c();
    interrupt::catch_termination();
    let pool = Pool { jobs: 1, time_limit: options.limits.file, share_input: true };
    Publisher::run(options.format.report(1), |publisher| {
        let deliver = |_, record| publisher.add(&record);
        // SAFETY: as in `run_command_line`.
        unsafe {
            pool.run_apart(&[main_file(tables)], |_| style, |_, sink| work(style, sink), deliver)
        }
    })
}

fn main_file(tables: &Tables) -> &str {
    &tables.files[FileId(0)].name
}

struct Options {
    help: bool,
    format: Format,
    limits: TimeLimits,
    memory: Option<usize>,
    default_memory: usize,
    seed: Option<u64>,
    worlds: WorldOptions,
    images: Option<PathBuf>,
}

impl Options {
    fn parse(scope: Scope, mut arguments: impl Iterator<Item = String>) -> io::Result<Options> {
        let (default_memory, audience) = match scope {
            Scope::TopLevel => (limits::RUN_MEMORY_MIB, Audience::Desktop),
            Scope::WithChecks => (limits::TEST_MEMORY_MIB, Audience::Tester),
        };
        let (limits, worlds) =
            (TimeLimits::default(), WorldOptions { audience, ..Default::default() });
        let mut options = Options {
            help: false,
            seed: None,
            format: Format::Human,
            limits,
            memory: None,
            default_memory,
            worlds,
            images: None,
        };
        while let Some(argument) = arguments.next() {
            let (name, attached) = argument.split_once('=').unzip();
            let name = name.unwrap_or(&argument);
            let value = || {
                let value = attached.map(str::to_owned).or_else(|| arguments.next());
                value.ok_or_else(|| "expected a value".to_owned())
            };
            let complain = |problem| io::Error::other(format!("{name}: {problem}; see --help"));
            options.set(scope, name, value).map_err(complain)?;
        }
        Ok(options)
    }

    fn set(
        &mut self,
        scope: Scope,
        name: &str,
        value: impl FnOnce() -> Result<String, String>,
    ) -> Result<(), String> {
        match (name, scope) {
            ("--help" | "-h", _) => self.help = true,
            ("--memory", _) => self.memory = Some(limits::parse_mebibytes(&value()?)?),
            ("--seed", _) => {
                self.seed = Some(value()?.parse().or(Err("expected a natural number"))?)
            }
            ("--headless", Scope::TopLevel) => self.worlds.audience = Audience::Terminal,
            ("--headless", Scope::WithChecks) => {}
            ("--events", _) => self.worlds.script = Some(worlds::read_script(value()?.as_ref())?),
            ("--record", _) => self.worlds.record = Some(worlds::parse_recording_path(&value()?)?),
            ("--listen", _) => {
                self.worlds.listen = Some(value()?.parse().or(Err("expected an IP address"))?);
            }
            ("--images", _) => self.images = Some(value()?.into()),
            ("--format", Scope::WithChecks) => {
                self.format =
                    Format::named(&value()?).ok_or("expected human, json, junit or tap")?;
            }
            ("--timeout", Scope::WithChecks) => {
                self.limits.file = limits::parse_seconds(&value()?)?
            }
            ("--check-timeout", Scope::WithChecks) => {
                self.limits.check = limits::parse_seconds(&value()?)?;
            }
            _ => return Err("there is no such option".to_owned()),
        }
        Ok(())
    }
}

fn usage(tables: &Tables, scope: Scope) -> String {
    let file = main_file(tables);
    let own = match scope {
        Scope::TopLevel => format!(
            "Runs {file}, as compiled by htdpc.\n\nOptions:
  --memory MIB             Memory for the heap and the stack together [default: 2048]"
        ),
        Scope::WithChecks => format!(
            "Runs {file} and its checks, as compiled by htdpc.\n\nOptions:
  --format FORMAT          human, json, junit or tap [default: human]
  --check-timeout SECONDS  Time for each check [default: 10]
  --timeout SECONDS        Time for the whole program [default: 60]
  --memory MIB             Memory for the heap and the stack together [default: 1024]"
        ),
    };
    format!(
        "{own}
  --images DIR             Save the images that are printed or fail a check, as PNG files
  -h, --help               Print help\n{WORLD_USAGE}"
    )
}

const WORLD_USAGE: &str = "
World programs:
  --headless               Open no window, and run on a virtual clock
  --events FILE            Play a script of timed key and mouse events
  --record FILE.gif        Save the first world's animation
  --seed N                 Make `random` give the same numbers on every run
  --listen ADDRESS         Where a universe listens [default: 127.0.0.1]
";
