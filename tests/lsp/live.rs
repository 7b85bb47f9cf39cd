//! The checks that run after an edit.

use serde_json::json;

use super::MAIN;
use super::client::{Client, list, position_after};
use crate::support::Folder;

const ENDLESS: &str = "#lang htdp/bsl\n(define (f x) (f x))\n(check-expect (f 1) 1)";

/// With time enough for any check that ends.
fn patient(folder: Folder) -> Client {
    Client::with_settings(folder, json!({ "checkTimeout": 3600 }))
}

/// What a run of a program with no errors finds.
fn findings(client: &mut Client, program: &str) -> Vec<String> {
    client.open(MAIN, program);
    assert!(client.diagnostics(MAIN).is_empty());
    client.diagnostics(MAIN)
}

#[test]
fn results_show_at_their_checks_and_unreached_code_is_dimmed() {
    let program = "#lang htdp/bsl
(define (sign n) (cond [(< n 0) (- 1)] [else (/ n n)]))
(check-expect (sign 5) 1)
\"😀\"\t(check-expect (sign 2) 2)
(check-expect (sign 0) 0)
(define (template n) (... n))";
    let mut client = patient(Folder::empty());
    assert_eq!(
        findings(&mut client, program),
        [
            "3:5-3:30 check-expect: expected 2, but got 1",
            "4:0-4:25 /: division by zero",
            "1:32-1:37 no check reaches this code",
        ]
    );
    let range = json!({ "start": position_after(""), "end": position_after(program) });
    let marks = client.ask(MAIN, "inlayHint", json!({ "range": range })).unwrap();
    let labels = list(&marks).iter().map(|mark| mark["label"].as_str().unwrap());
    assert_eq!(Vec::from_iter(labels), ["✓", "✗ got 1", "✗ /: division by zero"]);
}

#[test]
fn a_test_submodule_runs() {
    let program = "#lang racket\n(module+ test\n(require rackunit)\n(check-equal? (+ 3 4) 8))";
    let found = findings(&mut patient(Folder::empty()), program);
    assert!(found[0].starts_with("3:0-3:24 ") && found[0].contains('7'), "{found:?}");
}

#[test]
fn a_file_that_has_never_been_saved_can_draw_text() {
    let program =
        "#lang htdp/bsl\n(require 2htdp/image)\n(check-expect (image? (text \"a\" 9 \"red\")) 1)";
    let found = findings(&mut patient(Folder::empty()), program);
    assert_eq!(found, ["2:0-2:44 check-expect: expected 1, but got #true"]);
}

#[test]
fn an_endless_check_runs_out_of_time() {
    let mut client = Client::with_settings(Folder::empty(), json!({ "checkTimeout": 0.2 }));
    let found = findings(&mut client, ENDLESS);
    assert!(found[0].starts_with("2:0-2:22 ") && found[0].contains("out of time"), "{found:?}");
}

#[test]
fn an_edit_cancels_a_run_and_the_server_answers_meanwhile() {
    let mut client = patient(Folder::empty());
    client.open(MAIN, ENDLESS);
    assert!(client.diagnostics(MAIN).is_empty());
    // Long enough for the run to have begun.
    std::thread::sleep(std::time::Duration::from_millis(600));
    assert_eq!(client.ask(MAIN, "documentSymbol", json!({})).unwrap()[0]["name"], "f");
    client.change(MAIN, json!({ "text": ENDLESS.replace("(f x))", "2)") }));
    assert!(client.diagnostics(MAIN).is_empty());
    assert_eq!(client.diagnostics(MAIN), ["2:0-2:22 check-expect: expected 1, but got 2"]);
}

#[test]
fn a_program_changes_no_file_and_waits_for_nothing() {
    let program = "#lang htdp/asl
(require 2htdp/batch-io) (require 2htdp/image) (require 2htdp/universe)
(big-bang 0 [on-tick add1] [to-draw (lambda (n) (empty-scene 9 9))] [stop-when positive?])
(display (read))
(check-expect (read-file \"data.txt\") \"old\")
(check-expect (read-file (write-file \"data.txt\" \"new\")) \"new\")
(check-expect (write-file \"../data.txt\" \"new\") \"\")";
    let mut client = patient(Folder::empty().with("hw/data.txt", "old").with("data.txt", "old"));
    client.open("hw/main.rkt", program);
    assert!(client.diagnostics("hw/main.rkt").is_empty());
    let found = client.diagnostics("hw/main.rkt");
    assert!(found[0].starts_with("6:0-") && found[0].contains("may write only"), "{found:?}");
    assert_eq!([client.folder.read("hw/data.txt"), client.folder.read("data.txt")], ["old"; 2]);
}

#[test]
fn a_setting_turns_them_off_and_on() {
    let mut client = Client::start(Folder::empty());
    client.open(MAIN, "#lang htdp/bsl\n(check-expect 1 2)");
    assert!(client.diagnostics(MAIN).is_empty());
    // Long enough for a run to have ended, which would be the next to publish.
    std::thread::sleep(std::time::Duration::from_millis(1000));
    let settings = json!({ "htdpc": { "liveChecks": true, "checkTimeout": 3600 } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    assert!(client.diagnostics(MAIN).is_empty());
    assert_eq!(client.diagnostics(MAIN), ["1:0-1:18 check-expect: expected 2, but got 1"]);
}
