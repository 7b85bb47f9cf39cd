//! Native code against the interpreter, on random programs: the same output, the same errors and
//! the same places for them.
//!
//! `HTDPC_PROGRAMS` sets how many programs run, and `HTDPC_SEED` the seed of the first.

mod generate;
mod shrink;

use std::collections::HashMap;
use std::env;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value as Json;

use crate::support::{Folder, Mode, assert_all};

/// The most programs that one command runs.
const BATCH: usize = 200;
/// How many programs of each batch also run in the slow modes.
const SAMPLE: usize = 12;
const MODES: [(Mode, usize); 3] = [
    (Mode::NATIVE, BATCH),
    (Mode::UNOPTIMISED, SAMPLE),
    (Mode::NATIVE.collecting_always(), SAMPLE),
];

/// What a teaching level cannot get at by itself.
const CONTROL: &str = "#lang racket/base
(provide with-handlers raise exn? exn-message let/ec dynamic-wind make-parameter parameterize)";

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Programs in a folder, each in a file that is named for its seed.
struct Batch(Folder);

impl Batch {
    fn of(programs: impl IntoIterator<Item = (u64, String)>) -> Batch {
        let folder = Folder::empty().with("control.rkt", CONTROL);
        programs.into_iter().for_each(|(seed, source)| folder.write(&file(seed), source));
        Batch(folder)
    }

    /// The record of each program, or else whatever came instead.
    fn observe(&self, seeds: &[u64], mode: Mode, check_timeout: &str) -> Vec<Json> {
        let files = Vec::from_iter(seeds.iter().copied().map(file));
        let options = ["--jobs", "1", "--check-timeout", check_timeout];
        let finished = mode.test_files(&self.0, &files, &options, "");
        let records = finished.stdout.lines().filter_map(|line| serde_json::from_str(line).ok());
        let mut records: HashMap<_, _> =
            records.map(|record: Json| (record["file"].clone(), record)).collect();
        let trouble = || format!("exit code {:?}: {}", finished.code, finished.stderr).into();
        files.into_iter().map(|it| records.remove(&it.into()).unwrap_or_else(trouble)).collect()
    }

    /// What the interpreter does, with those programs that meet no limit. Native code need not meet one.
    fn references(&self, seeds: &[u64]) -> (Vec<u64>, Vec<Json>) {
        let is_limited =
            |it: &Json| it["error"]["phase"] == "limit" || count_checks(it, "limit") > 0;
        let records = self.observe(seeds, Mode::INTERPRETER, "1");
        seeds.iter().copied().zip(records).filter(|(_, record)| !is_limited(record)).unzip()
    }
}

fn file(seed: u64) -> String {
    format!("{seed}.rkt")
}

fn count_checks(record: &Json, status: &str) -> usize {
    let checks = record["checks"].as_array().into_iter().flatten();
    checks.filter(|check| check["status"] == status).count()
}

/// The first thing in two records that differs.
fn difference(expected: &Json, found: &Json) -> Option<String> {
    let parts = |record: &Json| -> Vec<Json> {
        let checks = record["checks"].as_array().into_iter().flatten().cloned();
        let lines = record["stdout"].as_str().unwrap_or_default().lines().map(Json::from);
        let violations = record["signature_violations"].as_array().into_iter().flatten().cloned();
        [record["error"].clone()].into_iter().chain(checks).chain(lines).chain(violations).collect()
    };
    if expected == found {
        return None;
    }
    let first = parts(expected).into_iter().zip(parts(found)).find(|(left, right)| left != right);
    let (expected, found) =
        first.filter(|_| found.is_object()).unwrap_or_else(|| (expected.clone(), found.clone()));
    Some(format!("  interpreter: {expected}\n  native:      {found}"))
}

fn disagreement(source: &str, mode: Mode) -> Option<String> {
    let batch = Batch::of([(0, source.to_owned())]);
    difference(batch.references(&[0]).1.first()?, &batch.observe(&[0], mode, "30")[0])
}

/// Shrinking is slow, so only the first failure gets its program shown.
fn complaint(seed: u64, mode: Mode, difference: String) -> String {
    static SHRINK: Once = Once::new();
    let mut text = format!("HTDPC_SEED={seed}, {mode:?}:\n{difference}");
    SHRINK.call_once(|| {
        let source = generate::program(seed);
        println!("{text}\n{source}");
        let smaller = shrink::shrink(source, |source| disagreement(source, mode).is_some());
        let difference = disagreement(&smaller, mode).unwrap_or_default();
        text += &format!("\nwhich shrinks to\n{smaller}\n{difference}");
    });
    text
}

#[test]
fn native_code_agrees_with_the_interpreter() {
    let first = setting("HTDPC_SEED", 0);
    let seeds: Vec<u64> = (first..first + setting("HTDPC_PROGRAMS", 24)).collect();
    let [skipped, completed, failed] = [0; 3].map(AtomicUsize::new);
    let batches = Vec::from_iter(seeds.chunks(seeds.len().div_ceil(2).min(BATCH)));
    assert_all(&batches, |&all| {
        let batch = Batch::of(all.iter().map(|&seed| (seed, generate::program(seed))));
        let (seeds, references) = batch.references(all);
        skipped.fetch_add(all.len() - seeds.len(), Ordering::Relaxed);
        for (&seed, expected) in seeds.iter().zip(&references) {
            if !expected.is_object()
                || expected["error"].is_object() && expected["error"]["phase"] != "run"
            {
                let source = generate::program(seed);
                return Err(format!("HTDPC_SEED={seed} does not run: {expected}\n{source}"));
            }
            completed.fetch_add(count_checks(expected, "passed"), Ordering::Relaxed);
            failed.fetch_add(count_checks(expected, "error"), Ordering::Relaxed);
        }
        let mut complaints = Vec::new();
        for (mode, most) in MODES {
            let records = batch.observe(&seeds[..most.min(seeds.len())], mode, "30");
            for ((&seed, expected), found) in seeds.iter().zip(&references).zip(&records) {
                complaints.extend(difference(expected, found).map(|it| complaint(seed, mode, it)));
            }
        }
        if complaints.is_empty() { Ok(()) } else { Err(complaints.join("\n")) }
    });
    let [skipped, completed, failed] = [skipped, completed, failed].map(AtomicUsize::into_inner);
    println!(
        "{completed} checks ran to their end, {failed} met an error; {skipped} programs ran too long"
    );
    // Agreement means little unless most of the code runs.
    assert!(seeds.len() < 20 || completed > 2 * failed && skipped < seeds.len() / 4);
}
