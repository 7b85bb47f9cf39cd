//! Mutation testing: which small faults in a program its own checks miss.
//!
//! The program is compiled once, with every fault in it and none switched on. Each child process
//! switches on one, and runs until a check fails. Where a child is no fork, it compiles it again.
#![expect(unsafe_code)]

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};
use std::{fs, io};

use htdpc_front::{Mutation, mutate};
use htdpc_runtime::data::diagnostic::{Diagnostic, Location, Phase, Renderer, Severity};
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::io::confinement::{Confinement, Secrets, Shared};
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FileId;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::findings::Mutant;
use htdpc_runtime::harness::record::{CheckRecord, Event, Fault, Record};
use htdpc_runtime::harness::{Exit, Sink};
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::load::{self, Disk};
use crate::run::{self, Instance};
use crate::{BatchOptions, LoadOptions, RunOptions, files};

/// A mutant is taken to loop once it has had this many times the original's time, and the margin.
const SLOWDOWN: u32 = 5;
const MARGIN: Duration = Duration::from_millis(40);

pub struct Mutator<'a, E> {
    pub load: &'a LoadOptions,
    pub run: &'a RunOptions,
    pub batch: &'a BatchOptions,
    pub style: Style,
    /// Makes one of the command's own errands of a mutant's.
    pub wrap: fn(Errand) -> E,
}

impl<E: Serialize> Mutator<'_, E> {
    /// Adds the mutants to the record of a program, unless that did not run to its end.
    ///
    /// # Safety
    /// As for [`grade`](crate::grade()).
    pub unsafe fn try_on(&self, path: &Path, record: &mut Record) {
        if record.error.is_some() {
            return;
        }
        // SAFETY: the caller vouches for the other threads.
        match unsafe { self.mutants_of(path, record) } {
            Ok(mutants) => {
                record.findings_mut().mutants = interrupt::check().ok().map(|()| mutants)
            }
            Err(error) => {
                let message = format!("cannot run the mutants: {error}");
                record.apply(Event::Stopped(Fault::trouble(Phase::Run, message)));
            }
        }
    }

    unsafe fn mutants_of(&self, path: &Path, record: &Record) -> io::Result<Vec<Mutant>> {
        // Every mutant draws the same random numbers as the original.
        let options = RunOptions { seed: self.run.seed.or(Some(0)), ..self.run.clone() };
        let (mut instance, mutations) = compile(path, self.load, &options)?;
        // A check that fails already can catch nothing, and may take all its time to say so.
        keep_passing(&mut instance, &record.checks);
        let bench = Bench::new(instance, path, self)?;

        let (started, mut original) = (Instant::now(), Record::default());
        // SAFETY: the caller vouches for the other threads.
        unsafe { bench.run(&[0], &options, |_, record| original = record) }?;
        if let Some(fault) = original.error.as_ref().filter(|_| interrupt::check().is_ok()) {
            return Err(io::Error::other(&*fault.message));
        }
        keep_passing(&mut bench.instance.borrow_mut(), &original.checks);
        let time = started.elapsed() * SLOWDOWN + MARGIN;
        let options = RunOptions { check_timeout: time, timeout: time, ..options };

        let renderer = Renderer::new(&bench.instance.borrow().runtime.tables.files, self.style);
        let (numbers, mut mutants) = (Vec::from_iter(1..=mutations.len()), Vec::new());
        let judge = |index: usize, record: Record| {
            // A unit test cannot be dropped, since it is not known until it runs.
            let failed_before = |place: &Location| {
                original.checks.iter().any(|it| !it.passed() && it.place == *place)
            };
            let mut failures = record.checks.iter().filter(|check| !check.passed());
            let caught = record.error.is_some() || failures.any(|it| !failed_before(&it.place));
            mutants.push(describe(&mutations[index], caught, &renderer));
        };
        // SAFETY: as above.
        unsafe { bench.run(&numbers, &options, judge) }?;
        mutants.sort_by_key(|mutant| (mutant.place.line, mutant.place.column));
        Ok(mutants)
    }
}

fn compile(
    path: &Path,
    loading: &LoadOptions,
    options: &RunOptions,
) -> io::Result<(Instance, Vec<Mutation>)> {
    let changed = || io::Error::other("the program has changed since it ran");
    let load = loading.for_front_end();
    let expanded = load::expand(Disk::default(), path, &load, Style::PLAIN, &mut |_| {});
    let (mut front, mut expansion) = expanded.ok_or_else(changed)?;
    let mutations = mutate(&mut expansion.units, &front.files()[FileId(0)].text);
    front.lower(expansion).map_err(|_| changed())?;
    Ok((Instance::new(front.finish(), options)?, mutations))
}

