//! What the conformance cases cannot show of signatures and properties: the levels below Advanced,
//! the reports, and the cost of checking.

use serde_json::Value as Json;

use crate::support::Folder;

const LEVELS: [&str; 5] = ["bsl", "bsl+", "isl", "isl+", "asl"];

#[track_caller]
fn record(level: &str, program: &str, options: &[&str]) -> Json {
    let folder = Folder::with_main(format!("#lang htdp/{level}\n{program}"));
    let record = |engine| {
        let arguments = ["test", "main.rkt", "--format", "json", "--engine", engine];
        folder.htdpc(&[&arguments, options].concat()).record()
    };
    let [interpreted, native] = crate::support::ENGINES.map(record);
    for field in ["stdout", "error", "checks", "signature_violations"] {
        assert_eq!(interpreted[field], native[field], "the engines differ");
    }
    assert!(native["error"].is_null(), "{}", native["error"]);
    native
}

fn texts<'a>(items: &'a Json, field: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().filter_map(|item| item[field].as_str()).collect()
}

#[test]
fn every_level_has_signatures_and_properties() {
    let program = "(define-struct pt (x y))
        (define (Maybe s) (signature (mixed False s)))
        (: yes True) (define yes #true)
        (: left ((Maybe (PtOf (predicate even?) Any)) -> Natural))
        (define (left p) (pt-x p))
        (left (make-pt 2 'a))
        (left (make-pt -2 'a))
        (left (make-pt 1 'a))
        (check-property (for-all ([n Integer]) (==> (> n 0) (expect (abs n) n))))
        (check-property (for-all ([c Char]) (===> (char? c) #true)))";
    for level in LEVELS {
        let record = record(level, program, &[]);
        assert_eq!(record["stdout"], "2\n-2\n1\n");
        assert_eq!(texts(&record["checks"], "status"), ["passed"; 2]);
        let expected = [
            "the result of left is -2, which violates the signature Natural",
            "the 1st argument of left is (make-pt 1 'a), which violates the signature \
             (Maybe (PtOf (predicate even?) Any))",
        ];
        assert_eq!(texts(&record["signature_violations"], "message"), expected, "{level}");
    }
}

#[test]
fn below_advanced_a_definition_wins_over_these_names() {
    let program = "(define Number 1) (define (expect x) x) (define (mixed predicate) predicate)
                   (mixed (expect Number))";
    for level in &LEVELS[..4] {
        assert_eq!(record(level, program, &[])["stdout"], "1\n");
    }
}

#[test]
fn a_violation_points_at_the_part_of_the_signature() {
    let program = "(: f ((ListOf (Number -> String)) -> Any))\n\
                   (define (f fs) ((first fs) 1))\n(f (list add1))";
    let violation = &record("isl+", program, &[])["signature_violations"][0];
    assert_eq!([&violation["line"], &violation["column"]], [2, 26]);
    let message = "the result of an item of the 1st argument of f is 2, which violates the \
                   signature String";
    assert_eq!(violation["message"], message);
}

#[test]
fn a_counterexample_is_small() {
    let program = "(define-struct node (left right))
        (define Tree (signature (mixed False (NodeOf Tree Tree))))
        (check-property (for-all ([n Natural]) (< n 17)))
        (check-property (for-all ([l (ListOf Integer)]) (andmap (lambda (n) (> n -5)) l)))
        (check-property (for-all ([s String]) (for-all ([b Boolean]) (or b (< (string-length s) 2)))))
        (check-property (for-all ([t Tree]) (false? t)))
        (check-property (for-all ([n Natural]) (expect (min n 3) n)))
        (check-property (for-all ([n Natural]) (or (< n 9) (first n))))";
    let expected = [
        "n = 17",
        "l = (list -5)",
        "s = \"aa\"; b = #false",
        "t = (make-node #false #false)",
        "n = 4; actual: 3; expected: 4",
        "n = 9; error: first: expects a non-empty list; given: 9",
    ];
    let expected = expected.map(|text| format!("check-property: found a counterexample; {text}"));
    assert_eq!(texts(&record("isl+", program, &[])["checks"], "message"), expected);
}

#[test]
fn a_limit_in_a_property_is_not_a_counterexample() {
    let program = "(define (deeper n) (+ 1 (deeper n)))
                   (check-property (for-all ([n Natural]) (zero? (deeper n))))";
    let folder = Folder::with_main(format!("#lang htdp/bsl\n{program}"));
    let record = folder.htdpc(&["test", "main.rkt", "--format", "json", "--memory", "16"]).record();
    assert_eq!(texts(&record["checks"], "status"), ["limit"]);
}

#[test]
fn a_loop_stays_a_loop_and_a_list_is_checked_once() {
    let program = "(: skip ((ListOf Number) -> EmptyList))
        (define (skip l) (if (empty? l) l (skip (rest l))))
        (: down (Natural -> True))
        (define (down n) (if (zero? n) #true (down (- n 1))))
        (skip (range 0 30000 1))
        (down 300000)";
    assert_eq!(record("bsl", program, &["--memory", "8"])["stdout"], "'()\n#true\n");
}

/// Counting coverage makes every check run in full, which is what the quick tests must agree with.
#[test]
fn trusting_an_argument_hides_no_violation() {
    let program = "#lang htdp/asl
        (define-struct node (key left right))
        (define Tree (signature (mixed False (NodeOf Natural Tree Tree))))
        (: down (Natural -> (ListOf Natural)))
        (define (down n) (if (< n -1) '() (cons n (down (- n 2)))))
        (: leak (Any -> Number))
        (define (leak x) x)
        (: leaks ((ListOf Any) -> (ListOf Number)))
        (define (leaks l) (if (empty? l) l (cons (leak (first l)) (leaks (rest l)))))
        (: size (Tree -> Natural))
        (define (size t) (if (node? t) (+ 1 (size (node-left t)) (size (node-right t))) 0))
        (: half (Integer -> Integer))
        (define (half n) (/ n 2))
        (: each ((Number -> Number) (ListOf Any) -> (ListOf Any)))
        (define (each f l) (if (empty? l) l (cons (f (first l)) (each f (rest l)))))
        (: twice ((Number -> Natural) Number -> Number))
        (define (twice f x) (f (f x)))
        (: halves ((ListOf Integer) -> (ListOf Integer)))
        (define (halves l)
          (local [(define (loop l acc) (if (empty? l) acc (loop (rest l) (cons (/ (first l) 2) acc))))]
            (loop l '())))
        (: lend (Natural Any -> Natural))
        (define (lend n use) (local [(define (twice x) (half x))] (begin (use twice) (twice n))))
        (: spoil (Natural -> (ListOf Natural)))
        (define (spoil n)
          (local [(define (shift i a b c) (if (zero? i) (list a) (shift (sub1 i) b c -1)))] (shift n 0 0 0)))
        (: tower (Natural -> Tree))
        (define (tower n)
          (local [(define (grow i t) (if (< i 0) t (grow (sub1 i) (make-node (- i 1) t #false))))] (grow n #false)))
        (: scaler (Number -> (Number -> Natural)))
        (define (scaler k) (cond [(zero? k) (lambda (x) 0)] [(< k 9) (lambda (x) (* k x))]))
        (define-struct neg (term))
        (define Term (signature (mixed Number (NegOf Term) (NodeOf Symbol Term Term))))
        (: weigh (Term (ListOf Natural) -> Any))
        (define (weigh term l) l)
        (define t (make-node 1 (make-node 2 #false #false) #false))
        (size t)";
    let endings = [
        ("(down 3)", 3),
        ("(leaks (list 1 'a 2))", 2),
        ("(set-node-key! (node-left t) -1) (size t)", 2),
        ("(half #i4.0) (half 3)", 1),
        ("(each number->string (list 1 2 3))", 3),
        ("(each (lambda (x) 0) (list 1 'a))", 1),
        ("(halves (list 2 4)) (halves (list 2 3))", 1),
        ("(lend 1 (lambda (f) (f 1/2)))", 3),
        ("(spoil 2) (spoil 3)", 1),
        ("(tower 3)", 1),
        ("((scaler 2) 3) ((scaler 2) -3) ((scaler 0) 'a)", 2),
        (
            "(weigh (make-neg (make-node 'a 1 (make-neg 2))) '(1)) (weigh (make-neg (make-neg 'b)) '(1))",
            1,
        ),
        ("(weigh 1 (range 0 40 1)) (weigh 1 (range 30 -2 -1))", 1),
        ("(twice (lambda (x) (- x 2)) 3) (twice abs 1/2)", 3),
    ];
    for (ending, count) in endings {
        let folder = Folder::with_main(format!("{program}\n{ending}"));
        let [quick, full] = [&[][..], &["--coverage"]].map(|options| {
            let arguments = ["test", "main.rkt", "--format", "json", "--engine", "interpreter"];
            folder.htdpc(&[&arguments, options].concat()).record()
        });
        assert_eq!(texts(&quick["signature_violations"], "message").len(), count, "{ending}");
        for field in ["stdout", "error", "signature_violations"] {
            assert_eq!(quick[field], full[field], "{ending}");
        }
    }
}

#[test]
fn structural_recursion_keeps_no_test() {
    let program = "#lang htdp/isl+
        (: keep ((Real -> Boolean) (ListOf Real) -> (ListOf Real)))
        (define (keep p l)
          (cond [(empty? l) '()] [(p (first l)) (cons (first l) (keep p (rest l)))] [else (keep p (rest l))]))
        (: sift (Natural (ListOf Real) -> (ListOf Real)))
        (define (sift n l) (if (zero? n) l (sift (sub1 n) (keep (lambda (x) (> x n)) l))))
        (: squares ((ListOf Real) -> (ListOf Real)))
        (define (squares l)
          (local [(define (loop l acc) (if (empty? l) (reverse acc) (loop (rest l) (cons (sqr (first l)) acc))))]
            (sift 1 (loop l '()))))";
    let core =
        Folder::with_main(program).htdpc(&["build", "--emit", "core", "main.rkt"]).exits(0).stdout;
    for name in ["keep:proven-worker", "sift:worker", "squares:worker"] {
        let definition = core.split("\n(").find(|it| it.starts_with(&format!("define {name}\n")));
        let definition = definition.unwrap_or_else(|| panic!("{core}"));
        for test in ["real?", "exact-integer?", "signature", "doubt"] {
            assert!(!definition.contains(test), "{definition}");
        }
    }
}

#[test]
fn the_full_checks_are_optimised_only_if_right_values_may_reach_them() {
    let has_fast_closure = |signature: &str| {
        let program =
            format!("#lang htdp/bsl\n(: f ({signature} -> Any))\n(define (f x) x)\n(f 1)");
        let arguments = ["build", "--emit", "clif", "--dump-pass", "speculate", "main.rkt"];
        Folder::with_main(program).htdpc(&arguments).exits(0).stderr.contains("function lambda")
    };
    assert!(!has_fast_closure("(mixed Number String)"));
    assert!(has_fast_closure("(ListOf Number)"));
}

/// The predicate has an effect, so each of its calls shows.
#[test]
fn wrappers_do_not_pile_up() {
    let program = "(define (seen? x) (begin (display x) #true))
        (: again ((Any -> (predicate seen?)) Natural -> Any))
        (define (again f n) (if (zero? n) (f 7) (again f (sub1 n))))
        (again identity 50)";
    assert_eq!(record("asl", program, &[])["stdout"], "77\n");
}
