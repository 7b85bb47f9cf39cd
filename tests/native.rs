//! The optimiser and the code generator: what each pass achieves, and the corners where a pass
//! could change a result. `agreement` covers the rest at random.

use crate::support::{Folder, Mode, repository, statuses};

/// The text of a program after a pass.
fn after(pass: &str, source: &str) -> String {
    let arguments = ["build", "--emit", "clif", "--dump-pass", pass, "main.rkt"];
    Folder::with_main(format!("#lang htdp/asl\n{source}")).htdpc(&arguments).exits(0).stderr
}

/// Asserts that every check passes, whichever way the program runs.
#[track_caller]
fn all_pass(source: &str) {
    let folder = Folder::with_main(format!("#lang htdp/asl\n{source}"));
    for mode in
        [Mode::INTERPRETER, Mode::NATIVE, Mode::UNOPTIMISED, Mode::NATIVE.collecting_always()]
    {
        let record = mode.test(&folder, &[], "").record();
        assert_eq!(record["status"], "passed", "{mode:?}: {record:#}");
        assert!(!statuses(&record).is_empty());
    }
}

#[test]
fn a_list_abstraction_becomes_a_loop_with_no_closure() {
    let code = after(
        "sink-allocations",
        "(define (shift l n) (map (λ (x) (+ x n)) l)) (shift (read) (read))",
    );
    assert!(code.contains("repeat") && code.contains("Integer(Add)"), "{code}");
    assert!(!code.contains("Call("), "{code}");
}

