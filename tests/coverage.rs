//! `htdpc test --coverage`.

use crate::support::{ENGINES, Finished, Folder};

const SIGN: &str = "\
#lang htdp/bsl
(define (sign n)
  (cond [(< n 0) \"λ<\"]
        [(or (= n 0) (odd? n)) 0]
        [else (+ n
                 1)]))
(check-expect (sign 0) 0)
(check-expect (sign -1) \"λ<\")
";

fn test(folder: &Folder, options: &[&str]) -> Finished {
    folder.on_both_engines(&[&["test", "."], options].concat())
}

#[test]
fn what_never_ran_is_underlined() {
    let report = test(&Folder::with_main(SIGN), &["--coverage"]).exits(0).stdout;
    let expected = "\
Both checks passed.

./main.rkt: 16 of 21 expressions ran (76.1%)
 4 |         [(or (= n 0) (odd? n)) 0]
   |                      ^^^^^^^^
 5 |         [else (+ n
   |               ^^^^
 6 |                  1)]))
   |                  ^^

Coverage: 16 of 21 expressions ran (76.1%).
";
    assert_eq!(report, expected);
}

#[test]
fn lcov_has_the_least_count_of_each_line() {
    let folder = Folder::with_main(SIGN);
    for engine in ENGINES {
        folder.htdpc(&["test", "main.rkt", "--engine", engine, "--coverage-lcov", "a"]).exits(0);
        let branch = |(count, at)| format!("BRDA:4,0,{at},{count}\n");
        let branches = String::from_iter([1, 1, 1, 1, 0, 0, 1].into_iter().zip(0..).map(branch));
        let lines =
            branches + "BRF:7\nBRH:5\nDA:3,1\nDA:4,0\nDA:5,0\nDA:6,0\nDA:7,1\nDA:8,1\nLF:6\nLH:3\n";
        let path = folder.path("main.rkt").canonicalize().unwrap();
        assert_eq!(folder.read("a"), format!("TN:\nSF:{}\n{lines}end_of_record\n", path.display()));
    }
}

#[test]
fn the_page_marks_what_never_ran_and_keeps_text_as_text() {
    let source = "#lang htdp/bsl\n(if (< 1 2) 3 \"<script>&\")";
    let folder = Folder::empty().with("<b>.rkt", source);
    test(&folder, &["--coverage-html", "page.html"]).exits(0);
    let page = folder.read("page.html");
    assert!(page.contains("(if (&lt; 1 2) 3 <mark>\"&lt;script&gt;&amp;\"</mark>)"), "{page}");
    assert!(!page.contains("<script>") && !page.contains("<b>"));
}

#[test]
fn too_little_coverage_fails() {
    let folder = Folder::with_main(SIGN);
    test(&folder, &["--min-coverage", "76"]).exits(0);
    let report = test(&folder, &["--min-coverage", "80%"]).exits(1).stdout;
    assert!(report.ends_with("That is below the minimum of 80%.\n"));
    folder.htdpc(&["test", ".", "--min-coverage", "101"]).exits(2);
}

#[test]
fn templates_can_be_left_out() {
    let source = "#lang htdp/isl\n\
                  (define (fn-for-list l) (local [(define (go l) (... (first l)))] (go l)))\n\
                  (define (id x) x)\n(check-expect (id 1) 1)";
    let folder = Folder::with_main(source);
    assert!(test(&folder, &["--coverage"]).stdout.contains("4 of 8 expressions"));
    test(&folder, &["--skip-templates", "--min-coverage", "100"]).exits(0);
}

#[test]
fn a_required_file_is_summed_over_the_programs_that_use_it() {
    let folder = Folder::empty()
        .with("lib/pick.rkt", "#lang racket\n(provide pick)\n(define (pick x) (if x 'yes 'no))")
        .with("a.rkt", "#lang htdp/bsl\n(require \"lib/pick.rkt\")\n(pick #true)");
    assert!(test(&folder, &["--coverage"]).stdout.contains("pick.rkt: 3 of 4 expressions"));
    folder.write("more/b.rkt", "#lang htdp/bsl\n(require \"../lib/pick.rkt\")\n(pick #false)");
    assert!(test(&folder, &["--coverage"]).stdout.ends_with("8 of 8 expressions ran (100%).\n"));
}

#[test]
fn an_error_leaves_the_rest_unrun() {
    let folder = Folder::with_main("#lang htdp/bsl\n(+ (/ 1 0) 2)\n3");
    assert!(test(&folder, &["--coverage"]).exits(1).stdout.contains("4 of 6 expressions"));
}

#[test]
fn other_formats_keep_standard_output_to_themselves() {
    let finished = test(&Folder::with_main(SIGN), &["--coverage", "--format", "json"]);
    assert_eq!(finished.record()["status"], "passed");
    assert!(finished.stderr.contains("Coverage: 16 of 21"));
}

#[test]
fn a_report_never_replaces_a_program() {
    let folder = Folder::with_main(SIGN).with("plain", SIGN);
    folder.htdpc(&["test", "--coverage-html", "main.rkt", "plain"]).exits(2);
    folder.htdpc(&["test", "--coverage-lcov", "./plain", "plain"]).exits(2);
    assert_eq!([folder.read("main.rkt"), folder.read("plain")], [SIGN, SIGN]);
}

#[test]
fn a_loop_is_still_a_loop() {
    let source =
        "#lang htdp/bsl\n(define (down n) (if (zero? n) 0 (down (sub1 n))))\n(down 200000)";
    test(&Folder::with_main(source), &["--min-coverage", "100", "--memory", "2"]).exits(0);
}
