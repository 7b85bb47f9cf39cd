//! Native code against the interpreter, on random programs: the same output, the same errors and
//! the same places for them.
//!
//! `HTDPC_PROGRAMS` sets how many programs run, and `HTDPC_SEED` the seed of the first.

mod generate;
mod shrink;

use std::env;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value as Json;

use crate::support::{Folder, Mode, assert_all};

const NATIVE_MODES: [Mode; 3] = [Mode::UNOPTIMISED, Mode::NATIVE, Mode::NATIVE.collecting_always()];

/// What a teaching level cannot get at by itself.
const CONTROL: &str = "#lang racket/base
(provide with-handlers raise exn? exn-message let/ec dynamic-wind make-parameter parameterize)";

fn folder_with(source: impl AsRef<[u8]>) -> Folder {
    Folder::with_main(source).with("control.rkt", CONTROL)
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// The record, or else whatever came instead.
fn observe(folder: &Folder, mode: Mode, check_timeout: &str) -> Json {
    let finished = mode.test(folder, &["--check-timeout", check_timeout], "");
    serde_json::from_str(&finished.stdout).unwrap_or_else(|_| format!("{finished:?}").into())
}

/// What the interpreter does, unless it meets a limit, which native code need not meet.
fn reference(folder: &Folder) -> Option<Json> {
    let record = observe(folder, Mode::INTERPRETER, "1");
    let limited = record["error"]["phase"] == "limit" || count_checks(&record, "limit") > 0;
    (!limited).then_some(record)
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
        [record["error"].clone()].into_iter().chain(checks).chain(lines).collect()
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
    let folder = folder_with(source);
    difference(&reference(&folder)?, &observe(&folder, mode, "30"))
}

/// Shrinking is slow, so only the first failure gets its program shown.
fn complaint(seed: u64, source: String, mode: Mode, difference: String) -> String {
    static SHRINK: Once = Once::new();
    let mut text = format!("HTDPC_SEED={seed}, {mode:?}:\n{difference}");
    SHRINK.call_once(|| {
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
    assert_all(&seeds, |&seed| {
        let source = generate::program(seed);
        let folder = folder_with(&source);
        let Some(expected) = reference(&folder) else {
            skipped.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        };
        if !expected.is_object()
            || expected["error"].is_object() && expected["error"]["phase"] != "run"
        {
            return Err(format!("HTDPC_SEED={seed} does not run: {expected}\n{source}"));
        }
        completed.fetch_add(count_checks(&expected, "passed"), Ordering::Relaxed);
        failed.fetch_add(count_checks(&expected, "error"), Ordering::Relaxed);
        NATIVE_MODES.into_iter().try_for_each(|mode| {
            let difference = difference(&expected, &observe(&folder, mode, "30"));
            difference.map_or(Ok(()), |found| Err(complaint(seed, source.clone(), mode, found)))
        })
    });
    let [skipped, completed, failed] = [skipped, completed, failed].map(AtomicUsize::into_inner);
    println!(
        "{completed} checks ran to their end, {failed} met an error; {skipped} programs ran too long"
    );
    // Agreement means little unless most of the code runs.
    assert!(seeds.len() < 20 || completed > 2 * failed && skipped < seeds.len() / 4);
}
