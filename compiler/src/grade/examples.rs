//! Judging a student's checks by their runs against the solutions.
//!
//! Only statuses and the places of the student's checks leave those runs. A message, a value or
//! anything printed could hold a solution's text.

use std::collections::BTreeSet;

use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::harness::findings::Examples;
use htdpc_runtime::harness::record::{CheckRecord, CheckStatus, Fault, Record};

use super::course_file::CourseFile;
use super::trial::Trial;

pub fn judge(results: &[(Trial, Record)], points_each: f64) -> Examples {
    let correct = results.iter().filter_map(|(trial, record)| match trial {
        Trial::Correct(solution) => Some(problems(solution, record)),
        _ => None,
    });
    let problems: BTreeSet<_> = correct.flatten().collect();
    let valid = problems.is_empty();
    let problems = problems.into_iter().map(|(_, text)| text).collect();
    let mut examples = Examples { valid, problems, points_each, ..Examples::default() };
    for (trial, record) in results {
        let Trial::Faulty(solution) = trial else { continue };
        let is_caught = valid && !self::problems(solution, record).is_empty();
        let names = if is_caught { &mut examples.caught } else { &mut examples.missed };
        names.push(solution.path.file_name().unwrap_or_default().to_string_lossy().into_owned());
    }
    examples
}

/// What keeps a solution from passing, each with its line, in words for a correct one.
fn problems(solution: &CourseFile, record: &Record) -> Vec<(usize, String)> {
    // A solution may have unit tests of its own.
    let is_students = |check: &CheckRecord| *check.place.file != *solution.path.to_string_lossy();
    let failed = record.checks.iter().filter(|check| !check.passed() && is_students(check));
    let describe = |CheckRecord { place, .. }: &CheckRecord| {
        (place.line, format!("A correct solution does not pass the check at {place}."))
    };
    let stopped = (record.error.iter())
        .map(|_| (0, "An error or a limit stops the file's checks.".to_owned()));
    stopped.chain(failed.map(describe)).collect()
}

/// The instructor's fault, if a solution stopped before any check began. The student's top level
/// cannot do that, except by using up the time.
pub fn breakdown(solution: &CourseFile, record: &Record) -> Option<Fault> {
    let (fault, path) = (record.error.as_ref()?, solution.path.to_string_lossy());
    let began = record.checks.iter().any(|check| check.verdict.status != CheckStatus::NotRun);
    let is_inside = fault.place.as_ref().is_some_and(|place| *place.file == *path);
    let message = format!("the top level of {path} fails; try it with `htdpc test`");
    (!began && (fault.phase == Phase::Run || is_inside))
        .then(|| Fault::trouble(Phase::Run, message))
}
