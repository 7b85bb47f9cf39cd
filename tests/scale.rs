//! Programs far larger than students write, and input past the stated limits.

use crate::support::Folder;

fn joined(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn prints(level: &str, body: &str, expected: &str) {
    let folder = Folder::with_main(format!("#lang htdp/{level}\n{body}"));
    assert_eq!(folder.on_both_engines(&["run", "main.rkt"]).exits(0).stdout.trim_end(), expected);
}

#[track_caller]
fn is_refused(body: &str, cause: &str) {
    let folder = Folder::with_main(format!("#lang htdp/asl\n{body}"));
    let record = folder.htdpc(&["check", "--format", "json", "main.rkt"]).exits(1).record();
    let message = record["error"]["message"].as_str().unwrap();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_list_of_a_hundred_thousand_literals() {
    let items = joined(100_000, |n| n.to_string());
    prints(
        "isl",
        &format!("(foldl + 0 (list {items}))\n(length '({items}))"),
        "4999950000\n100000",
    );
}

#[test]
fn five_thousand_definitions() {
    let definitions = joined(5000, |n| format!("(define (f{n} x) (+ 1 (f{} x)))", n + 1));
    prints("bsl", &format!("{definitions}\n(define (f5000 x) x)\n(f0 0)"), "5000");
}

#[test]
fn a_cond_of_two_thousand_clauses() {
    let clauses = joined(2000, |n| format!("[(= x {n}) \"{n}\"]"));
    let body = format!("(define (name x) (cond {clauses}))\n(map name (list 0 1999))");
    prints("isl", &body, r#"(list "0" "1999")"#);
}

#[test]
fn a_long_cond_can_be_an_operand() {
    let clauses = joined(600, |n| format!("[(= x {n}) {}]", 2 * n));
    let body = format!("(define (odd x) (+ 1 (cond {clauses})))\n(map odd (list 0 255 256 599))");
    prints("isl", &body, "(list 1 511 513 1199)");
}

#[test]
fn thousands_of_local_variables_are_live_at_once() {
    let values = joined(2500, |n| format!("(define v{n} (number->string (+ x {n})))"));
    let functions = "(define (ping n) (if (zero? n) v2499 (pong (sub1 n))))\n\
        (define (pong n) (begin (set! v2499 v2498) (ping n)))";
    let names = joined(2500, |n| format!("v{n}"));
    let result = format!("(let ([all (list {names})]) (lambda () (list (third all) (ping 3))))");
    let definition = format!("(define (make x) (local [{values} {functions}] {result}))");
    let body = format!("{definition}\n(map (lambda (f) (f)) (map make (list 0 10)))");
    prints("asl", &body, r#"(list (list "2" "2498") (list "12" "2508"))"#);
}

#[test]
fn thousands_of_parameters_or_operands_are_live_at_once() {
    let names = joined(1500, |n| format!("v{n}"));
    let body = format!("(define (f {names}) (list v0 v1499))\n(apply f (range 0 1500 1))");
    prints("isl", &body, "(list 0 1499)");

    let pairs = joined(1500, |_| "(cons (next) ".into()) + "'()" + &")".repeat(1500);
    let next = "(define count 0) (define (next) (begin0 count (set! count (add1 count))))";
    prints("asl", &format!("{next}\n(equal? {pairs} (range 0 1500 1))"), "#true");
}

#[test]
fn deep_nesting_works_up_to_its_limit() {
    let nested = |depth| "(add1 ".repeat(depth) + "0" + &")".repeat(depth);
    prints("bsl", &nested(9999), "9999");
    is_refused(&nested(10_001), "10000");
}

#[test]
fn a_variable_reaches_through_thousands_of_functions() {
    let (opening, closing) = ("(lambda (x) ".repeat(3000), ")".repeat(3000));
    let dig = "(define (dig f) (if (procedure? f) (dig (f 0)) f))";
    prints("isl+", &format!("{dig}\n(define (wrap y) {opening}y{closing})\n(dig (wrap 7))"), "7");
}

#[test]
fn a_pattern_with_two_thousand_variables_under_dots() {
    let (names, row) = (joined(2000, |n| format!("v{n}")), "(range 0 2000 1)");
    let subject = format!("(list {row} (reverse {row}))");
    let body = format!("(match {subject} [(list (list {names}) ...) (list v0 v1998)])");
    prints("asl", &body, "(list (list 0 1999) (list 1998 1))");
}

#[test]
fn a_huge_literal_is_refused() {
    is_refused("1e999999999", "too large a number");
    is_refused("'#999999999(0)", "too much data");
}

#[test]
fn a_million_calls_can_be_pending_and_tail_calls_take_no_room() {
    let sum = "(define (sum n) (if (zero? n) 0 (+ n (sum (sub1 n)))))\n(sum 1000000)";
    prints("bsl", sum, "500000500000");
    let source = "#lang htdp/isl\n(define (ping f n) (if (zero? n) 'done (apply f (list (sub1 n)))))\n\
                  (define (pong n) (let ([next ping]) (next pong n)))\n(pong 200000)";
    Folder::with_main(source).on_both_engines(&["run", "--memory", "2", "main.rkt"]).exits(0);
}
