//! A file's read and syntax errors, from the events that carry them to the reports.

use htdpc_runtime::data::diagnostic::{Location, Phase};
use htdpc_runtime::harness::record::{Event, Fault, Record};
use htdpc_runtime::harness::report::{Format, human};
use serde_json::{Value, json};

fn fault(phase: Phase, file: &str, line: usize) -> Fault {
    let place = Some(Location { file: file.to_owned(), line, column: 1 });
    Fault { place, explanation: format!("{file}:{line}"), ..Fault::without_place(phase, "wrong") }
}

fn record(faults: impl IntoIterator<Item = Fault>) -> Record {
    let mut record = Record::new("main.rkt");
    faults.into_iter().for_each(|fault| record.apply(Event::Stopped(fault)));
    record
}

fn json_of(record: &Record) -> Value {
    serde_json::from_str(&Format::Json.report(1).add(record)).unwrap()
}

#[test]
fn all_are_reported_in_source_order_and_the_first_sent_is_the_error() {
    let record = record([
        fault(Phase::Read, "main.rkt", 9),
        fault(Phase::Syntax, "helper.rkt", 1),
        fault(Phase::Syntax, "main.rkt", 2),
        fault(Phase::Limit, "main.rkt", 1),
    ]);
    assert_eq!(human::problems(&record), "main.rkt:2\nmain.rkt:9\nhelper.rkt:1\n");
    let json = json_of(&record);
    let expected = json!([
        {"phase": "syntax", "message": "wrong", "line": 2, "column": 1},
        {"phase": "read", "message": "wrong", "line": 9, "column": 1},
        {"phase": "syntax", "message": "wrong", "line": 1, "column": 1, "file": "helper.rkt"},
    ]);
    assert_eq!((&json["errors"], &json["error"]), (&expected, &expected[1]));
}

#[test]
fn an_error_at_run_time_is_not_among_them() {
    let record = record([fault(Phase::Run, "main.rkt", 3)]);
    assert_eq!(human::problems(&record), "main.rkt:3\n");
    assert_eq!(json_of(&record)["errors"], json!([]));
}
