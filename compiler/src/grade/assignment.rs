//! What every submission is held to: the instructor's suite and options, found to be in order.

use std::io;
use std::path::PathBuf;

use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::record::{Event, Fault, Record};
use htdpc_runtime::harness::report::Report;

use super::class::Class;
use super::suite::Suite;
use super::{Format, GradeOptions, front_end};
use crate::Error;

pub struct Assignment<'a> {
    pub(super) options: &'a GradeOptions,
    pub(super) suite: Suite,
}

impl Assignment<'_> {
    /// `style` is that of the suite's errors and warnings.
    pub fn load(options: &GradeOptions, style: Style) -> Result<Assignment<'_>, Error> {
        let suite = Suite::new(front_end::load_suite(options, style)?, style)?;
        options.rules.vet(front_end::builtin_names)?;
        // A limit that is out of range would otherwise be booked to every student.
        options.run.settings()?;
        Ok(Assignment { options, suite })
    }

    pub fn warnings(&self) -> &[String] {
        self.suite.warnings()
    }

    pub fn find_class(&self, paths: &[PathBuf]) -> io::Result<Class> {
        Class::find(paths, self.options, self.suite.sources())
    }

    /// A report on `records` records.
    pub fn report(&self, format: Format, records: usize, style: Style) -> Box<dyn Report> {
        format.report(self.suite.checks(), records, style)
    }

    /// The record of a student who handed in nothing that can be graded.
    pub fn record_of_absence(&self) -> Record {
        let message = match &self.options.name {
            Some(name) => format!("the submission has no file named {}", name.display()),
            None => "the submission has no file in a teaching language".to_owned(),
        };
        let mut record = Record::default();
        record.apply(Event::Stopped(Fault::without_place(Phase::Read, message)));
        self.suite.score(&mut record);
        record
    }
}
