//! `htdpc repl`, fed from a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::support::{Finished, Folder, HTDPC, finish};

fn converse(folder: &Folder, arguments: &[&str], input: &str) -> Finished {
    finish(folder.command(HTDPC).arg("repl").args(arguments), input)
}

fn answers(input: &str) -> Finished {
    converse(&Folder::empty(), &[], input)
}

#[test]
fn the_file_runs_first_and_its_definitions_stay() {
    let source = "#lang htdp/bsl\n(define-struct dot (x))\n(define (twice n) (* 2 n))\n\"loaded\"\n\
                  (check-expect (twice 1) 2)";
    let input = "(twice 21)\n(list (make-dot 1/2))\n";
    let finished = converse(&Folder::with_main(source), &["main.rkt"], input).exits(0);
    assert_eq!(finished.stdout, "\"loaded\"\n42\n(cons (make-dot 0.5) '())\n");
    assert_eq!(finished.stderr, "The only check passed.\n");
}

#[test]
fn forms_may_span_lines_or_share_one() {
    let input = "(define (f x) ; )\n  (map add1\n x)) (f '(1)) \"a\n)\" #| ( \n |# (eq? car car) f";
    assert_eq!(answers(input).exits(0).stdout, "(list 2)\n\"a\\n)\"\n#true\nf\n");
}

#[test]
fn every_kind_of_error_returns_to_the_prompt() {
    let input = "(define n 1)\n(first n)\n(nonesuch)\n) 5\n(define (f) (add1 (f)))\n(f)\nn\n(+ 1";
    let finished = converse(&Folder::empty(), &["--memory", "8"], input).exits(0);
    assert_eq!(finished.stdout, "1\n");
    for message in ["first: expects", "nonesuch: ", "unexpected `)`", "f: recursion", "to close"] {
        assert!(finished.stderr.contains(message), "{message}: {}", finished.stderr);
    }
}

#[test]
fn a_function_may_use_a_name_that_is_defined_later() {
    let input =
        "(define (ev? n) (or (zero? n) (od? (sub1 n))))\n(ev? 0)\n(ev? 1)\n(define (od? n) oops)\n";
    let finished = converse(
        &Folder::empty(),
        &["--language", "bsl"],
        &format!("{input}(define oops #false)\n(ev? 1)"),
    );
    assert_eq!(finished.stdout, "#true\n#false\n");
    assert!(finished.stderr.contains("od? is used here before its definition"));
}

#[test]
fn the_level_applies() {
    let finished = converse(&Folder::empty(), &["--language", "bsl"], "(list 1)\n(lambda (x) x)\n");
    assert_eq!(finished.stdout, "(cons 1 '())\n");
    assert!(finished.stderr.contains("lambda: "));
}

#[test]
fn a_check_runs_once() {
    let finished = answers("(check-expect 1 2)\n3\n(check-expect 4 4)\n").exits(0);
    assert_eq!(finished.stderr.matches("actual:").count(), 1);
    assert!(finished.stderr.ends_with("The only check passed.\n"));
}

#[test]
fn read_takes_what_follows() {
    assert_eq!(answers("(list (read))\nword\n1\n").stdout, "(list 'word)\n1\n");
}

#[test]
fn exit_ends_the_conversation() {
    assert_eq!(answers("1\n(exit)\n2\n").exits(0).stdout, "1\n");
}

#[test]
fn a_file_with_a_syntax_error_is_refused() {
    let folder = Folder::with_main("#lang htdp/bsl\n(define)");
    assert_eq!(converse(&folder, &["main.rkt"], "1\n").exits(1).stdout, "");
    converse(&folder, &["missing.rkt"], "").exits(2);
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    let folder = Folder::empty();
    let mut repl = folder.command(HTDPC);
    repl.arg("repl").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = repl.spawn().unwrap();
    // The output is more than a buffer holds, so it arrives while the loop is running.
    let input =
        "(define (spin) (spin))\n(begin (display (make-string 99999 #\\newline)) (spin))\n7";
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.next().unwrap().unwrap();
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(lines.last().unwrap().unwrap(), "7");
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("interrupted"));
}

#[test]
fn earlier_code_sees_a_later_assignment() {
    let input = "(define (g x) (* 2 x)) (define k 1) (define (f x) (+ k (g x)))
                 (define kept (list f (lambda (x) (+ k (g x))))) (f 10)
                 (set! g add1) (f 10) (set! k 100) (map (lambda (h) (h 10)) kept)";
    assert_eq!(answers(input).exits(0).stdout, "21\n(void)\n12\n(void)\n(list 111 111)\n");
}

#[test]
fn identity_holds_from_one_interaction_to_the_next() {
    let input = r#"(define (f x) x) (define kept (list f car (string->symbol "new") (gensym) "text"))
                   (define (text) (fifth kept))
                   (map eq? (list f car 'new 'other (text)) kept)"#;
    assert_eq!(answers(input).exits(0).stdout, "(list #true #true #true #false #true)\n");
}

#[test]
fn definitions_after_an_error_in_the_file_have_not_run() {
    let source =
        "#lang htdp/isl\n(define (f x) 1)\n(define (g x) (h x))\n(first 0)\n(define (h x) x)";
    let finished = converse(&Folder::with_main(source), &["main.rkt"], "(f 0)\n(g 0)\n").exits(0);
    assert_eq!(finished.stdout, "1\n");
    assert!(
        finished.stderr.contains("h is used here before its definition"),
        "{}",
        finished.stderr
    );
}
