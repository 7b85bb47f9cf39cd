//! The instructor's solutions, against which the students' checks run.

use std::io;
use std::path::PathBuf;

use htdpc_front::Name;
use htdpc_runtime::data::terminal::Style;
use rustc_hash::FxHashSet;

use super::course_file::CourseFile;
use super::{GradeOptions, front_end};
use crate::Error;

pub struct Solutions {
    pub correct: Vec<CourseFile>,
    pub faulty: Vec<CourseFile>,
    /// The names that every solution defines. Any other is private, so that a check cannot tell the
    /// solutions apart by their helpers.
    pub shared_names: FxHashSet<Name>,
}

impl Solutions {
    pub fn load(options: &GradeOptions, style: Style) -> Result<Solutions, Error> {
        let mut shared: Option<FxHashSet<Name>> = None;
        let mut load = |path: &PathBuf| {
            let (file, names) = front_end::load_solution(path, options, style)?;
            shared = Some(shared.as_ref().map_or_else(|| names.clone(), |so_far| so_far & &names));
            Ok(file)
        };
        let correct: Vec<_> =
            options.correct.iter().map(&mut load).collect::<Result<_, Error>>()?;
        let faulty: Vec<_> = options.faulty.iter().map(&mut load).collect::<Result<_, Error>>()?;
        let shared_names = shared.unwrap_or_default();
        let unknown = options.under_test.iter().find(|name| !shared_names.contains(name.as_str()));
        let complaint = if correct.is_empty() && !faulty.is_empty() {
            "--faulty needs --correct, or a check that always fails would catch them all".to_owned()
        } else if !correct.is_empty() && shared_names.is_empty() {
            "there is no name that every solution defines".to_owned()
        } else if let Some(name) = unknown {
            format!("--under-test: not every solution defines {name}")
        } else if !(0.0..=1e6).contains(&options.points_per_fault) {
            "--points-per-fault: expected a number from 0 to 1000000".to_owned()
        } else {
            return Ok(Solutions { correct, faulty, shared_names });
        };
        Err(io::Error::other(complaint).into())
    }

    pub fn all(&self) -> impl Iterator<Item = &CourseFile> {
        self.correct.iter().chain(&self.faulty)
    }
}
