//! The other end of a live run: a process that tests one program, confined as under `grade`.

use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use htdpc_front::Entry;
use htdpc_runtime::data::coverage::Counter;
use htdpc_runtime::data::io::confinement::{Confinement, Secrets, Shared};
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::isolate::Pool;
use htdpc_runtime::harness::record::{CheckRecord, Fault, Record, Violation};
use htdpc_runtime::{Runtime, platform};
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
    let job: Job = serde_json::from_reader(BufReader::new(input))?;
    let reply = deep_stack::enter(move || {
        // This process keeps the time, so a program ends even if the server has gone.
        let pool = Pool { jobs: 1, time_limit: job.run_options().timeout, share_input: false };
        let mut reply = Vec::new();
        let keep = |_, record| Ok(serde_json::to_writer(&mut reply, &Outcome::of(record))?);
        // SAFETY: the caller vouches for the other threads, and this one owns the job.
        unsafe { pool.run_forked(&[job.path.display()], |_, sink| job.run(sink), keep) }?;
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
            scratch: scratch.join("written"),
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

    fn run(&self, sink: Sink) {
        platform::limit_file_size(LARGEST_FILE);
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
        let Some(front) = load::compile_with(view, &self.path, &options, Style::PLAIN, sink) else {
            return;
        };
        let data = self.library_path.iter().filter_map(|it| it.canonicalize().ok()).collect();
        let shared = Rc::new(Shared { data, secrets: Secrets::default() });
        let rules = Confinement::new(self.path.clone(), self.scratch.clone(), shared);
        let confine = |runtime: &mut Runtime| {
            runtime.files.confinement = Some(Rc::new(rules));
            runtime.worlds.options.audience = Audience::Tester;
        };
        run::test_in_child(front.finish(), &self.run_options(), confine, Style::PLAIN, sink);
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
