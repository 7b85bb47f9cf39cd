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
        let folder = Folder::with_main(&self.source);
        self.files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn judge(&self, finished: &Finished) -> Result<(), String> {
        let record = serde_json::from_str(&finished.stdout)
            .map_err(|error| format!("no usable record ({error}): {finished:?}"))?;
        self.expect.compare(&record, self.source.starts_with("#lang racket"))
    }

    fn test(&self, mode: Mode) -> Result<(), String> {
        self.judge(&mode.test(&self.folder(), &[], &self.stdin))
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
        self.judge(&finish(suite.args(["--format", "json"]), &self.stdin))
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

/// Runs one case in `stride`, or else every case whose id matches `HTDPC_CASES`.
fn run_sample(
    mut cases: Vec<Case>,
    stride: usize,
    run: impl Fn(&Case) -> Result<(), String> + Sync,
) {
    match env::var("HTDPC_CASES").map(|pattern| Regex::new(&pattern).unwrap()) {
        Ok(pattern) => cases.retain(|case| pattern.is_match(&case.id)),
        Err(_) => cases.retain(|case| scatter(&case.id).is_multiple_of(stride)),
    }
    assert_all(&cases, |case| run(case).map_err(|why| format!("{}: {why:.600}", case.id)));
}

/// A hash of the id, so that adding a case does not change which of the others are in a sample.
fn scatter(id: &str) -> usize {
    id.bytes().fold(0, |hash, byte| (hash * 257 + usize::from(byte)) % 1_000_003)
}

#[test]
fn native() {
    run_sample(all_cases(), 1, |case| case.test(Mode::NATIVE));
}

#[test]
fn native_and_collecting_always() {
    run_sample(short_cases(), 19, |case| case.test(Mode::NATIVE.collecting_always()));
}

#[test]
fn native_and_unoptimised() {
    run_sample(all_cases(), 17, |case| case.test(Mode::UNOPTIMISED));
}

#[test]
fn built() {
    run_sample(all_cases(), 101, Case::build_and_run);
}

#[test]
fn interpreted() {
    let cases = if cfg!(debug_assertions) { short_cases() } else { all_cases() };
    run_sample(cases, 1, |case| case.test(Mode::INTERPRETER));
}

#[test]
fn interpreted_and_collecting_always() {
    run_sample(short_cases(), 29, |case| case.test(Mode::INTERPRETER.collecting_always()));
}