#[test]
fn a_loop_keeps_inexact_numbers_and_structures_out_of_the_heap() {
    let code = after(
        "sink-allocations",
        "(define (step p) (make-posn (* (posn-x p) #i0.5) (+ (posn-y p) #i1.0)))
         (define (walk x y n) (if (zero? n) n (local [(define p (step (make-posn x y)))]
                                                 (walk (posn-x p) (posn-y p) (sub1 n)))))
         (walk #i1.0 #i2.0 10)",
    );
    let warm: String = code.split("\n  b").filter(|block| !block.contains("cold")).collect();
    assert!(warm.contains("Float(Multiply)"), "{code}");
    assert!(!warm.contains("Allocate") && !warm.contains("= Box"), "{code}");
}

#[test]
fn a_structure_is_checked_once() {
    let source = "(define (total p n) (if (zero? n) (+ (posn-x p) (posn-y p)) (total p (sub1 n)))) (total (read) 1)";
    assert_eq!(after("speculate", source).matches("HasShape").count(), 2);
    assert_eq!(after("remove-checks", source).matches("HasShape").count(), 1);
}

#[test]
fn a_loop_checks_a_vector_and_a_list_only_on_the_way_in() {
    let code = after(
        "remove-checks",
        "(define (total v l sum) (if (empty? l) sum (total v (rest l) (+ sum (vector-ref v (first l))))))
         (total (make-vector 3 1) '(0 1 2) 0)",
    );
    let (_, rounds) = code.split_once("\n  b0(").unwrap();
    assert!(rounds.contains("Load(Element)"), "{code}");
    assert!(!rounds.contains("VECTOR") && !rounds.contains("PAIR"), "{code}");
}

#[test]
fn a_comparison_rules_out_an_overflow() {
    let can_overflow = |test: &str| {
        let source = format!("(define (up i n) (if {test} (up (add1 i) n) i)) (up 0 9)");
        let code = after("remove-checks", &source);
        code.lines().find(|line| line.contains("Integer(Add)")).unwrap().contains("else")
    };
    assert!(!can_overflow("(< i n)") && !can_overflow("(<= i 100)"));
    assert!(can_overflow("(<= i n)") && can_overflow("(< n i)"));
}

#[test]
fn the_list_template_needs_no_stack() {
    let folder = Folder::with_main(
        "#lang htdp/bsl\n(define (upto n) (if (zero? n) '() (cons n (upto (sub1 n)))))\n(length (upto 2000000))",
    );
    let run = |options: &[&str]| {
        folder.htdpc(&[&["run", "main.rkt", "--memory", "40"], options].concat())
    };
    assert_eq!(run(&[]).exits(0).stdout, "2000000\n");
    run(&["--disable-pass", "build-in-place", "--disable-pass", "unroll"]).exits(1);
}

#[test]
fn an_endless_list_template_runs_out_of_memory() {
    for body in ["(cons n (grow n))", "(if (zero? n) '() (cons n (grow n)))"] {
        let folder =
            Folder::with_main(format!("#lang htdp/bsl\n(define (grow n) {body})\n(grow 1)"));
        let stderr = folder.htdpc(&["run", "main.rkt", "--memory", "16"]).exits(1).stderr;
        assert!(stderr.contains("grow: ") && stderr.contains("ran out of memory"), "{stderr}");
    }
}

#[test]
fn each_pass_can_be_switched_off_alone() {
    let help = Folder::empty().htdpc(&["build", "--help"]).exits(0).stdout;
    let section = help.split("--disable-pass").nth(1).unwrap();
    let passes: Vec<&str> = section
        .lines()
        .filter_map(|line| line.trim().strip_prefix("- ")?.split(':').next())
        .collect();
    assert!(passes.len() > 8, "{section}");
    let library = repository("examples/library.rkt");
    for pass in passes {
        Folder::empty()
            .htdpc(&["test", "--disable-pass", pass, library.to_str().unwrap()])
            .exits(0);
    }
}

#[test]
fn a_recursion_under_cons_blames_the_last_cons() {
    let folder = Folder::with_main(
        "#lang htdp/bsl
(define (f n) (cond [(zero? n) 'end]
                    [(odd? n) (cons n (f (sub1 n)))]
                    [else (cons n (cons 0 (f (- n 2))))]))
(check-expect (f 0) 'end)
(check-error (f 1) \"cons: second argument must be a list, but received 1 and 'end\")
(check-error (f 5) \"cons: second argument must be a list, but received 0 and 'end\")",
    );
    folder.on_both_engines(&["test", "main.rkt"]).exits(0);
    folder.write("main.rkt", folder.read("main.rkt") + "(f 3)");
    let error =
        &folder.on_both_engines(&["test", "--format", "json", "main.rkt"]).record()["error"];
    assert_eq!((error["line"].as_u64(), error["column"].as_u64()), (Some(4), Some(35)));
}

#[test]
fn inlining_keeps_the_pending_calls() {
    let folder = Folder::with_main(
        "#lang htdp/isl+
(define (inner x) (first x))
(define (middle x) (+ 1 (inner x)))
(define (outer l) (map (λ (x) (* 2 (middle x))) l))
(outer (list 5))",
    );
    let stderr = folder.on_both_engines(&["run", "main.rkt"]).exits(1).stderr;
    assert!(
        stderr.contains("(inner x) in middle") && stderr.contains("(middle x) in outer"),
        "{stderr}"
    );
}

#[test]
fn a_primitive_passed_as_a_value_fails_at_the_call() {
    let folder = Folder::with_main(
        "#lang htdp/isl+
(define (pick n) (list-ref (list add1 first +) n))
(define (use n x) ((pick n) x))
(check-expect (map (λ (n) (use n 1)) '(0 2)) '(2 1))
(use 0 'one)",
    );
    let error =
        &folder.on_both_engines(&["test", "--format", "json", "main.rkt"]).record()["error"];
    assert_eq!((error["line"].as_u64(), error["column"].as_u64()), (Some(3), Some(19)));
}

#[test]
fn a_failed_guess_repeats_no_effect() {
    all_pass(
        "(define calls 0)
         (define (next!) (begin (set! calls (add1 calls)) calls))
         (define (grow n total) (if (zero? n) total (grow (sub1 n) (+ (next!) (* total 1000003) (next!)))))
         (check-expect (modulo (grow 12 1) 1000003) 47)
         (check-expect calls 24)",
    );
}

#[test]
fn integers_cross_every_boundary() {
    all_pass(
        "(define (double n times) (if (zero? times) n (double (+ n n) (sub1 times))))
         (define (halve n times) (if (zero? times) n (halve (quotient n 2) (sub1 times))))
         (define powers (range 0 140 1))
         (check-expect (map (λ (k) (double 1 k)) powers) (map (λ (k) (expt 2 k)) powers))
         (check-expect (map (λ (k) (halve (double -3 k) k)) powers) (make-list 140 -3))
         (define (divide n) (list (quotient n 7) (remainder n 7) (modulo n 7) (quotient n 8) (modulo n 8) (/ n 4)))
         (check-expect (map divide '(-20 -4611686018427387904))
                       '((-2 -6 1 -2 4 -5)
                         (-658812288346769700 -4 3 -576460752303423488 0 -1152921504606846976)))",
    );
}

#[test]
fn exact_numbers_meet_inexact_ones_as_in_racket() {
    all_pass(
        r#"(define (show l) (map number->string l))
           (define (mix n x) (show (list (+ n x) (- n x) (- x n) (* n x))))
           (check-expect (map mix '(0 2) '(#i-0.0 #i1e30))
                         '(("-0.0" "0.0" "-0.0" "0") ("1e+30" "-1e+30" "1e+30" "2e+30")))
           (define (against x) (list (< x 0.1) (= x 0.1) (> x 0.1) (<= 0.5 x)))
           (check-expect (map against '(#i0.1 #i0.5 +nan.0))
                         '((#f #f #t #f) (#f #f #t #t) (#f #f #f #f)))"#,
    );
}

#[test]
fn extremes_and_chains_of_mixed_numbers_are_as_in_racket() {
    all_pass(
        r#"(define (show l) (map number->string l))
           (define (clamp x y) (show (list (min x y) (max x y) (max 0 x) (min x 1/2 y) (abs x))))
           (check-expect (map clamp '(#i-0.0 #i2.5 3 +nan.0 -4) '(#i0.0 1 #i1.5 #i1.0 2))
                         `(("0.0" "0.0" "-0.0" "0.0" "0.0") ("1.0" "2.5" "2.5" "0.5" "2.5")
                           ("1.5" "3.0" "3" "0.5" "3") ,(make-list 5 "+nan.0") ("-4" "2" "0" "-4" "4")))
           (define (within? x y) (< 0 x y 10))
           (check-expect (map within? '(#i0.5 0 1 1 +nan.0) '(1 1 #i10.0 3/2 1)) '(#t #f #f #t #f))
           (check-error (map within? '(#i1.0 -1) '(2 x)) "<: expects a real, given 'x")"#,
    );
}

#[test]
fn calls_may_have_hundreds_of_arguments() {
    let names: String = (0..300).map(|index| format!(" a{index}")).collect();
    let values: String = (0..300).map(|index| format!(" (list {index})")).collect();
    all_pass(&format!(
        "(define (ends{names}) (append a0 a299))
         (define-struct wide ({names}))
         (check-expect (ends{values}) '(0 299))
         (check-expect (apply ends (list{values})) '(0 299))
         (check-expect (wide-a298 (make-wide{values})) '(298))
         (check-expect (length (append{values})) 300)",
    ));
}

#[test]
fn closures_may_hold_one_another() {
    all_pass(
        "(define (pair-for n)
           (local [(define (even k) (if (zero? k) (list n odd) (odd (sub1 k))))
                   (define (odd k) (if (zero? k) (list (- n) even) (helper k)))
                   (define (helper k) (even (sub1 k)))]
             even))
         (check-expect (first ((pair-for 7) 11)) -7)
         (check-expect (first ((second ((pair-for 7) 10)) 1)) 7)",
    );
}

#[test]
fn boxing_a_double_anew_does_not_change_its_identity() {
    all_pass(
        "(define (copies n x) (if (zero? n) '() (cons x (copies (- n 1) x))))
         (define (last-of n x) (if (zero? n) x (last-of (- n 1) x)))
         (define (survives? x)
           (local [(define table (make-hasheq (list (list x 'found))))]
             (and (memq x (copies 2 x))
                  (eq? x (last-of 3 x))
                  (cons? (assq (last-of 3 x) (list (list x))))
                  (hash-has-key? table (last-of 3 x)))))
         (check-expect (map survives? '(#i6.022e23 #i1e-30 #i1.5)) '(#true #true #true))
         (check-expect (eq? (last-of 3 #i1e30) (last-of 3 #i2e30)) #false)",
    );
}

#[test]
fn an_inexact_number_is_expected_wherever_it_may_come_from() {
    for journey in [
        "(vector-ref (apply vector (list 1.5)) 0)",
        "(string->number (car (list \"1.5\")))",
        "(read)",
        "(let ([t (make-hash)]) (hash-set! t 'k 1.5) (hash-ref t 'k))",
        "(hash-ref (hash-set (hash) 'k 1.5) 'k)",
        "(let ([v (make-vector 1 0)]) (vector-copy! v 0 (vector 1.5)) (vector-ref v 0))",
        "((car (list (lambda xs (car xs)))) 1.5)",
        "(apply (car (list (lambda (a b) b))) (list 0 1.5))",
        "(call-with-values (lambda () (values 0 1.5)) (lambda (a b) b))",
        "(with-handlers ([number? values]) (raise 1.5))",
        "(with-handlers ([number? (lambda (e) 0)]) 1.5)",
        "(force (delay 1.5))",
    ] {
        let source = format!(
            "#lang racket\n(define (up x n) (if (= n 0) x (up (+ x 1) (- n 1))))\n(up 0 9)\n(up {journey} 9)"
        );
        let arguments = ["build", "--emit", "clif", "--dump-pass", "speculate", "main.rkt"];
        let dump = Folder::with_main(source).htdpc(&arguments).exits(0).stderr;
        let code = dump.split(";;;").find(|part| part.contains("function up\n")).unwrap();
        assert!(code.contains("Float(Add)"), "{journey}\n{code}");
    }
}

#[test]
fn a_number_in_one_vector_or_closure_is_not_expected_of_another() {
    let code = after(
        "speculate",
        "(define counts (make-vector 2 0))
         (define weights (make-vector 2 0))
         (define steps (list (λ (n) (+ n 1))))
         (define blanks (list (λ (x) #i0.5)))
         (define (count n) (when (< n 9) (count (+ (vector-ref counts 0) ((first steps) n)))))
         (begin (vector-set! weights 0 ((first blanks) #i1.5)) (vector-set! counts 1 2) (count 0))",
    );
    assert!(code.contains("Integer(Add)") && !code.contains("Float("), "{code}");
}

#[test]
fn a_sum_that_starts_exact_is_not_boxed_on_each_round() {
    let code = after(
        "sink-allocations",
        "(define (total l sum) (if (empty? l) (> sum 1) (total (rest l) (+ sum (first l)))))
         (total '(1 #i0.5) 0)",
    );
    let warm: String = code.split("\n  b").filter(|block| !block.contains("cold")).collect();
    assert!(warm.contains("Float(Add)") && !warm.contains("= Box"), "{code}");
}

#[test]
fn long_lived_objects_keep_what_is_assigned_into_them() {
    let folder = Folder::with_main(
        "#lang htdp/asl
         (define shelves (build-vector 50 (λ (i) (box '()))))
         (define (stock n)
           (when (> n 0)
             (local [(define shelf (vector-ref shelves (modulo n 50)))
                     (define older (unbox (vector-ref shelves (modulo (+ n 7) 50))))]
               (begin (set-box! shelf (if (even? n) older (build-list 5000 (λ (i) (make-posn n i)))))
                      (stock (sub1 n))))))
         (stock 2000)
         (foldl + 0 (map (λ (p) (+ (posn-x p) (posn-y p)))
                         (apply append (map unbox (vector->list shelves)))))",
    );
    let stdout = folder.htdpc(&["run", "main.rkt", "--memory", "40"]).exits(0).stdout;
    assert_eq!(stdout.lines().last(), Some("632125000"));
}

#[test]
fn a_loop_that_keeps_failing_its_guess_still_walks_its_lists_inline() {
    let source = "(define (dot u v sum)
                    (if (empty? u) sum (dot (rest u) (rest v) (+ sum (* (first u) (first v))))))
                  (check-within (dot '(0 2 0) '(#i1.5 #i2.5 #i3.5) #i0.0) 5 0)
                  (check-expect (dot '(4611686018427387903 0) '(4 1) 0) 18446744073709551612)
                  (dot '(0) '(#i1.5) #i0.0)";
    all_pass(source);
    let code = after("all", source);
    let general = code.split(";;;").filter(|part| part.contains("function dot (general)")).last();
    assert!(general.unwrap().contains("Load(First)"), "{code}");
}

#[test]
fn characters_are_classified_alike_on_either_side_of_ascii() {
    let folder = Folder::with_main(
        "#lang htdp/isl+
         (define (describe c)
           (list (char-alphabetic? c) (char-numeric? c) (char-whitespace? c) (char-upper-case? c)
                 (char-lower-case? c) (char-upcase c) (char-downcase c)))
         (build-list 260 (λ (code) (describe (integer->char code))))
         (map describe (list #\\a \"b\"))",
    );
    let finished = folder.on_both_engines(&["run", "main.rkt"]).exits(1);
    assert!(finished.stdout.contains("#true #false #false #false #true #\\É #\\é"));
    assert!(finished.stderr.contains("char-alphabetic?: expects a char"));
}

#[test]
fn small_integers_sort_as_other_numbers_do() {
    all_pass(
        "(define small '(3 -4611686018427387904 1 4611686018427387903 3 0))
         (define (by before?) (λ (x y) (before? x y)))
         (define orders (list < <= > >= =))
         (check-expect (map (λ (o) (sort small o)) orders) (map (λ (o) (sort small (by o))) orders))
         (check-expect (sort '(2 1/2 1) <) '(1/2 1 2))
         (check-error (sort '(2 a) <))",
    );
}

#[test]
fn a_check_that_is_certain_to_fail_may_follow_an_allocation() {
    all_pass(
        "(define cell (box 1))
         (define (stuck n)
           (if (zero? n)
               (local [(define p (make-posn (unbox cell) 0))] (begin (set-box! cell 2) (first p)))
               (stuck (sub1 n))))
         (check-error (stuck 3) \"first: expects a non-empty list; given: (make-posn 1 0)\")",
    );
}

#[test]
fn complex_arithmetic_makes_only_its_last_result() {
    let code = after(
        "sink-allocations",
        "(define (orbit z c n) (if (zero? n) z (orbit (+ (* z z) c) c (sub1 n))))
         (orbit #i0.0+0.0i #i0.1+0.2i 10)",
    );
    let warm: String = code.split("\n  b").filter(|block| !block.contains("cold")).collect();
    assert!(warm.contains("Float(Multiply)") && !warm.contains("Primitive(*"), "{code}");
    assert_eq!(warm.matches("Allocate").count(), 1, "{code}");
}

#[test]
fn a_real_operand_has_no_imaginary_part_to_add() {
    all_pass(
        "(define (each x z) (map number->string (list (+ x z) (- x z) (- z x) (* x z) (* z z))))
         (define (all z) (map (λ (x) (each x z)) (list 2 #i-0.0 0)))
         (check-expect (all #i1.0+0.0i)
           '((\"3.0+0.0i\" \"1.0-0.0i\" \"-1.0+0.0i\" \"2.0+0.0i\" \"1.0+0.0i\")
             (\"1.0+0.0i\" \"-1.0-0.0i\" \"1.0+0.0i\" \"-0.0-0.0i\" \"1.0+0.0i\")
             (\"1.0+0.0i\" \"-1.0-0.0i\" \"1.0+0.0i\" \"0\" \"1.0+0.0i\")))",
    );
}

#[test]
fn a_number_that_was_not_expected_still_takes_its_clause() {
    all_pass(
        "(define (kind x) (cond [(number? x) 'number] [(symbol? x) 'symbol] [(cons? x) 'pair] [else 'other]))
         (define (kinds n) (map kind (list n (* n n) 'a (list n) \"a\")))
         (check-expect (kinds 10000000000) '(number number symbol pair other))",
    );
}

#[test]
fn long_lists_of_small_integers_sort_whatever_their_range() {
    all_pass(
        "(define (numbers step) (build-list 300 (λ (i) (* step (- (modulo (* i 7919) 211) 100)))))
         (define lists (map numbers '(1 1000 21000000 40000000000000000)))
         (check-expect (map (λ (l) (sort l >)) lists) (map (λ (l) (sort l (λ (x y) (> x y)))) lists))",
    );
}

#[test]
fn a_remainder_by_a_big_integer_is_expected_to_be_big() {
    let code = after(
        "sink-allocations",
        "(define (least n s low)
           (if (zero? n) low (least (sub1 n) (modulo (* s s) 100000000000000000039) (if (< s low) s low))))
         (least 10 3 3)",
    );
    assert!(code.contains("Primitive(<"), "{code}");
}

/// The blocks of a function's fast version that are not cold, from its loop's header on.
fn loop_body(code: &str) -> String {
    let blocks = code.split("\n  b").filter(|block| !block.contains("cold"));
    blocks.skip(2).collect()
}

#[test]
fn a_loop_checks_and_reads_an_unchanging_structure_on_the_way_in() {
    let code = after(
        "remove-checks",
        "(define (count p l n) (if (empty? l) n (count p (rest l) (if (= (posn-x p) (first l)) (add1 n) n))))
         (count (make-posn 1 2) (list 1 2) 0)",
    );
    assert_eq!(code.matches("HasShape").count(), 1, "{code}");
    assert!(
        !loop_body(&code).contains("HasShape") && !loop_body(&code).contains("At(0)"),
        "{code}"
    );
    assert!(loop_body(&code).contains("repeat"), "{code}");
}

#[test]
fn a_loop_sees_what_its_rounds_change_and_checks_nothing_too_soon() {
    all_pass(
        "(define (grow p q n sum)
           (if (zero? n) sum (let ([x (posn-x p)]) (begin (set-posn-x! q (add1 x)) (grow p q (sub1 n) (+ sum x))))))
         (define (total p n) (if (zero? n) 0 (if (> (posn-x p) 5) 1 (total p (sub1 n)))))
         (define (either p n sum) (if (zero? n) sum (either p (sub1 n) (+ sum (if (posn? p) (posn-x p) 1)))))
         (define count 0)
         (define (bump!) (set! count (add1 count)))
         (define (tally n) (if (zero? n) count (begin (set! count (* 2 count)) (for-each (λ (f) (f)) (list bump!))
                                                      (set! count (+ count count)) (tally (sub1 n)))))
         (check-expect (let ([p (make-posn 1 0)]) (grow p p 4 0)) 10)
         (check-expect (grow (make-posn 1 0) (make-posn 1 0) 4 0) 4)
         (check-expect (total 'none 0) 0)
         (check-error (total 'none 1) \"posn-x: expects a posn, given 'none\")
         (check-expect (list (either 7 3 0) (either (make-posn 2 0) 3 0)) (list 3 6))
         (check-expect (tally 2) 10)",
    );
}

#[test]
fn a_result_that_is_a_structure_or_false_is_not_made_only_to_be_tested() {
    let code = after(
        "sink-allocations",
        "(define (halve n) (if (even? n) (make-posn (quotient n 2) n) #false))
         (define (odd-part n) (local [(define r (halve n))] (if (posn? r) (odd-part (posn-x r)) n)))
         (odd-part 48)",
    );
    assert!(code.contains("repeat") && !loop_body(&code).contains("Allocate"), "{code}");
}

#[test]
fn a_function_that_is_made_and_called_at_once_needs_no_closure() {
    let code = after(
        "sink-allocations",
        "(define (scaler n) (local [(define k (* n n))] (λ (x) (* k x))))
         (define (sum n total) (if (zero? n) total (sum (sub1 n) ((scaler n) total))))
         (sum 5 1)",
    );
    assert!(code.contains("repeat") && !code.contains("Allocate"), "{code}");
}

#[test]
fn a_magnitude_is_compared_exactly_however_near_the_bound() {
    let source = "(define (within l) (map (λ (z) (<= (magnitude z) 5)) l))
         (define (short l) (map (λ (z) (let ([m (magnitude z)]) (or (< m 5) (= m 5)))) l))
         (define circle (build-list 500 (λ (i) (make-polar #i5.0 (+ i #i0.5)))))
         (check-expect (within circle) (short circle))
         (check-expect (within (list #i3.0+4.0i #i3.0+4.1i #i1e200+1e200i #i1e-200+1e-200i +nan.0+1.0i +inf.0+nan.0i))
                       (list #true #false #false #true #false #false))";
    all_pass(source);
    assert!(after("speculate", &format!("{source} (within circle)")).contains("FloatSqrt"));
}

#[test]
fn doubling_and_halving_keep_every_bit() {
    all_pass(
        "(define (scaled l) (map (λ (x) (number->string (+ (* 2 x) #i-0.0))) l))
         (define (halved l) (map (λ (x) (map number->string (list (/ x 2) (/ x #i-8.98846567431158e307)))) l))
         (check-expect (scaled (list #i-0.0 #i1e308 #i5e-324)) '(\"-0.0\" \"+inf.0\" \"1e-323\"))
         (check-expect (halved (list #i1.5e-323 #i3.0)) '((\"1e-323\" \"-0.0\") (\"1.5\" \"-3.337610787760802e-308\")))",
    );
}

#[test]
fn a_long_list_is_walked_alike_however_its_pairs_lie() {
    all_pass(
        "(define (scattered n) (foldl (λ (i l) (begin (make-vector (modulo (* i i) 7) 0) (cons (- n i 1) l))) '() (range 0 n 1)))
         (define lists
           (list (range 0 100 1) (reverse (range 99 -1 -1)) (scattered 100) (append (scattered 30) (range 30 100 1))))
         (define (sound? l)
           (and (= (length l) 100) (not (member? 100 l)) (equal? (reverse (append l '())) (range 99 -1 -1))
                (andmap (λ (i) (and (= (list-ref l i) i) (member? i l) (equal? (assq i (map list l)) (list i))))
                        (range 0 100 1))))
         (check-expect (map sound? lists) (list #true #true #true #true))
         (check-error (list-ref (first lists) 100))",
    );
}

#[test]
fn strings_are_ordered_by_characters_on_either_side_of_the_eighth() {
    all_pass(
        r#"(define ordered (list "" "\u0000" "a" "a\u0000" "ab" "abcdefgh" "abcdefgh\u0000" "abcdefghz" "abcdefgi" "az" "aé" "aλ" "b"))
           (check-expect (apply string<? ordered) #true)
           (check-expect (sort (reverse ordered) string<?) ordered)"#,
    );
}
