//! What happened to one file. A run is a stream of [`Event`]s and a [`Record`] is their sum, so a
//! run that is cut short at any moment still leaves a true record.

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::exit::Exit;
use super::findings::{Amendment, Findings};
use crate::data::coverage::FileCounts;
use crate::data::diagnostic::{Diagnostic, Location, Phase, Renderer};
use crate::data::tables::{CheckForm, Language, Table};
use crate::data::terminal::Style;

/// Receives the events of a run.
pub type Sink<'a> = &'a mut dyn FnMut(Event);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Event {
    /// The compiler read this file, or tried to.
    Opened(PathBuf),
    /// The main file is in this language, which was assumed if the file names none.
    Identified {
        language: Language,
        assumed: bool,
    },
    /// The program is about to run, and has these checks. Unit tests are not known until they
    /// have run, so they come in further events of this kind, with their verdicts.
    Planned(Vec<CheckRecord>),
    Printed(String),
    /// The check with this index has begun.
    Started(usize),
    /// The check that began last has ended.
    Checked(Verdict),
    Violated(Violation),
    Covered(Vec<FileCounts>),
    /// The file cannot go on. The first of these is the record's error. After a read or syntax
    /// error, the compiler sends one for each other that it found, in any order.
    Stopped(Fault),
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub file: String,
    pub language: Option<Language>,
    pub language_assumed: bool,
    pub sources: Vec<PathBuf>,
    pub stdout: String,
    pub stdout_truncated: bool,
    pub error: Option<Fault>,
    pub checks: Vec<CheckRecord>,
    pub signature_violations: Vec<Violation>,
    pub coverage: Vec<FileCounts>,
    /// Set by `grade`, whose `checks` are the suite's.
    pub grade: Option<Grade>,
    running: Option<usize>,
    /// The read and syntax errors besides `error`.
    other_errors: Vec<Fault>,
    /// The forms of the unit tests, which a [`CheckForm`] cannot name.
    unit_forms: FxHashMap<Location, String>,
    findings: Findings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    Error,
}

/// Why a file did not run to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fault {
    pub phase: Phase,
    pub message: String,
    pub place: Option<Location>,
    /// The whole story, rendered for people.
    pub explanation: String,
    /// Who is to blame: the program, or the machine.
    pub exit: Exit,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CheckRecord {
    pub form: CheckForm,
    pub place: Location,
    pub verdict: Verdict,
    pub marks: Option<Marks>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Verdict {
    pub status: CheckStatus,
    pub message: Option<String>,
    pub actual: Option<String>,
    pub expected: Option<String>,
    /// Where the error arose, if there was one.
    pub error_place: Option<Location>,
    /// The whole story, rendered for people. A check that passed or did not run has none.
    pub explanation: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CheckStatus {
    Passed,
    Failed,
    Error,
    Limit,
    #[default]
    NotRun,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Violation {
    pub place: Location,
    pub message: String,
    pub explanation: String,
}

/// What an instructor's suite says about one of its checks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub name: String,
    pub points: f64,
    pub visibility: Visibility,
}

/// When students may see a check, from soonest to never.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    Visible,
    AfterDueDate,
    AfterPublished,
    Hidden,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Grade {
    pub score: f64,
    pub max_score: f64,
    pub own_checks: Tally,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Tally {
    pub total: usize,
    pub passed: usize,
    pub not_run: usize,
}

impl Record {
    /// How many bytes of a program's output a record keeps.
    const STDOUT_LIMIT: usize = 1 << 20;

    pub fn new(file: impl Into<String>) -> Record {
        Record { file: file.into(), ..Record::default() }
    }

    pub fn apply(&mut self, event: Event) {
        match event {
            Event::Opened(path) => self.sources.push(path),
            Event::Identified { language, assumed } => {
                (self.language, self.language_assumed) = (Some(language), assumed)
            }
            Event::Planned(checks) => checks.into_iter().for_each(|check| self.add(check)),
            Event::Printed(text) => self.append_output(&text),
            Event::Started(index) => self.running = Some(index),
            Event::Checked(verdict) => self.finish_check(verdict),
            Event::Violated(violation) => self.signature_violations.push(violation),
            Event::Covered(counts) => self.coverage = counts,
            Event::Stopped(fault) => {
                self.finish_check(Verdict::cut_short(&fault));
                match self.error {
                    None => self.error = Some(fault),
                    Some(_) if fault.is_compile_error() => self.other_errors.push(fault),
                    Some(_) => {}
                }
            }
        }
    }

    pub(super) fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::File(file) => self.file = file,
            Amendment::Note(note) => self.findings.notes.push(note),
        }
    }

    /// What grading and mutation testing have added.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    pub fn findings_mut(&mut self) -> &mut Findings {
        &mut self.findings
    }

    /// Whether `grade` made this record, with a score or without.
    pub(super) fn is_graded(&self) -> bool {
        self.grade.is_some() || self.findings.unscored_out_of.is_some()
    }

    /// The index of the check that has begun and not ended.
    pub(super) fn running_check(&self) -> Option<usize> {
        self.running.filter(|&index| index < self.checks.len())
    }

    /// Every read and syntax error, in source order: those of the record's own file, and then those
    /// of each other file by name. `error` is among them, and need not be the first.
    pub fn compile_errors(&self) -> Vec<&Fault> {
        let Some(error) = self.error.as_ref().filter(|error| error.is_compile_error()) else {
            return Vec::new();
        };
        let mut errors: Vec<_> = std::iter::once(error).chain(&self.other_errors).collect();
        errors.sort_by_key(|error| {
            error.place.as_ref().map(|at| (at.file != self.file, &at.file, at.line, at.column))
        });
        errors
    }

    pub fn status(&self) -> Status {
        let tally = Tally::of(&self.checks);
        if self.error.is_some() {
            Status::Error
        } else if tally.passed < tally.total
            || !self.signature_violations.is_empty()
            || self.findings.examples.as_ref().is_some_and(|it| !it.are_complete())
        {
            Status::Failed
        } else {
            Status::Passed
        }
    }

    pub fn exit(&self) -> Exit {
        match &self.error {
            Some(fault) => fault.exit,
            None if self.status() == Status::Passed => Exit::SUCCESS,
            None => Exit::PROGRAM_FAULT,
        }
    }

    /// The name of one of this record's checks' forms.
    pub fn form_of(&self, check: &CheckRecord) -> &str {
        self.unit_forms.get(&check.place).map_or(check.form.name(), String::as_str)
    }

    fn add(&mut self, check: CheckRecord) {
        if let Some(form) = check.marks.as_ref().and_then(|marks| marks.name.split(' ').next()) {
            self.unit_forms.insert(check.place.clone(), form.to_owned());
        }
        self.checks.push(check);
    }

    fn finish_check(&mut self, verdict: Verdict) {
        if let Some(check) = self.running.take().and_then(|index| self.checks.get_mut(index)) {
            check.verdict = verdict;
        }
    }

    fn append_output(&mut self, text: &str) {
        if self.stdout_truncated {
            return;
        }
        let kept = text.floor_char_boundary(Record::STDOUT_LIMIT - self.stdout.len());
        self.stdout.push_str(&text[..kept]);
        if kept < text.len() {
            self.stdout_truncated = true;
            let mebibytes = Record::STDOUT_LIMIT >> 20;
            self.stdout += &format!("\n[output truncated after {mebibytes} MiB]\n");
        }
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Passed => "passed",
            Status::Failed => "failed",
            Status::Error => "error",
        }
    }
}

