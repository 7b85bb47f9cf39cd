//! The instructor's suite: what its checks are worth, the order that they run in, and the score.

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase, Renderer, Severity};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Check, FileId, Tables};
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::planned_checks;
use htdpc_runtime::harness::record::{
    CheckRecord, CheckStatus, Event, Fault, Grade, Marks, Record, Tally, Verdict,
};

use super::comments;
use super::course_file::CourseFile;
use super::unit_tests::{self, UnitTest};
use crate::Error;

pub struct Suite {
    file: CourseFile,
    checks: Vec<SuiteCheck>,
    /// The indices of the checks, in the order that they run. The visible ones go first, so that
    /// nothing they show can depend on the others. Unit tests run where they stand, and are left out.
    order: Vec<usize>,
    warnings: Vec<String>,
}

/// What the front end makes of a suite that is joined to an empty submission.
pub struct LoadedSuite {
    pub file: CourseFile,
    pub tables: Tables,
    pub joint: Joint,
    pub unit_tests: Vec<UnitTest>,
}

#[derive(Clone, Debug)]
pub struct SuiteCheck {
    pub marks: Marks,
    /// The check as it is written.
    pub text: String,
    unrun: CheckRecord,
}

impl SuiteCheck {
    fn is_unit_test(&self) -> bool {
        self.unrun.marks.is_some()
    }
}

/// Where the submission's part of a program ends and the suite's begins.
#[derive(Clone, Copy)]
pub struct Joint {
    /// The suite's file.
    pub file: FileId,
    /// How many checks come before the suite's.
    pub checks: usize,
}

impl Suite {
    pub fn new(loaded: LoadedSuite, style: Style) -> Result<Suite, Error> {
        let LoadedSuite { file, tables, joint, unit_tests } = loaded;
        let renderer = Renderer::new(&tables.files, style);
        let mistake = |error| Error::Source(vec![Fault::new(&renderer, &error)]);
        let mut written = tables.checks.clone();
        written.retain(|check| check.span.file == joint.file);
        if written.is_empty() && unit_tests.is_empty() {
            let message = format!("{} has no checks", file.path.display());
            return Err(mistake(Diagnostic::new(Phase::Syntax, None, message)));
        }

        let text = &tables.files[joint.file].text;
        let unit = |UnitTest { form, span }| {
            (span, CheckRecord::of_unit_test(&form, renderer.place(span), Verdict::default()))
        };
        let planned =
            written.iter().map(|check| check.span).zip(planned_checks(&renderer, &written));
        let mut all = Vec::from_iter(planned.chain(unit_tests.into_iter().map(unit)));
        all.sort_by_key(|(span, _)| span.start);
        let (spans, planned): (Vec<Span>, Vec<_>) = all.into_iter().unzip();
        let comments = comments::read(joint.file, text, &spans).map_err(mistake)?;
        let warn = |span| {
            let stray = Diagnostic::new(Phase::Syntax, span, "this comment is not above a check");
            renderer.render(Severity::Warning, &stray, &[])
        };
        let warnings = comments.strays.into_iter().map(warn).collect();
        let describe = |((unrun, marks), span): (_, Span)| {
            let text = text[span.start as usize..span.end as usize].to_owned();
            SuiteCheck { marks, text, unrun }
        };
        let checks: Vec<_> =
            planned.into_iter().zip(comments.marks).zip(spans).map(describe).collect();

        let mut order: Vec<_> =
            (0..checks.len()).filter(|&at| !checks[at].is_unit_test()).collect();
        order.sort_by_key(|&index| checks[index].marks.visibility as u8);
        Ok(Suite { file, checks, order, warnings })
    }

    pub fn file(&self) -> &CourseFile {
        &self.file
    }

    pub fn checks(&self) -> &[SuiteCheck] {
        &self.checks
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Puts the suite's checks first, so that the student's own can cost them nothing.
    pub fn arrange(&self, checks: &mut Vec<Check>, joint: Joint) {
        let mut added = checks.split_off(joint.checks);
        added.retain(|check| check.span.file == joint.file);
        let position = |index| self.checks[..index].iter().filter(|it| !it.is_unit_test()).count();
        checks.splice(..0, self.order.iter().map(|&index| added[position(index)].clone()));
    }

    /// Leaves the suite's checks in a record, in their own order, and counts the student's apart.
    pub fn score(&self, record: &mut Record) {
        let mut ran = std::mem::take(&mut record.checks);
        let others = ran.split_off(ran.len().min(self.order.len())).into_iter();
        let (results, own): (Vec<_>, Vec<_>) =
            others.partition(|it| it.place.file == self.checks[0].unrun.place.file);
        // This tells the record their forms, even if they did not run.
        let tests = self.checks.iter().filter(|it| it.is_unit_test());
        record.apply(Event::Planned(tests.map(|it| it.unrun.clone()).collect()));
        // One with marks is a unit test, which may have run at the top level.
        if own.iter().any(|it| it.marks.is_none() && it.verdict.status != CheckStatus::NotRun) {
            // The suite had finished, so only the student's own checks were cut short.
            record.error = None;
        }
        let unrun = |check: &SuiteCheck| CheckRecord {
            marks: Some(check.marks.clone()),
            ..check.unrun.clone()
        };
        record.checks = self.checks.iter().map(unrun).collect();
        for (check, &index) in ran.into_iter().zip(&self.order) {
            record.checks[index].verdict = check.verdict;
        }
        for (check, _) in
            record.checks.iter_mut().zip(&self.checks).filter(|it| it.1.is_unit_test())
        {
            check.verdict = unit_tests::verdict(check, &results);
        }
        record.grade = Some(Grade {
            score: total(record.checks.iter().map(CheckRecord::score)),
            max_score: total(self.checks.iter().map(|check| check.marks.points)),
            own_checks: Tally::of(&own),
        });
    }
}

/// Rounded, so that three tenths of a point make 0.3.
pub fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, it| sum + it) * 1e6).round() / 1e6
}
