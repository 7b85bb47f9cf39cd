//! What every submission is held to: the instructor's files and options, found to be in order.

use std::io;
use std::path::PathBuf;

use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Exit;
use htdpc_runtime::harness::record::{
    CheckRecord, CheckStatus, Event, Fault, Grade, Record, Tally,
};
use htdpc_runtime::harness::report::Report;

use super::class::Class;
use super::report::Scheme;
use super::solutions::Solutions;
use super::suite::{self, Suite};
use super::trial::Trial;
use super::{Format, GradeOptions, examples, front_end};
use crate::Error;

pub struct Assignment<'a> {
    pub(super) options: &'a GradeOptions,
    pub(super) suite: Option<Suite>,
    pub(super) solutions: Solutions,
}

impl Assignment<'_> {
    /// `style` is that of the errors and warnings about the instructor's files.
    pub fn load(options: &GradeOptions, style: Style) -> Result<Assignment<'_>, Error> {
        let load = |path| Suite::new(front_end::load_suite(path, options, style)?, style);
        let suite = options.suite.as_deref().map(load).transpose()?;
        let solutions = Solutions::load(options, style)?;
        if suite.is_none() && solutions.correct.is_empty() {
            return Err(io::Error::other("there is neither a suite nor a correct solution").into());
        }
        options.rules.vet(front_end::builtin_names)?;
        // A limit that is out of range would otherwise be booked to every student.
        options.run.settings()?;
        Ok(Assignment { options, suite, solutions })
    }

    pub fn warnings(&self) -> &[String] {
        self.suite.as_ref().map_or(&[], Suite::warnings)
    }

    /// The canonical paths of the instructor's files.
    pub(super) fn secrets(&self) -> Vec<PathBuf> {
        let files = self.suite.iter().map(Suite::file).chain(self.solutions.all());
        files.flat_map(|file| file.sources.clone()).collect()
    }

    pub fn find_class(&self, paths: &[PathBuf]) -> io::Result<Class> {
        Class::find(paths, self.options, &self.secrets())
    }

    pub(super) fn scheme(&self) -> Scheme {
        Scheme {
            checks: self.suite.iter().flat_map(Suite::checks).cloned().collect(),
            names_students: self.options.layout.is_some(),
            has_examples: !self.solutions.correct.is_empty(),
        }
    }

    /// A report on `records` records.
    pub fn report(&self, format: Format, records: usize, style: Style) -> Box<dyn Report> {
        format.report(&self.scheme(), records, style)
    }

    /// The runs that each submission gets. The first makes its record.
    pub(super) fn trials(&self) -> Vec<Trial<'_>> {
        let own = (self.suite.is_none() || self.options.explain_own_checks).then_some(Trial::Own);
        let correct = self.solutions.correct.iter().map(Trial::Correct);
        let faulty = self.solutions.faulty.iter().map(Trial::Faulty);
        self.suite.iter().map(Trial::Suite).chain(own).chain(correct).chain(faulty).collect()
    }

    /// A submission's one record, from that of each of its [`trials`](Self::trials).
    pub(super) fn mark(&self, mut results: Vec<(Trial, Record)>) -> Record {
        let own = results.iter().find(|(trial, _)| matches!(trial, Trial::Own));
        // After an error at the top level, that error says it all.
        let own = own
            .iter()
            .filter(|(_, it)| it.checks.iter().any(|it| it.verdict.status != CheckStatus::NotRun));
        let failures = own.flat_map(|(_, record)| &record.checks).filter(|check| !check.passed());
        let own_failures = failures.map(explain).collect();

        let (_, mut record) = results.remove(0);
        match &self.suite {
            Some(suite) => suite.score(&mut record),
            None => {
                let own_checks = Tally::of(&std::mem::take(&mut record.checks));
                record.grade = Some(Grade { own_checks, ..Grade::default() });
            }
        }
        let mut grade = record.grade.unwrap_or_default();
        let points = self.options.points_per_fault;
        let worth = self.solutions.faulty.len() as f64 * points;
        grade.max_score = suite::total([grade.max_score, worth].into_iter());

        let blameless = excuse(&record).or_else(|| {
            let graded = results.iter().filter_map(|(trial, it)| Some((trial.solution()?, it)));
            graded.into_iter().find_map(|(file, it)| excuse(it).or(examples::breakdown(file, it)))
        });
        if blameless.is_some() {
            (record.error, record.grade) = (blameless, None);
            record.findings_mut().unscored_out_of = Some(grade.max_score);
            return record;
        }
        let examples =
            (!self.solutions.correct.is_empty()).then(|| examples::judge(&results, points));
        let earned = examples.as_ref().map_or(0.0, |examples| examples.score());
        record.grade =
            Some(Grade { score: suite::total([grade.score, earned].into_iter()), ..grade });
        let findings = record.findings_mut();
        (findings.examples, findings.own_failures) = (examples, own_failures);
        record
    }

    /// The record of a student who handed in nothing that can be graded.
    pub fn record_of_absence(&self) -> Record {
        let message = match &self.options.name {
            Some(name) => format!("the submission has no file named {}", name.display()),
            None => "the submission has no file in a teaching language".to_owned(),
        };
        let mut record = Record::default();
        record.apply(Event::Stopped(Fault::without_place(Phase::Read, message)));
        self.mark(self.trials().into_iter().map(|trial| (trial, record.clone())).collect())
    }
}

/// What stopped a run, if that was the machine, htdpc or the instructor.
fn excuse(record: &Record) -> Option<Fault> {
    let fault = record.error.as_ref()?;
    if record.findings().interrupted && interrupt::check().is_ok() {
        return Some(Fault::trouble(Phase::Run, "the process was suspended"));
    }
    (fault.exit == Exit::TROUBLE || record.findings().interrupted).then(|| fault.clone())
}

fn explain(check: &CheckRecord) -> String {
    match &*check.verdict.explanation {
        "" => format!("The check at {} did not run.\n", check.place),
        explanation => explanation.to_owned(),
    }
}
