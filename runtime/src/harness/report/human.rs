//! The report that people read.

use super::Report;
use crate::data::terminal::{Color, Style, counted, printable, printable_line};
use crate::harness::record::{CheckStatus, Record, Status, Tally};

/// More read and syntax errors than this would push the first off the screen.
const MAX_ERRORS_SHOWN: usize = 20;

/// A single file gets its output and its problems. Several get a line each, then their problems,
/// and one summary at the end.
pub struct Human {
    style: Style,
    files: usize,
    statuses: [usize; 3],
    checks: Tally,
}

impl Human {
    pub fn new(style: Style, files: usize) -> Human {
        Human { style, files, statuses: [0; 3], checks: Tally::default() }
    }

    fn headline(&self, record: &Record) -> String {
        let status = match record.status() {
            Status::Passed => self.style.paint(Color::Green, "passed"),
            Status::Failed => self.style.paint(Color::Red, "FAILED"),
            Status::Error => self.style.paint(Color::Red, "ERROR "),
        };
        let tally = Tally::of(&record.checks);
        let mut detail = format!("{} of {}", tally.passed, counted(tally.total, "check"));
        if let Some(grade) = record.grade {
            let own = grade.own_checks;
            detail = format!(
                "{} of {} points; {detail}; {} of {} of its own",
                grade.score, grade.max_score, own.passed, own.total
            );
        }
        let findings = record.findings();
        if findings.unscored_out_of.is_some() {
            detail = "no score, through no fault of its own".to_owned();
        }
        if findings.student.as_ref().is_some_and(|student| student.late) {
            detail += "; late";
        }
        let notes = findings.notes.iter().map(|note| format!("  note: {}\n", printable_line(note)));
        format!(
            "{status} {} ({detail})\n{}",
            printable_line(&record.file),
            String::from_iter(notes)
        )
    }
}

impl Report for Human {
    fn add(&mut self, record: &Record) -> String {
        self.statuses[record.status() as usize] += 1;
        self.checks += Tally::of(&record.checks);
        let problems = problems(record);
        if self.files == 1 && !record.is_graded() {
            let mut output = printable(&record.stdout);
            if !output.is_empty() && !output.ends_with('\n') {
                output.push('\n');
            }
            return output + &problems + &summary(record, self.style) + &mutants(record);
        }
        let problems = problems + &examples(record) + &mutants(record);
        let gap = if problems.is_empty() { "" } else { "\n" };
        self.headline(record) + gap + &problems
    }

    fn end(&mut self) -> String {
        if self.files == 1 {
            return String::new();
        }
        let [passed, failed, errors] = self.statuses;
        let files = [
            (passed, "passed", Color::Green),
            (failed, "failed", Color::Red),
            (errors, "stopped by an error", Color::Red),
            (self.files - passed - failed - errors, "not run", Color::Yellow),
        ];
        let files = breakdown(counted(self.files, "file"), &files, self.style);
        format!("\n{files} {}\n", check_breakdown(self.checks, self.style))
    }
}

/// Everything that went wrong, with a blank line after each.
pub fn problems(record: &Record) -> String {
    let checks = record.checks.iter().map(|check| &check.verdict.explanation);
    let violations = record.signature_violations.iter().map(|violation| &violation.explanation);
    let errors = match record.compile_errors() {
        none if none.is_empty() => record.error.iter().collect(),
        errors => errors,
    };
    let unshown = match errors.len().saturating_sub(MAX_ERRORS_SHOWN) {
        0 => String::new(),
        more => format!("... and {}.\n", counted(more, "more error")),
    };
    let errors = errors.into_iter().take(MAX_ERRORS_SHOWN).map(|fault| &fault.explanation);
    let explanations = checks.chain(violations).chain(errors).filter(|text| !text.is_empty());
    explanations.map(|text| format!("{text}\n")).collect::<String>() + &unshown + &not_run(record)
}

fn examples(record: &Record) -> String {
    let Some(examples) = &record.findings().examples else { return String::new() };
    let mut lines = [vec![examples.summary()], examples.problems.clone()].concat();
    if examples.valid && !examples.missed.is_empty() {
        lines.push(format!("They miss {}.", examples.missed.join(", ")));
    }
    printable(&lines.join("\n")) + "\n\n"
}

/// Each one that was missed, and a count.
fn mutants(record: &Record) -> String {
    let Some(mutants) = &record.findings().mutants else { return String::new() };
    let missed = mutants.iter().filter(|mutant| !mutant.caught);
    let shown = String::from_iter(missed.clone().map(|mutant| format!("\n{}", mutant.explanation)));
    let (caught, all) = (mutants.len() - missed.count(), counted(mutants.len(), "mutant"));
    format!("{shown}\nThe checks catch {caught} of {all}.\n")
}

fn not_run(record: &Record) -> String {
    const SHOWN: usize = 20;
    let checks = record.checks.iter().filter(|check| check.verdict.status == CheckStatus::NotRun);
    let lines: Vec<String> = checks.map(|check| check.place.line.to_string()).collect();
    match &lines[..] {
        [] => String::new(),
        [line] => format!("The check on line {line} did not run.\n\n"),
        _ if lines.len() <= SHOWN => {
            format!("The checks on lines {} did not run.\n\n", lines.join(", "))
        }
        _ => {
            let (shown, more) = (lines[..SHOWN].join(", "), lines.len() - SHOWN);
            format!("The checks on lines {shown} and {more} more did not run.\n\n")
        }
    }
}

/// One line on a file's checks and signatures, or nothing if an error has said it all.
pub fn summary(record: &Record, style: Style) -> String {
    let tally = Tally::of(&record.checks);
    let checks = match tally.total {
        0 if record.error.is_some() => return String::new(),
        1 if tally.failed() == 1 => style.paint(Color::Red, "The only check failed."),
        total if total != tally.passed => check_breakdown(tally, style),
        0 => "There are no checks.".to_owned(),
        1 => style.paint(Color::Green, "The only check passed."),
        2 => style.paint(Color::Green, "Both checks passed."),
        total => style.paint(Color::Green, &format!("All {total} checks passed.")),
    };
    match record.signature_violations.len() {
        0 => format!("{checks}\n"),
        count => format!(
            "{checks} {}.\n",
            style.paint(Color::Red, &counted(count, "signature violation"))
        ),
    }
}

fn check_breakdown(tally: Tally, style: Style) -> String {
    let parts = [
        (tally.passed, "passed", Color::Green),
        (tally.failed(), "failed", Color::Red),
        (tally.not_run, "not run", Color::Yellow),
    ];
    breakdown(counted(tally.total, "check"), &parts, style)
}

/// `5 checks: 3 passed, 2 failed.`
fn breakdown(whole: String, parts: &[(usize, &str, Color)], style: Style) -> String {
    let parts = parts.iter().filter(|part| part.0 > 0);
    let parts: Vec<_> =
        parts.map(|(n, what, color)| style.paint(*color, &format!("{n} {what}"))).collect();
    if parts.is_empty() { format!("{whole}.") } else { format!("{whole}: {}.", parts.join(", ")) }
}
