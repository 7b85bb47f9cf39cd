//! The runs that a submission gets, each in a process of its own.

use super::course_file::CourseFile;
use super::suite::Suite;

#[derive(Clone, Copy)]
pub enum Trial<'a> {
    /// The suite's checks and then the student's, on the student's definitions.
    Suite(&'a Suite),
    /// The student's file alone.
    Own,
    /// The student's checks, on a solution's definitions.
    Correct(&'a CourseFile),
    Faulty(&'a CourseFile),
}

impl<'a> Trial<'a> {
    pub fn solution(self) -> Option<&'a CourseFile> {
        match self {
            Trial::Correct(file) | Trial::Faulty(file) => Some(file),
            Trial::Suite(_) | Trial::Own => None,
        }
    }
}
