//! An instructor's suite of checks, run against the definitions of untrusted submissions.
//!
//! [`grade()`] does it all. The manual's page on grading says how to write a suite, and what a
//! submission is kept from doing.

mod assignment;
mod class;
mod comments;
mod course_file;
mod download;
mod examples;
mod front_end;
mod grader;
mod report;
mod rules;
mod sandbox;
mod solutions;
mod suite;
pub(crate) mod suite_module;
mod transplant;
mod trial;
mod unit_tests;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub(crate) use assignment::Assignment;
pub(crate) use class::Class;
pub use download::Layout;
pub(crate) use grader::{Errand, Grader};
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::record::Record;
pub use report::Format;
use report::Scheme;
pub use rules::Rules;

use crate::{BatchOptions, Error, LoadOptions, RunOptions, deep_stack, files};

/// What a class is graded on, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GradeOptions {
    suite: Option<PathBuf>,
    /// Take the one path as a class's download, with a record for each student.
    pub layout: Option<Layout>,
    /// Solutions that the student's own checks must pass.
    pub correct: Vec<PathBuf>,
    /// Solutions that the student's own checks earn points for failing.
    pub faulty: Vec<PathBuf>,
    /// What each faulty solution is worth. The default is 1.
    pub points_per_fault: f64,
    /// The definitions that a solution supplies in place of the student's. If there are none, they
    /// are the functions that every solution defines.
    pub under_test: Vec<String>,
    /// Run the student's checks once more, apart from the suite, so that a report for students can
    /// show those that fail.
    pub explain_own_checks: bool,
    /// Refuse to grade if the kernel cannot confine the submissions.
    pub require_confinement: bool,
    /// In folders, take only the files with this name. In a download, look for it.
    pub name: Option<OsString>,
    /// The files and folders that every submission may read.
    pub data: Vec<PathBuf>,
    /// What the assignment demands of a submission's source.
    pub rules: Rules,
    /// How the suite and the submissions are read.
    pub load: LoadOptions,
    /// How each submission runs.
    pub run: RunOptions,
    /// How the work is divided.
    pub batch: BatchOptions,
}

impl GradeOptions {
    /// The default options, for the checks in the file `suite`.
    pub fn with_suite(suite: impl Into<PathBuf>) -> GradeOptions {
        GradeOptions { suite: Some(suite.into()), ..GradeOptions::without_suite() }
    }

    /// The default options, for grading only the students' checks. Set `correct` and `faulty`.
    pub fn without_suite() -> GradeOptions {
        GradeOptions {
            suite: None,
            layout: None,
            correct: Vec::new(),
            faulty: Vec::new(),
            points_per_fault: 1.0,
            under_test: Vec::new(),
            explain_own_checks: false,
            require_confinement: false,
            name: None,
            data: Vec::new(),
            rules: Rules::default(),
            load: LoadOptions::default(),
            run: RunOptions::default(),
            batch: BatchOptions::default(),
        }
    }
}

/// The marks of a class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gradebook {
    /// One for each submission, in the order of their paths or students. A record's checks are the
    /// suite's. It has no grade if the machine or htdpc failed.
    pub records: Vec<Record>,
    /// The source files that were passed over, because they are in no teaching language.
    pub skipped: Vec<PathBuf>,
    /// What looks wrong in the suite or the class, or is missing from the kernel, written for people.
    pub warnings: Vec<String>,
    scheme: Scheme,
}

impl Gradebook {
    /// The text of a report on every record.
    pub fn report(&self, format: Format) -> String {
        let mut report = format.report(&self.scheme, self.records.len(), Style::PLAIN);
        let mut text = report.begin();
        text.extend(self.records.iter().map(|record| report.add(record)));
        text + &report.end()
    }
}

/// Grades the files among `paths`, and those in the folders among them. Each runs in a process of
/// its own, within limits, and can read neither the suite nor another submission.
///
/// # Errors
/// The suite has a mistake, an option is wrong, or there is no submission. Whatever goes wrong with
/// one submission is in its record. Windows cannot fork, so there every record says to run the
/// command instead.
///
/// # Safety
/// This forks the process, and a lock that another thread held would stay locked in the copy. So
/// until it returns, any other thread must be waiting, and must hold no lock of the C library, the
/// standard library or htdpc. A program that cannot promise that should run `htdpc grade --format
/// json` instead.
///
/// # Example
/// ```standalone_crate
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// use std::fs;
/// use htdpc::grade::{Format, GradeOptions};
///
/// fs::write("suite.rkt", "#lang htdp/bsl\n;; @points 2\n(check-expect (area 3) 9)")?;
/// fs::write("ada.rkt", "#lang htdp/bsl\n(define (area side) (* side side))")?;
/// fs::write("ben.rkt", "#lang htdp/bsl\n(define (area side) (+ side side))")?;
///
/// let options = GradeOptions::with_suite("suite.rkt");
/// // SAFETY: this program has one thread.
/// let gradebook = unsafe { htdpc::grade(&["ada.rkt", "ben.rkt"], &options) }?;
///
/// let scores = gradebook.records.iter().map(|record| record.grade.map(|grade| grade.score));
/// assert!(scores.eq([Some(2.0), Some(0.0)]));
/// assert!(gradebook.report(Format::Csv).contains("ben.rkt,bsl,failed,0,2"));
/// # Ok::<(), htdpc::Error>(())
/// ```
#[expect(unsafe_code)]
pub unsafe fn grade(
    paths: &[impl AsRef<Path>],
    options: &GradeOptions,
) -> Result<Gradebook, Error> {
    let paths: Vec<_> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    deep_stack::enter(|| {
        // A child may reuse the calling thread's stack, so it must borrow nothing from there.
        let options = options.clone();
        let assignment = Assignment::load(&options, Style::PLAIN)?;
        let mut class = assignment.find_class(&paths)?;
        if class.submissions.is_empty() {
            return Err(files::nothing_found(&paths).into());
        }
        let skipped = std::mem::take(&mut class.skipped);
        let mut warnings = [assignment.warnings(), &class.notes].concat();
        let grader = Grader::new(&assignment, class, Style::PLAIN)?;
        warnings.extend(grader.warning());
        let mut records = Vec::new();
        let keep = |record| {
            records.push(record);
            Ok(())
        };
        // SAFETY: the calling thread is waiting for this one, and vouches for the others.
        unsafe { grader.run(keep) }?;
        Ok(Gradebook { records, skipped, warnings, scheme: assignment.scheme() })
    })?
}
