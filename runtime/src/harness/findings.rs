//! What a record holds besides the run itself: whose it is, and how good its checks are.

use serde::{Deserialize, Serialize};

use crate::data::diagnostic::Location;

/// What grading and mutation testing add to a record.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// Whose work this is, if it came in a class's download.
    pub student: Option<Student>,
    /// What was decided on the student's behalf, such as which file to grade.
    pub notes: Vec<String>,
    /// Set in place of a grade when the submission is not to blame for having none. It is the most
    /// that could have been scored.
    pub unscored_out_of: Option<f64>,
    /// An explanation of each of the student's own checks that did not pass, when they ran apart from the suite.
    pub own_failures: Vec<String>,
    pub examples: Option<Examples>,
    pub mutants: Option<Vec<Mutant>>,
    /// Whether the run was stopped from outside, as by Ctrl-C.
    pub interrupted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Student {
    /// As the download spells it.
    pub name: String,
    pub late: bool,
}

/// How a student's checks fared against an instructor's solutions.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Examples {
    /// Whether every correct solution passes them. If not, they catch nothing.
    pub valid: bool,
    /// The names of the faulty solutions that fail a check.
    pub caught: Vec<String>,
    pub missed: Vec<String>,
    /// Why they are not valid, in words that say nothing of a solution.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<String>,
    /// What each faulty solution is worth.
    #[serde(skip)]
    pub points_each: f64,
}

/// A small fault that was made in a program on purpose.
#[derive(Clone, Debug)]
pub struct Mutant {
    pub place: Location,
    pub change: String,
    pub caught: bool,
    /// For one that was missed, the change shown at its place.
    pub explanation: String,
}

/// What a child process has to say about its record, besides the events of the run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Amendment {
    /// The file that the record is about has turned out to be this one.
    File(String),
    Note(String),
}

impl Examples {
    pub fn are_complete(&self) -> bool {
        self.valid && self.missed.is_empty()
    }

    pub fn score(&self) -> f64 {
        self.caught.len() as f64 * self.points_each
    }

    /// What was found, in one sentence.
    pub fn summary(&self) -> String {
        let (caught, all) = (self.caught.len(), self.caught.len() + self.missed.len());
        match (self.valid, all) {
            (false, _) => "The checks are not valid, so they earn nothing.".to_owned(),
            (true, 0) => "The checks are valid.".to_owned(),
            (true, _) => {
                format!("The checks are valid, and catch {caught} of {all} faulty solutions.")
            }
        }
    }
}
