//! What the conformance cases cannot show of data and printing: the deliberate differences from
//! Racket, data that is cyclic or very deep, and real files and pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Folder, HTDPC, finish, statuses};

#[track_caller]
fn printed(level: &str, program: &str) -> String {
    let folder = Folder::with_main(format!("#lang {level}\n{program}"));
    folder.on_both_engines(&["run", "main.rkt"]).exits(0).stdout
}

#[test]
fn every_level_has_pair_unless_the_program_defines_it() {
    for level in ["htdp/bsl", "htdp/bsl+", "htdp/isl", "htdp/isl+", "htdp/asl"] {
        assert_eq!(printed(level, "(pair? (list 1)) (pair? '())"), "#true\n#false\n");
        let own = "(define-struct pair (a b)) (pair? (make-pair 1 2)) (pair? (list 1))";
        assert_eq!(printed(level, own), "#true\n#false\n");
    }
}

#[test]
fn a_function_prints_as_its_name_if_it_has_one() {
    let program = "(define (double n) (* 2 n)) (define-struct pt (x))
                   (list double map + make-pt pt-x (lambda (a b) a))";
    let expected = "(list double map + make-pt pt-x (lambda (a1 a2) ...))\n";
    assert_eq!(printed("htdp/isl+", program), expected);
}

#[test]
fn an_ordering_needs_two_arguments_only_in_a_call() {
    let program = "(apply < (list 1))
                   (check-error (< 1) \"<: expects at least 2 arguments, but found only 1\")";
    assert_eq!(printed("htdp/isl", program), "#true\n");
}

#[test]
fn functions_that_need_the_end_of_a_list_refuse_a_cycle() {
    let calls = [
        "(length ring)",
        "(reverse ring)",
        "(append ring ring)",
        "(member? 3 ring)",
        "(memv 3 ring)",
        "(assoc 3 (shared ([r (cons (list 1) r)]) r))",
        "(remove 3 ring)",
        "(remove-all 1 ring)",
        "(list->vector ring)",
        "(implode (shared ([r (cons \"a\" r)]) r))",
        "(make-hash ring)",
        "(apply + ring)",
        "(map add1 ring)",
        "(filter zero? ring)",
        "(foldl + 0 ring)",
        "(foldr + 0 ring)",
        "(andmap number? ring)",
        "(ormap zero? ring)",
        "(for-each add1 ring)",
        "(memf zero? ring)",
        "(argmax add1 ring)",
        "(sort ring <)",
    ];
    let checks = calls.map(|call| format!("(check-error {call})\n")).concat();
    let program =
        format!("#lang htdp/asl\n(define ring (shared ([r (cons 1 (cons 2 r))]) r))\n{checks}");
    Folder::with_main(program).on_both_engines(&["test", "main.rkt"]).exits(0);
}

/// Each kind of container, as an expression that wraps `v`.
const CONTAINERS: [&str; 5] =
    ["(list v)", "(vector v)", "(box v)", "(make-posn v 0)", "(make-hash (list (list 0 v)))"];

/// Gives `(make 0)` and `(make 1)`, which differ only in that number, to everything that walks data.
#[track_caller]
fn assert_walkable(definitions: &str) {
    let folder = Folder::with_main(format!(
        "#lang htdp/asl
         {definitions}
         (define one (make 0)) (define twin (make 0)) (define other (make 1))
         (check-expect one twin)
         (check-within one other 1)
         (check-expect (list (equal? one twin) (equal? one other)) '(#true #false))
         (check-expect (list (equal~? one other 1) (equal~? one other 0.5)) '(#true #false))
         (check-expect (member? one (list other twin)) #true)
         (check-expect (hash-ref (make-hash (list (list one 'found))) twin) 'found)
         (check-expect (string=? (format \"~s~v\" one one) (format \"~s~v\" twin twin)) #true)
         (check-expect one other)"
    ));
    let options = ["test", "--format", "json", "--check-timeout", "60", "main.rkt"];
    let record = folder.htdpc(&options).exits(1).record();
    assert_eq!(statuses(&record), [&["passed"; 7][..], &["failed"]].concat(), "{definitions}");
    let message = record["checks"][7]["message"].as_str().unwrap();
    assert!(message.ends_with(": 0 instead of 1"), "{message}");
}

#[test]
fn deep_data_is_printed_compared_hashed_and_collected() {
    let wrap = CONTAINERS.iter().fold("v".to_owned(), |v, it| format!("(let ([v {v}]) {it})"));
    assert_walkable(&format!(
        "(define (nest n v) (if (zero? n) v (nest (sub1 n) {wrap})))
         (define (make leaf) (nest 20000 leaf))"
    ));
}

#[test]
fn a_cycle_through_any_container_is_printed_compared_and_hashed() {
    assert_walkable("(define (make leaf) (shared ([ring (cons 2 (cons leaf ring))]) ring))");
    for container in CONTAINERS {
        assert_walkable(&format!(
            "(define (make leaf)
               (let ([v (vector #false leaf)]) (begin (vector-set! v 0 {container}) v)))"
        ));
    }
}

#[test]
fn a_result_too_large_for_memory_is_refused() {
    for call in [
        "(make-list 1e12 0)",
        "(make-vector 1e12)",
        "(expt 10 (expt 10 10))",
        "(number->string-digits 1/3 1e12)",
        "(make-string 1e30)",
        "(replicate 1e12 \"ab\")",
    ] {
        let folder = Folder::with_main(format!("#lang htdp/asl\n{call}"));
        let record = folder.htdpc(&["test", "--format", "json", "main.rkt"]).exits(1).record();
        assert_eq!(record["error"]["phase"], "limit", "{call}");
    }
}

#[test]
fn output_to_a_file_reads_back_and_never_replaces_one() {
    let folder = Folder::with_main(
        "#lang htdp/asl
         (with-output-to-file \"new.txt\" (lambda () (write (list 'a \"b\"))))
         (with-input-from-file \"new.txt\" read)
         (with-output-to-file \"new.txt\" newline)",
    );
    let finished = folder.htdpc(&["run", "main.rkt"]).exits(1);
    assert_eq!(finished.stdout, "(list 'a \"b\")\n");
    assert!(finished.stderr.contains("open-output-file: file exists"), "{}", finished.stderr);
    assert_eq!(folder.read("new.txt"), "(a \"b\")");
}

#[test]
fn a_prompt_is_shown_before_the_program_waits_for_its_answer() {
    let folder = Folder::with_main("#lang htdp/asl\n(printf \"name?~n\") (list 'hello (read))");
    let mut command = folder.command(HTDPC);
    command.args(["run", "main.rkt"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "name?");
    child.stdin.as_ref().unwrap().write_all("(Ada\n λ)\n".as_bytes()).unwrap();
    assert_eq!(lines.next().unwrap(), "(list 'hello (list 'Ada 'λ))");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_full_disk_is_the_fault_of_the_machine() {
    let folder = Folder::with_main("#lang htdp/asl\n\"hello\"")
        .with("caught.rkt", "#lang htdp/asl\n(check-error (display (make-string 100000)))");
    for call in ["run main.rkt", "run caught.rkt", "test main.rkt", "repl main.rkt", "--help"] {
        let script = format!("\"$0\" {call} > /dev/full");
        let said = finish(folder.command("sh").args(["-c", &script, HTDPC]), "").exits(2).stderr;
        assert!(said.contains("No space left on device"), "{call}: {said}");
    }
}