impl CheckStatus {
    /// The status of a check that a fault of this phase stopped.
    pub(super) fn stopped_in(phase: Phase) -> CheckStatus {
        if phase == Phase::Limit { CheckStatus::Limit } else { CheckStatus::Error }
    }
}

impl Fault {
    /// A fault of the program.
    pub fn new(renderer: &Renderer, diagnostic: &Diagnostic) -> Fault {
        Fault {
            phase: diagnostic.phase,
            message: diagnostic.message.clone(),
            place: diagnostic.span.map(|span| renderer.place(span)),
            explanation: renderer.error(diagnostic),
            exit: Exit::PROGRAM_FAULT,
        }
    }

    /// A fault of the program as a whole.
    pub fn without_place(phase: Phase, message: impl Into<String>) -> Fault {
        let renderer = Renderer::new(&Table::default(), Style::PLAIN);
        Fault::new(&renderer, &Diagnostic::new(phase, None, message))
    }

    /// A fault of the machine or of htdpc itself.
    pub fn trouble(phase: Phase, message: impl Into<String>) -> Fault {
        Fault { exit: Exit::TROUBLE, ..Fault::without_place(phase, message) }
    }

    fn is_compile_error(&self) -> bool {
        matches!(self.phase, Phase::Read | Phase::Syntax)
    }
}

impl CheckRecord {
    /// A test of rackunit's. Its marks are worth nothing, and only carry its name, which begins
    /// with its form.
    pub fn of_unit_test(title: &str, place: Location, verdict: Verdict) -> CheckRecord {
        let name = format!("{title} at {}:{}", place.line, place.column);
        let marks = Some(Marks { name, points: 0.0, visibility: Visibility::Visible });
        CheckRecord { form: CheckForm::Expect, place, verdict, marks }
    }

    /// The suite's name for the check, or else its form and place.
    pub fn name(&self) -> String {
        match &self.marks {
            Some(marks) => marks.name.clone(),
            None => format!("{} at {}:{}", self.form.name(), self.place.line, self.place.column),
        }
    }

    pub fn passed(&self) -> bool {
        self.verdict.status == CheckStatus::Passed
    }

    /// The points that the check earned.
    pub fn score(&self) -> f64 {
        self.marks.as_ref().filter(|_| self.passed()).map_or(0.0, |marks| marks.points)
    }
}

impl Verdict {
    /// The verdict on the check that was running when its file stopped.
    pub(super) fn cut_short(fault: &Fault) -> Verdict {
        let status = CheckStatus::stopped_in(fault.phase);
        Verdict { status, message: Some(fault.message.clone()), ..Verdict::default() }
    }
}

impl Tally {
    pub fn of(checks: &[CheckRecord]) -> Tally {
        let count = |status| checks.iter().filter(|check| check.verdict.status == status).count();
        Tally {
            total: checks.len(),
            passed: count(CheckStatus::Passed),
            not_run: count(CheckStatus::NotRun),
        }
    }

    pub fn failed(self) -> usize {
        self.total - self.passed - self.not_run
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.total += other.total;
        self.passed += other.passed;
        self.not_run += other.not_run;
    }
}
