//! Reports on which expressions ran. The counts come from `htdpc_runtime::data::coverage`.

mod html;
mod lcov;
mod terminal;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use htdpc_runtime::data::coverage::FileCounts;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::terminal::counted;

pub use html::html;
pub use lcov::lcov;
pub use terminal::terminal;

/// One file's coverage, summed over every program that uses the file.
pub struct Coverage {
    /// Absolute, unlike the name of the file.
    pub path: PathBuf,
    file: SourceFile,
    /// How often each expression began, by its start and its end.
    counts: BTreeMap<(u32, u32), u64>,
}

/// A line of source, in runs that alternate between the ordinary and the never run.
struct Line<'a> {
    number: usize,
    runs: Vec<Run<'a>>,
    /// The least count among the expressions that begin on the line.
    count: Option<u64>,
    /// The count of each, if some of them ran and others did not.
    branches: Vec<u64>,
}

struct Run<'a> {
    text: &'a str,
    missed: bool,
}

impl Coverage {
    pub fn new(path: PathBuf, file: SourceFile) -> Coverage {
        Coverage { path, file, counts: BTreeMap::new() }
    }

    /// Counts from another text are dropped: the file was saved between two programs' runs.
    pub fn add(&mut self, run: &FileCounts, skip_templates: bool) {
        if run.file.text != self.file.text {
            return;
        }
        for counter in run.counters.iter().filter(|it| !(skip_templates && it.in_template)) {
            *self.counts.entry((counter.span.start, counter.span.end)).or_default() +=
                counter.count;
        }
    }

    fn score(&self) -> Score {
        let ran = self.counts.values().filter(|&&count| count > 0).count();
        Score { ran, total: self.counts.len() }
    }

    fn lines(&self) -> Vec<Line<'_>> {
        let text = &self.file.text;
        let missed = self.missed_bytes();
        let mut start = 0;
        let lines = text.split_terminator('\n').zip(1..).map(|(line, number)| {
            let bytes = start..start + line.len();
            start = bytes.end + 1;
            let mut branches = self.counts_within(&bytes);
            let count = branches.iter().copied().min();
            if count != Some(0) || branches.iter().all(|&count| count == 0) {
                branches.clear();
            }
            Line { number, runs: runs(line, &missed[bytes]), count, branches }
        });
        lines.collect()
    }

    fn counts_within(&self, bytes: &Range<usize>) -> Vec<u64> {
        let beginning_here = self.counts.range((bytes.start as u32, 0)..(bytes.end as u32, 0));
        beginning_here.map(|(_, &count)| count).collect()
    }

    /// Whether each byte of the text is in an expression that never ran.
    fn missed_bytes(&self) -> Vec<bool> {
        let mut missed = vec![false; self.file.text.len()];
        let mut reached = 0;
        for (&(start, end), _) in self.counts.iter().filter(|(_, count)| **count == 0) {
            if end > reached {
                missed[start.max(reached) as usize..end as usize].fill(true);
                reached = end;
            }
        }
        missed
    }
}

/// Indentation never counts as missed.
fn runs<'a>(line: &'a str, missed: &[bool]) -> Vec<Run<'a>> {
    let indentation = line.len() - line.trim_start().len();
    let mut runs = vec![Run { text: &line[..indentation], missed: false }];
    let mut start = indentation;
    for chunk in missed[indentation..].chunk_by(|a, b| a == b) {
        runs.push(Run { text: &line[start..start + chunk.len()], missed: chunk[0] });
        start += chunk.len();
    }
    runs
}

impl Line<'_> {
    fn has_miss(&self) -> bool {
        self.runs.iter().any(|run| run.missed)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    ran: usize,
    total: usize,
}

impl Score {
    pub fn of(files: &[Coverage]) -> Score {
        files.iter().map(Coverage::score).fold(Score::default(), |sum, score| Score {
            ran: sum.ran + score.ran,
            total: sum.total + score.total,
        })
    }

    /// Rounded down to a tenth, so that 100 means everything.
    pub fn percent(self) -> f64 {
        (self.ran * 1000).checked_div(self.total).map_or(100.0, |tenths| tenths as f64 / 10.0)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = counted(self.total, "expression");
        write!(f, "{} of {total} ran ({}%)", self.ran, self.percent())
    }
}
