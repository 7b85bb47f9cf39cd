//! Matching, by `fancy-regex`.
//!
//! It takes linear time unless the pattern looks around or refers back. Then it backtracks, and
//! cannot be interrupted, so a search gets a budget, and starts again with twice as much for as
//! long as the program has time.

use std::cell::OnceCell;

use fancy_regex::{Regex, RegexBuilder, RegexInput, RuntimeError};

use super::{Complaint, Match, Matcher};
use crate::data::interrupt;
use crate::{Error, Result};

const FIRST_BUDGET: usize = 1 << 17;
const LAST_BUDGET: usize = 1 << 26;

pub struct Backtracker {
    pattern: String,
    any: Regex,
    /// The engine refuses to build this for a pattern that matches only empty text.
    not_empty: OnceCell<Option<Regex>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Any,
    NotEmpty,
}

impl Backtracker {
    pub fn new(pattern: String) -> std::result::Result<Backtracker, Complaint> {
        let any = build(&pattern, Wanted::Any, FIRST_BUDGET)?;
        Ok(Backtracker { pattern, any, not_empty: OnceCell::new() })
    }

    fn search(
        &self,
        first: &Regex,
        wanted: Wanted,
        text: &str,
        start: usize,
    ) -> Result<Option<Match>> {
        let (mut budget, mut patient) = (FIRST_BUDGET, None);
        loop {
            interrupt::check()?;
            let input = RegexInput::new(text).from_pos(start).anchored(wanted == Wanted::NotEmpty);
            match patient.as_ref().unwrap_or(first).captures_input(input) {
                Ok(found) => {
                    return Ok(found.map(|groups| {
                        Match(groups.iter().map(|group| Some(group?.range())).collect())
                    }));
                }
                Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded))
                    if budget < LAST_BUDGET =>
                {
                    budget *= 2;
                    patient = build(&self.pattern, wanted, budget).ok();
                }
                Err(_) => {
                    return Err(Error::new("regexp-match: the pattern backtracks too much")
                        .with_hint("look for a repetition inside a repetition"));
                }
            }
        }
    }
}

impl Matcher for Backtracker {
    fn find(&self, text: &str, start: usize) -> Result<Option<Match>> {
        self.search(&self.any, Wanted::Any, text, start)
    }

    fn advance(&self, text: &str, start: usize) -> Result<Option<Match>> {
        let make = || build(&self.pattern, Wanted::NotEmpty, FIRST_BUDGET).ok();
        let Some(regex) = self.not_empty.get_or_init(make) else { return Ok(None) };
        self.search(regex, Wanted::NotEmpty, text, start)
    }
}

fn build(pattern: &str, wanted: Wanted, budget: usize) -> std::result::Result<Regex, Complaint> {
    let mut builder = RegexBuilder::new(pattern);
    builder.backtrack_limit(budget).find_not_empty(wanted == Wanted::NotEmpty);
    builder.build().map_err(|cause| format!("the pattern is not supported ({cause})"))
}
