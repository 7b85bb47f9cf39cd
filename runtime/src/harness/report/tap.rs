//! The Test Anything Protocol, version 13, with the plan at the end.

use super::Report;
use super::cases::{Case, cases};
use super::json::json_text;
use crate::data::terminal::{counted, printable, printable_line};
use crate::harness::record::{CheckStatus, Record};

pub struct Tap {
    points: usize,
    files_left: usize,
}

impl Tap {
    pub fn new(files: usize) -> Tap {
        Tap { points: 0, files_left: files }
    }
}

impl Report for Tap {
    fn begin(&mut self) -> String {
        "TAP version 13\n".to_owned()
    }

    fn add(&mut self, record: &Record) -> String {
        self.files_left -= 1;
        let mut text = String::new();
        for case in cases(record) {
            self.points += 1;
            // An unescaped `#` would let a file's name mark a failure as expected.
            let name = printable_line(&format!("{}: {}", record.file, case.name));
            let point =
                format!("{} - {}", self.points, name.replace('\\', "\\\\").replace('#', "\\#"));
            text += &match case.status {
                CheckStatus::Passed => format!("ok {point}\n"),
                CheckStatus::NotRun => format!("ok {point} # SKIP not run\n"),
                _ => format!("not ok {point}\n{}", yaml(&case)),
            };
        }
        if let Some(grade) = record.grade {
            let file = printable_line(&record.file);
            text += &format!("# score {} of {} for {file}\n", grade.score, grade.max_score);
        } else if record.findings().unscored_out_of.is_some() {
            text += &format!("# no score for {}\n", printable_line(&record.file));
        }
        text
    }

    /// After Ctrl-C, a plan would claim that these were all the points.
    fn end(&mut self) -> String {
        match self.files_left {
            0 => format!("1..{}\n", self.points),
            left => format!("Bail out! {} did not run\n", counted(left, "file")),
        }
    }
}

/// A JSON string is also a YAML string.
fn yaml(case: &Case) -> String {
    let place = case.place.map(ToString::to_string);
    let [actual, expected] = case.values;
    let fields = [
        ("message", Some(case.message)),
        ("at", place.as_deref()),
        ("got", actual),
        ("expected", expected),
    ];
    let lines = fields
        .into_iter()
        .filter_map(|(name, value)| Some(format!("  {name}: {}\n", json_text(&printable(value?)))));
    format!("  ---\n  status: {}\n{}  ...\n", json_text(&case.status), lines.collect::<String>())
}

#[test]
fn a_run_that_is_cut_short_bails_out() {
    let mut report = Tap::new(3);
    let text = report.add(&Record::new("a.rkt")) + &report.end();
    assert_eq!(text, "ok 1 - a.rkt: the program\nBail out! 2 files did not run\n");
}
