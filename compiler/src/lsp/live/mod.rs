//! Live checks: when a file's checks run, and the process that runs them.
//!
//! At most one run is under way. A thread waits for its result, so the server never does.

mod checker;
mod findings;

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

pub use checker::run_checks;
use checker::{Job, Outcome};
use lsp_types::{Diagnostic, InlayHint};
use serde_json::Value as Json;
use tempfile::TempDir;

use super::ServerOptions;
use super::workspace::Workspace;

/// How long the typing has to pause before the checks run.
const PAUSE: Duration = Duration::from_millis(250);
const CHECK_TIMEOUT: Duration = Duration::from_secs(1);

/// A command that calls [`run_checks`] on its standard streams.
#[derive(Clone, Debug)]
pub struct Checker {
    pub program: PathBuf,
    pub arguments: &'static [&'static str],
}

pub struct Live {
    checker: Checker,
    is_on: bool,
    check_timeout: Duration,
    deliver: Arc<dyn Fn(Finished) + Send + Sync>,
    /// When each waiting document's turn comes.
    due: BTreeMap<PathBuf, Instant>,
    running: Option<Run>,
    runs_started: u64,
    /// The verdicts on each document's checks, if it has not changed since.
    marks: BTreeMap<PathBuf, Vec<InlayHint>>,
}

/// What came of a run, which may have been cancelled since.
pub struct Finished {
    number: u64,
    outcome: io::Result<Outcome>,
}

/// To drop it is to cancel it.
struct Run {
    number: u64,
    path: PathBuf,
    process: Child,
    /// Holds whatever the program writes.
    _scratch: TempDir,
}

impl Drop for Run {
    fn drop(&mut self) {
        // These fail only if it has already gone.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Live {
    pub fn new(
        options: &ServerOptions,
        deliver: impl Fn(Finished) + Send + Sync + 'static,
    ) -> Live {
        Live {
            checker: options.checker.clone(),
            is_on: options.live_checks,
            check_timeout: CHECK_TIMEOUT,
            deliver: Arc::new(deliver),
            due: BTreeMap::new(),
            running: None,
            runs_started: 0,
            marks: BTreeMap::new(),
        }
    }

    /// Takes those of the editor's settings that are there and make sense.
    pub fn configure(&mut self, settings: &Json) {
        let settings = settings.get("htdpc").unwrap_or(settings);
        self.is_on = settings["liveChecks"].as_bool().unwrap_or(self.is_on);
        if let Some(seconds) = settings["checkTimeout"].as_f64().filter(|&it| it > 0.0) {
            self.check_timeout = Duration::from_secs_f64(seconds.min(3600.0));
        }
    }

    pub fn marks(&self, path: &Path) -> &[InlayHint] {
        self.marks.get(path).map_or(&[], Vec::as_slice)
    }

    pub fn schedule(&mut self, path: PathBuf) {
        if self.is_on {
            self.due.insert(path, Instant::now() + PAUSE);
        }
    }

    pub fn cancel(&mut self, path: &Path) {
        self.due.remove(path);
        self.marks.remove(path);
        self.running.take_if(|run| run.path == path);
    }

    pub fn cancel_all(&mut self) {
        self.due.clear();
        self.running = None;
    }

    pub fn next_due(&self) -> Option<Instant> {
        self.due.values().min().copied().filter(|_| self.running.is_none())
    }

    pub fn start_due(&mut self, workspace: &mut Workspace) -> io::Result<()> {
        let is_due = |_: &PathBuf, due: &mut Instant| *due <= Instant::now();
        if self.running.is_none() {
            let due = self.due.extract_if(.., is_due).next();
            self.running = due.map(|(path, _)| self.start(path, workspace)).transpose()?;
        }
        Ok(())
    }

    fn start(&mut self, path: PathBuf, workspace: &mut Workspace) -> io::Result<Run> {
        let scratch = TempDir::with_prefix_in("htdpc-lsp-", std::env::temp_dir().canonicalize()?)?;
        let job = Job::new(&path, workspace, scratch.path(), self.check_timeout);
        let mut process = Command::new(&self.checker.program)
            .args(self.checker.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let (input, mut output) = pipes.expect("both streams are piped");
        self.runs_started += 1;
        let (number, deliver) = (self.runs_started, self.deliver.clone());
        let run = Run { number, path, process, _scratch: scratch };
        let converse = move || -> io::Result<Outcome> {
            serde_json::to_writer(io::BufWriter::new(input), &job)?;
            let mut reply = Vec::new();
            output.read_to_end(&mut reply)?;
            Ok(serde_json::from_slice(&reply)?)
        };
        thread::Builder::new().spawn(move || deliver(Finished { number, outcome: converse() }))?;
        Ok(run)
    }

    /// The document that a run was for, and what it found, unless it was cancelled.
    pub fn conclude(
        &mut self,
        finished: Finished,
        workspace: &mut Workspace,
    ) -> Option<(PathBuf, io::Result<Vec<Diagnostic>>)> {
        let path = self.running.take_if(|run| run.number == finished.number)?.path.clone();
        let analysis = workspace.analysis(&path);
        let found = finished.outcome.map(|outcome| {
            self.marks.insert(path.clone(), findings::marks(&analysis, &outcome));
            findings::diagnostics(&analysis, &outcome)
        });
        Some((path, found))
    }
}
