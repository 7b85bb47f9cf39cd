//! Runs the cases in `conformance/`, whose answers were recorded from Racket; see `README.md`.

mod judge;

use std::collections::BTreeMap;
use std::{env, fs};

use regex_lite::Regex;
use serde::Deserialize;

use crate::support::{Finished, Folder, Mode, assert_all, finish, repository};
use judge::Answer;

/// These run tens of millions of rounds, which is too many for a debug build of the interpreter,
/// and for any mode that collects at every safepoint.
const LONG_LOOPS: &str = "forms/tail-";

#[derive(Deserialize)]
struct Case {
    id: String,
    source: String,
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(default)]
    stdin: String,
    expect: Answer,
}

impl Case {
    fn folder(&self) -> Folder {
        let folder = Folder::empty();
        self.write(&folder, ".");
        folder
    }

    /// Writes its files in the subfolder `place`, and gives the path of the main one.
    fn write(&self, folder: &Folder, place: &str) -> String {
        self.files.iter().for_each(|(name, text)| folder.write(&format!("{place}/{name}"), text));
        let main = format!("{place}/main.rkt");
        folder.write(&main, &self.source);
        main
    }

    /// Judges the record on this line of what a command wrote.
    fn judge(&self, finished: &Finished, line: usize) -> Result<(), String> {
        let text = finished.stdout.lines().nth(line).unwrap_or_default();
        let record = serde_json::from_str(text)
            .map_err(|error| format!("no usable record ({error}): {finished:?}"))?;
        self.expect.compare(&record, self.source.starts_with("#lang racket"))
    }

    fn blame(&self, why: String) -> String {
        format!("{}: {why:.600}", self.id)
    }

    fn build_and_run(&self) -> Result<(), String> {
        let folder = self.folder();
        let built = folder.htdpc(&["build", "--tests", "main.rkt", "-o", "suite"]);
        let rejected = self.expect.is_rejection();
        if built.code != Some(rejected.into()) {
            return Err(format!("the build ended with {built:?}"));
        }
        if rejected {
            return Ok(());
        }
        let mut suite = folder.command(folder.path("suite"));
        self.judge(&finish(suite.args(["--format", "json"]), &self.stdin), 0)
    }
}

fn all_cases() -> Vec<Case> {
    let entries = fs::read_dir(repository("tests/conformance")).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "jsonl"));
    paths.sort();
    let text: String = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    serde_json::Deserializer::from_str(&text).into_iter().map(Result::unwrap).collect()
}

fn short_cases() -> Vec<Case> {
    let mut cases = all_cases();
    cases.retain(|case| !case.id.starts_with(LONG_LOOPS));
    cases
}

/// One case in `stride`, or else every case whose id matches `HTDPC_CASES`. Never the case that
/// `HTDPC_SKIPPED_CASE` names.
fn sample(mut cases: Vec<Case>, stride: usize) -> Vec<Case> {
    let skipped = env::var("HTDPC_SKIPPED_CASE").unwrap_or_default();
    cases.retain(|case| case.id != skipped);
    match env::var("HTDPC_CASES").map(|pattern| Regex::new(&pattern).unwrap()) {
        Ok(pattern) => cases.retain(|case| pattern.is_match(&case.id)),
        Err(_) => cases.retain(|case| scatter(&case.id).is_multiple_of(stride)),
    }
    cases
}

/// Most cases take less time than a debug build takes to start, so one command runs many. Only a
/// program that runs alone has an input.
fn test_all(cases: &[Case], mode: Mode) {
    const BATCH: usize = 100;
    let (quiet, readers): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.stdin.is_empty());
    assert_all(&Vec::from_iter(quiet.chunks(BATCH).chain(readers.chunks(1))), |batch| {
        let folder = Folder::empty();
        let write = |(at, case): (usize, &&Case)| case.write(&folder, &format!("{at:03}"));
        let paths = Vec::from_iter(batch.iter().enumerate().map(write));
        let finished = mode.test_files(&folder, &paths, &["--jobs", "1"], &batch[0].stdin);
        let complain =
            |(at, case): (usize, &&Case)| case.judge(&finished, at).err().map(|it| case.blame(it));
        let complaints = Vec::from_iter(batch.iter().enumerate().filter_map(complain));
        if complaints.is_empty() { Ok(()) } else { Err(complaints.join("\n")) }
    });
}

/// A hash of the id, so that adding a case does not change which of the others are in a sample.
fn scatter(id: &str) -> usize {
    id.bytes().fold(0, |hash, byte| (hash * 257 + usize::from(byte)) % 1_000_003)
}

#[test]
fn native() {
    test_all(&sample(all_cases(), 1), Mode::NATIVE);
}

#[test]
fn native_and_collecting_always() {
    test_all(&sample(short_cases(), 19), Mode::NATIVE.collecting_always());
}

#[test]
fn native_and_unoptimised() {
    test_all(&sample(all_cases(), 17), Mode::UNOPTIMISED);
}

/// A case gets a second try if it fails with `HTDPC_RETRIED_ERROR`, which is an emulator's own fault.
#[test]
fn built() {
    let hiccup = env::var("HTDPC_RETRIED_ERROR").ok();
    assert_all(&sample(all_cases(), 101), |case| {
        let outcome = case.build_and_run().or_else(|why| match &hiccup {
            Some(hiccup) if why.contains(hiccup) => case.build_and_run(),
            _ => Err(why),
        });
        outcome.map_err(|why| case.blame(why))
    });
}

#[test]
fn interpreted() {
    let cases = if cfg!(debug_assertions) { short_cases() } else { all_cases() };
    test_all(&sample(cases, 1), Mode::INTERPRETER);
}

#[test]
fn interpreted_and_collecting_always() {
    test_all(&sample(short_cases(), 29), Mode::INTERPRETER.collecting_always());
}
