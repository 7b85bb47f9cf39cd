//! The instructor's suite: joining it to a submission, and scoring what comes of that.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::diagnostic::{Diagnostic, Phase, Renderer, Severity};
use htdpc_runtime::driver::record::{CheckRecord, Grade, Marks, Record, Tally};
use htdpc_runtime::driver::{planned_checks, tell};
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::{FileId, Id, Tables};
use htdpc_runtime::terminal::Style;

use super::comments;
use crate::command::files::{self, Disk};
use crate::core::Program;
use crate::expand::{Expander, Options};

pub struct Suite {
    path: PathBuf,
    bytes: Vec<u8>,
    sources: Vec<PathBuf>,
    checks: Vec<SuiteCheck>,
    /// The indices of the checks, in the order that they run. The visible ones go first, so that
    /// nothing they show can depend on the others.
    order: Vec<usize>,
}

#[derive(Clone)]
pub struct SuiteCheck {
    pub marks: Marks,
    /// The check as it is written.
    pub text: String,
    unrun: CheckRecord,
}

/// Where the submission's part of a program ends and the suite's begins.
#[derive(Clone, Copy)]
pub struct Joint {
    file: FileId,
    checks: usize,
}

impl Suite {
    /// Reads the suite and tries it against an empty submission. An error in it is shown on
    /// standard error, and then there is no suite.
    pub fn load(path: &Path, options: Options) -> io::Result<Option<Suite>> {
        let bytes = files::read(path).map_err(|error| files::unreadable(path, error))?;
        let (sources, checks, order) = Default::default();
        let mut suite = Suite { path: path.to_owned(), bytes, sources, checks, order };
        let disk = Disk::default();
        let mut expander = Expander::new(disk.clone(), options);
        let joint =
            expander.add_main(Path::new(""), b"").and_then(|()| suite.add_to(&mut expander));
        let tables = &expander.program().tables;
        let renderer = Renderer::new(&tables.files, Style::of(&io::stderr()));
        if let Err(diagnostic) = joint.and_then(|joint| suite.describe(tables, joint, &renderer)) {
            tell(&renderer.error(&diagnostic));
            return Ok(None);
        }
        let sources = disk.opened().into_iter().chain([path.to_owned()]);
        suite.sources = sources.filter_map(|path| path.canonicalize().ok()).collect();
        Ok(Some(suite))
    }

    fn describe(
        &mut self,
        tables: &Tables,
        joint: Joint,
        renderer: &Renderer,
    ) -> Result<(), Diagnostic> {
        let checks: Vec<_> =
            tables.checks.iter().filter(|check| check.span.file == joint.file).cloned().collect();
        if checks.is_empty() {
            return Err(Diagnostic::new(
                Phase::Syntax,
                None,
                format!("{} has no checks", self.path.display()),
            ));
        }
        let text = &tables.files[joint.file].text;
        let spans: Vec<Span> = checks.iter().map(|check| check.span).collect();
        let comments = comments::read(joint.file, text, &spans)?;
        for span in comments.strays {
            let stray = Diagnostic::new(Phase::Syntax, span, "this comment is not above a check");
            tell(&renderer.render(Severity::Warning, &stray, &[]));
        }
        for ((unrun, marks), span) in
            planned_checks(renderer, &checks).into_iter().zip(comments.marks).zip(spans)
        {
            let text = text[span.start as usize..span.end as usize].to_owned();
            self.checks.push(SuiteCheck { marks, text, unrun });
        }
        self.order = (0..self.checks.len()).collect();
        self.order.sort_by_key(|&index| self.checks[index].marks.visibility as u8);
        Ok(())
    }

    /// The suite's file and every file that it uses, as canonical paths.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    pub fn checks(&self) -> &[SuiteCheck] {
        &self.checks
    }

    pub fn add_to(&self, expander: &mut Expander) -> Result<Joint, Diagnostic> {
        let tables = &expander.program().tables;
        let joint = Joint { file: FileId::new(tables.files.len()), checks: tables.checks.len() };
        expander.add_suite(&self.path, &self.bytes).map(|()| joint)
    }

    /// Puts the suite's checks first, so that the student's own can cost them nothing.
    pub fn arrange(&self, mut program: Program, joint: Joint) -> Program {
        let checks = &mut program.tables.checks;
        let mut added = checks.split_off(joint.checks);
        added.retain(|check| check.span.file == joint.file);
        checks.splice(..0, self.order.iter().map(|&index| added[index].clone()));
        program
    }

    /// Leaves the suite's checks in a record, in their own order, and counts the student's apart.
    pub fn score(&self, record: &mut Record) {
        let mut ran = std::mem::take(&mut record.checks);
        let own = Tally::of(&ran.split_off(ran.len().min(self.checks.len())));
        if own.not_run < own.total {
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
        record.grade = Some(Grade {
            score: total(record.checks.iter().map(CheckRecord::score)),
            max_score: total(self.checks.iter().map(|check| check.marks.points)),
            own_checks: own,
        });
    }
}

/// Rounded, so that three tenths of a point make 0.3.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.sum::<f64>() * 1e6).round() / 1e6
}
