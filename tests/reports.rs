//! Each format of `htdpc test`, read back by a parser that shares nothing with its writer.

use serde_json::json;
use tap_parser::{DirectiveKind, TapParser, TapStatement};

use crate::support::{Finished, Folder};

/// Three files, whose names and text would upset a careless writer.
fn report(format: &str) -> Finished {
    let hostile = r#""]]></a>&\e[2J\u009b\0\nok 9 # SKIP""#;
    let failing = format!(
        "#lang htdp/asl\n(display {hostile})\n(check-expect 1 1)\n(check-expect {hostile} 2)\n(check-expect (error {hostile}) 3)"
    );
    let finished = Folder::empty()
        .with("a <\"&> # SKIP.rkt", failing)
        .with("b.rkt", "#lang htdp/bsl\n(check-expect 1 1)\n  (/ 1 0)")
        .with("c.rkt", "#lang htdp/isl+\n")
        .htdpc(&["test", ".", "--format", format])
        .exits(1);
    assert!(!finished.stdout.contains(|c: char| c.is_control() && c != '\n'), "{finished:?}");
    assert_eq!(finished.stderr, "");
    finished
}

#[test]
fn human() {
    insta::assert_snapshot!(report("human").stdout);
}

#[test]
fn json() {
    let records = report("json").records();
    assert!(records[0]["stdout"].as_str().unwrap().starts_with("]]></a>&\x1b[2J\u{9b}\0\n"));
    assert_eq!(records[0]["checks"][1]["expected"], "2");
    let expected = json!({
        "version": 1, "file": "./b.rkt", "language": "bsl", "status": "error",
        "stdout": "", "stdout_truncated": false,
        "error": {"phase": "run", "message": "/: division by zero", "line": 3, "column": 3},
        "errors": [],
        "checks": [{"form": "check-expect", "line": 2, "column": 1, "status": "not-run",
                    "message": null, "actual": null, "expected": null}],
        "signature_violations": []
    });
    assert_eq!(records[1], expected);
    assert_eq!((records.len(), &records[2]["status"]), (3, &json!("passed")));
}

#[test]
fn junit() {
    let xml = report("junit").stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let counts = |suite: roxmltree::Node| {
        ["name", "tests", "failures", "errors", "skipped"]
            .map(|key| suite.attribute(key).unwrap())
            .join("|")
    };
    let suites: Vec<_> = named("testsuite").map(counts).collect();
    assert_eq!(suites, ["./a <\"&> # SKIP.rkt|3|1|1|0", "./b.rkt|2|0|1|1", "./c.rkt|1|0|0|0"]);
    let outcome = |case: roxmltree::Node| {
        case.first_element_child().map_or("passed", |child| child.tag_name().name()).to_owned()
    };
    let outcomes: Vec<_> = named("testcase").map(outcome).collect();
    assert_eq!(outcomes, ["passed", "failure", "error", "error", "skipped", "passed"]);
    assert!(named("system-out").next().unwrap().text().unwrap().starts_with("]]></a>&␛[2J"));
}

#[test]
fn tap() {
    // The parser reads only version 14, which includes version 13.
    let text = report("tap").stdout.replacen("TAP version 13\n", "TAP version 14\n", 1);
    let summary = |statement: &TapStatement| match statement {
        TapStatement::Plan(plan) => plan.count.to_string(),
        TapStatement::TestPoint(point) => match &point.directive {
            Some(directive) if directive.kind == DirectiveKind::Skip => "skip".to_owned(),
            _ if point.result => "ok".to_owned(),
            _ => point.yaml[0].to_owned(),
        },
        other => panic!("{other:?}"),
    };
    let statements: Vec<_> = TapParser::new().parse(&text).unwrap().iter().map(summary).collect();
    let (failed, error) = ("status: \"failed\"", "status: \"error\"");
    assert_eq!(statements, ["ok", failed, error, error, "skip", "ok", "6"]);
}

#[test]
fn junit_names_tell_every_case_apart() {
    let check = ";; @name same\tname\n(check-expect 1 1)\n";
    let folder = Folder::empty()
        .with("suite.rkt", format!("#lang htdp/bsl\n{check}{check}"))
        .with("class/ann.lee/hw.rkt", "#lang htdp/bsl");
    let call = ["grade", "--suite", "suite.rkt", "--format", "junit", "./class"];
    let xml = folder.htdpc(&call).exits(0).stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let names: Vec<_> = document
        .descendants()
        .filter_map(|node| node.attribute("classname").zip(node.attribute("name")))
        .collect();
    assert_eq!(names, [("class.ann_lee.hw", "same\tname"), ("class.ann_lee.hw", "same\tname (2)")]);
}
