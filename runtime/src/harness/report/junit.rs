//! JUnit's XML: a `testsuite` for each file, and a `testcase` for each check.
//!
//! The XML is written by hand. It takes a few fixed elements and two escaping functions, it leaves
//! one file at a time, and whatever this module links goes into every built executable.

use std::collections::HashMap;
use std::path::{Component, Path};

use super::Report;
use super::cases::{Case, cases};
use crate::data::terminal::printable;
use crate::harness::record::{CheckStatus, Record};

pub struct Junit;

impl Report for Junit {
    fn begin(&mut self) -> String {
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"htdpc\">\n".to_owned()
    }

    fn add(&mut self, record: &Record) -> String {
        let mut cases = cases(record);
        number_namesakes(&mut cases);
        let count = |status| cases.iter().filter(|case| case.status == status).count();
        let file = attribute(&record.file);
        let mut xml = format!(
            "  <testsuite name={file} tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
            cases.len(),
            count(CheckStatus::Failed),
            count(CheckStatus::Error) + count(CheckStatus::Limit),
            count(CheckStatus::NotRun),
        );
        if let Some(grade) = record.grade {
            xml += "    <properties>\n";
            for (name, value) in [("score", grade.score), ("max_score", grade.max_score)] {
                xml += &format!("      <property name=\"{name}\" value=\"{value}\"/>\n");
            }
            xml += "    </properties>\n";
        }
        let class = attribute(&class_name(&record.file));
        xml.extend(cases.iter().map(|case| test_case(&class, case)));
        if !record.stdout.is_empty() {
            xml += &format!("    <system-out>{}</system-out>\n", escape(&record.stdout));
        }
        xml + "  </testsuite>\n"
    }

    fn end(&mut self) -> String {
        "</testsuites>\n".to_owned()
    }
}

/// Jenkins takes what follows the last dot for the class and the rest for its package, so
/// `./ann/hw.rkt` becomes `ann.hw`.
fn class_name(file: &str) -> String {
    let path = Path::new(file).with_extension("");
    let parts = path.components().filter(|part| matches!(part, Component::Normal(_)));
    let names: Vec<_> =
        parts.map(|it| it.as_os_str().to_string_lossy().replace('.', "_")).collect();
    names.join(".")
}

/// GitLab keeps only one of the cases that share a name, and a suite may give a name twice.
fn number_namesakes(cases: &mut [Case]) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for case in cases {
        let count = counts.entry(case.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            case.name += &format!(" ({count})");
        }
    }
}

fn test_case(class: &str, case: &Case) -> String {
    let mut start = format!("    <testcase classname={class} name={}", attribute(&case.name));
    if let Some(place) = case.place {
        start += &format!(" file={} line=\"{}\"", attribute(&place.file), place.line);
    }
    let problem = |element: &str, kind: &str| {
        let (message, text) = (attribute(case.message), escape(case.explanation));
        format!("<{element} type=\"{kind}\" message={message}>{text}</{element}>")
    };
    let body = match case.status {
        CheckStatus::Passed => return start + "/>\n",
        CheckStatus::Failed => problem("failure", "failed"),
        CheckStatus::Error => problem("error", "error"),
        CheckStatus::Limit => problem("error", "limit"),
        CheckStatus::NotRun => "<skipped message=\"not run\"/>".to_owned(),
    };
    format!("{start}>\n      {body}\n    </testcase>\n")
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A reader would turn a bare line break or tab into a space.
fn attribute(text: &str) -> String {
    let text = escape(text).replace('"', "&quot;").replace('\n', "&#10;").replace('\t', "&#9;");
    format!("\"{text}\"")
}
