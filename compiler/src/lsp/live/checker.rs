//! The other end of a live run: a process that tests one program, confined as under `grade`.

use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use htdpc_front::{Entry, Frontend};
use htdpc_runtime::Runtime;
use htdpc_runtime::data::coverage::Counter;
use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::io::confinement::{Confinement, Secrets, Shared};
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::isolate::Pool;
use htdpc_runtime::harness::record::{CheckRecord, Event, Fault, Record, Violation};
use htdpc_runtime::harness::{Sink, child};
use htdpc_runtime::platform::{self, Wall};
use serde::{Deserialize, Serialize};

use crate::lsp::analysis::{Draft, MAIN, Overlay, View};
use crate::lsp::text::Text;
use crate::lsp::uri;
use crate::lsp::workspace::Workspace;
use crate::{LoadOptions, RunOptions, deep_stack, load, run};

const MEMORY_MIB: usize = 512;
const LARGEST_FILE: u64 = 16 << 20;
/// The whole file has the time of this many checks.
const CHECKS_PER_FILE: u32 = 10;

#[derive(Serialize, Deserialize)]
pub struct Job {
    path: PathBuf,
    /// The files of the program that the editor has open.
    drafts: Vec<(PathBuf, String)>,
    language: Option<Language>,
    library_path: Vec<PathBuf>,
    scratch: PathBuf,
    check_timeout: Duration,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub error: Option<Fault>,
    pub checks: Vec<CheckRecord>,
    pub violations: Vec<Violation>,
    /// Those of the main file.
    pub counters: Vec<Counter>,
}

/// Reads a job from `input`, runs it, and writes what came of it to `output`.
///
/// # Errors
/// The job cannot be read, a process cannot be started, or `output` cannot be written to.
///
/// # Safety
/// It forks, so every other thread must be idle.
#[expect(unsafe_code)]
pub unsafe fn run_checks(input: impl Read, mut output: impl Write) -> io::Result<()> {
    // SAFETY: this is called only in a fresh child.
    child::run_errand(|job: Job, sink| unsafe { job.run(sink) });
    let job: Job = serde_json::from_reader(BufReader::new(input))?;
    let reply = deep_stack::enter(move || {
        // This process keeps the time, so a program ends even if the server has gone.
        let pool = Pool { jobs: 1, time_limit: job.run_options().timeout, share_input: false };
        let mut reply = Vec::new();
        let keep = |_, record| Ok(serde_json::to_writer(&mut reply, &Outcome::of(record))?);
        // SAFETY: the pool calls this in a fresh child.
        let work = |_, sink: Sink| unsafe { job.run(sink) };
        // SAFETY: the caller vouches for the other threads, and this one owns the job.
        unsafe { pool.run_apart(&[job.path.display()], |_| &job, work, keep) }?;
        io::Result::Ok(reply)
    })??;
    output.write_all(&reply)?;
    output.flush()
}

impl Job {
    pub fn new(path: &Path, workspace: &mut Workspace, scratch: &Path, timeout: Duration) -> Job {
        let analysis = workspace.analysis(path);
        let drafts = workspace.overlay().0.iter().filter(|it| analysis.sources.contains(it.0));
        let LoadOptions { language, library_path } = workspace.options.clone();
        Job {
            path: path.to_owned(),
            drafts: drafts.map(|(path, it)| (path.clone(), it.text.as_str().to_owned())).collect(),
            language,
            library_path,
            scratch: scratch.to_owned(),
            check_timeout: timeout,
        }
    }

    fn run_options(&self) -> RunOptions {
        RunOptions {
            memory_mib: MEMORY_MIB,
            check_timeout: self.check_timeout,
            timeout: self.check_timeout * CHECKS_PER_FILE,
            ..RunOptions::default()
        }
    }

    /// # Safety
    /// As for [`Job::confine`].
    #[expect(unsafe_code)]
    unsafe fn run(&self, sink: Sink) {
        let Some(front) = self.compile(sink) else { return };
        // SAFETY: the caller vouches for the process, and compiling leaves no file open.
        let rules = match unsafe { self.confine() } {
            Ok(rules) => rules,
            Err(error) => {
                let message = format!("cannot confine the program: {error}");
                return sink(Event::Stopped(Fault::trouble(Phase::Run, message)));
            }
        };
        let prepare = |runtime: &mut Runtime| {
            runtime.files.confinement = Some(Rc::new(rules));
            runtime.worlds.options.audience = Audience::Tester;
        };
        run::test_in_child(front.finish(), &self.run_options(), prepare, Style::PLAIN, sink);
    }

    /// It sees the same files as the server's own analysis, wherever they are.
    fn compile(&self, sink: Sink) -> Option<Frontend> {
        let drafts = self.drafts.iter().map(|(path, text)| {
            (
                path.clone(),
                Draft { uri: uri::from_path(path), text: Rc::new(Text::new(text.clone())) },
            )
        });
        let view = View::new(Overlay(drafts.collect()));
        let loading =
            LoadOptions { language: self.language, library_path: self.library_path.clone() };
        let options =
            htdpc_front::Options { coverage: true, entry: Entry::Test, ..loading.for_front_end() };
        load::compile_with(view, &self.path, &options, Style::PLAIN, sink)
    }

    /// Raises the kernel's wall, and gives the rules that htdpc itself keeps within that.
    ///
    /// # Safety
    /// The process must be a pool's child with one thread, and must use no file that it had open.
    #[expect(unsafe_code)]
    unsafe fn confine(&self) -> io::Result<Confinement> {
        let data = self.library_path.iter().filter_map(|it| it.canonicalize().ok()).collect();
        let shared = Rc::new(Shared { data, secrets: Secrets::default() });
        let rules = Confinement::new(self.path.clone(), self.scratch.join("written"), shared);
        let fonts = htdpc_graphics::text::font_folders();
        let readable = rules.readable().chain(fonts.iter().map(PathBuf::as_path));
        let pipe = child::pipe().expect("this is a child process");
        platform::limit_file_size(LARGEST_FILE);
        // SAFETY: the caller vouches for the process.
        unsafe { Wall::prepare()?.raise(readable.filter(|it| it.exists()), &self.scratch, pipe) }?;
        Ok(rules)
    }
}

impl Outcome {
    fn of(record: Record) -> Outcome {
        let counters = record.coverage.into_iter().flat_map(|file| file.counters);
        Outcome {
            error: record.error,
            checks: record.checks,
            violations: record.signature_violations,
            counters: counters.filter(|counter| counter.span.file == MAIN).collect(),
        }
    }
}