/// Drops the checks that `results` shows to have failed.
fn keep_passing(instance: &mut Instance, results: &[CheckRecord]) {
    let tables = &mut instance.runtime.tables;
    let renderer = Renderer::new(&tables.files, Style::PLAIN);
    let failed = Vec::from_iter(results.iter().filter(|it| !it.passed()).map(|it| &it.place));
    tables.checks.retain(|check| !failed.contains(&&renderer.place(check.span)));
}

fn describe(Mutation { span, change }: &Mutation, caught: bool, renderer: &Renderer) -> Mutant {
    let explain = || {
        let missed = Diagnostic::new(Phase::Run, *span, format!("no check fails if {change}"));
        renderer.render(Severity::Warning, &missed, &[])
    };
    let explanation = if caught { String::new() } else { explain() };
    Mutant { place: renderer.place(*span), change: change.clone(), caught, explanation }
}

/// A compiled program that has never run, of which each child gets a copy.
struct Bench<'a, E> {
    instance: RefCell<Instance>,
    path: &'a Path,
    /// A mutant may read any file, but whatever it writes goes here.
    scratch: TempDir,
    mutator: &'a Mutator<'a, E>,
}

impl<'a, E: Serialize> Bench<'a, E> {
    fn new(instance: Instance, path: &'a Path, mutator: &'a Mutator<E>) -> io::Result<Self> {
        let scratch = files::scratch_folder("htdpc-mutants-")?;
        Ok(Bench { instance: RefCell::new(instance), path, scratch, mutator })
    }

    unsafe fn run(
        &self,
        mutants: &[usize],
        options: &RunOptions,
        mut deliver: impl FnMut(usize, Record),
    ) -> io::Result<()> {
        let scratch = |index: usize| self.scratch.path().join(mutants[index].to_string());
        let errand = |index: usize| Errand {
            path: self.path.to_owned(),
            mutant: mutants[index],
            scratch: scratch(index),
            checks: self.instance.borrow().runtime.tables.checks.iter().map(|it| it.span).collect(),
            seed: options.seed,
            timeouts: [options.check_timeout, options.timeout],
        };
        let work = |index: usize, sink: Sink| {
            errand(index).test(&mut self.instance.borrow_mut(), options, sink)
        };
        let finish = |index, record: Record| {
            // Most write nothing, and so have no folder.
            let _ = fs::remove_dir_all(scratch(index));
            if let Some(fault) = record.error.as_ref().filter(|it| it.exit == Exit::TROUBLE) {
                return Err(io::Error::other(&*fault.message));
            }
            deliver(index, record);
            Ok(())
        };
        let Mutator { batch, wrap, .. } = self.mutator;
        // SAFETY: the caller vouches for the other threads.
        unsafe { batch.pool(options).run_apart(mutants, |it| wrap(errand(it)), work, finish) }
    }
}

/// One child's share of the work.
#[derive(Serialize, Deserialize)]
pub struct Errand {
    path: PathBuf,
    /// Zero is the original.
    mutant: usize,
    scratch: PathBuf,
    /// The checks that the original passes.
    checks: Vec<Span>,
    seed: Option<u64>,
    /// For a check, and for the file.
    timeouts: [Duration; 2],
}

impl Errand {
    /// For a child that is no fork, and so has only the command's options.
    pub fn run(&self, loading: &LoadOptions, options: &RunOptions, sink: Sink) {
        let [check_timeout, timeout] = self.timeouts;
        let options = RunOptions { seed: self.seed, check_timeout, timeout, ..options.clone() };
        match compile(&self.path, loading, &options) {
            Ok((mut instance, _)) => {
                instance.runtime.tables.checks.retain(|check| self.checks.contains(&check.span));
                self.test(&mut instance, &options, sink);
            }
            Err(error) => sink(Event::Stopped(Fault::trouble(Phase::Run, error.to_string()))),
        }
    }

    fn test(&self, instance: &mut Instance, options: &RunOptions, sink: Sink) {
        let file = files::locate(&self.path);
        let root = Vec::from_iter(file.ancestors().last().map(Path::to_owned));
        let shared = Rc::new(Shared { data: root, secrets: Secrets::default() });
        let rules = Confinement::new(file, self.scratch.clone(), shared);
        instance.runtime.files.confinement = Some(Rc::new(rules));
        instance.runtime.worlds.options.audience = Audience::Tester;
        instance.runtime.select_mutant(self.mutant);
        match self.mutant {
            0 => instance.test(options, Style::PLAIN, sink),
            _ => instance.test(options, Style::PLAIN, &mut run::until_failure(sink)),
        }
    }
}
