;; rackunit's test cases and suites. A test is a test case, or a check that is in none. It runs at
;; once, unless it is in a suite, and the harness is told how it ended.

(struct rackunit-test-case (name action))
(struct rackunit-test-suite (name tests before after))
(struct test-result (test-case-name))
(struct test-success test-result (result))
(struct test-failure test-result (result))
(struct test-error test-result (result))

(define %tests-counted (box 0))
(define %failures-counted (box 0))
(define %counting? (make-parameter #t))

;; Runs a test, and gives success, failure or error. `finish` is given what a failed one raised.
(define (%run-test name action [finish void])
  (let ([form (unbox %test-form)] [site #f])
    (define (record caught details)
      (%record-test! form name site caught details)
      (set-box! %tests-counted (+ (unbox %tests-counted) 1))
      (when caught (set-box! %failures-counted (+ (unbox %failures-counted) 1))))
    (define (attempt)
      (set! site (%test-site))
      (%begin-test!)
      (%as-one-test action)
      (when (%counting?) (record #f #f))
      'success)
    (define (recover caught held)
      (cond [(eq? (%caught-type caught) 'escape) (%pass-on caught held)]
            [(%caught-exception? caught)
             (let* ([raised (%raised-value caught held)]
                    [details (%failure-details raised)])
               (when (%counting?) (record caught details))
               (finish raised)
               (if details 'failure 'error))]
            [else (record caught #f) 'error]))
    (let ([ending (%try 'faults attempt recover)])
      (%end-test!)
      ending)))

(export current-check-around (RACKUNIT)
  "A parameter for the function that runs a check, which it is given as a function of no arguments."
  (example "(parameterize ([current-check-around void]) (check-true #f))" "")
  (make-parameter (lambda (action) (%run-test #f action (current-check-handler)) (void))
                  (unless-graded 'current-check-around)))

(export current-check-handler (RACKUNIT)
  "A parameter for a function that is given what a failed check raised, if it is in no test case."
  (example "(procedure? (current-check-handler))" "#t")
  (make-parameter void))

(export current-test-case-around (RACKUNIT)
  "A parameter for the function that runs a test case, which it is given as a function of no arguments."
  (example "(parameterize ([current-test-case-around void]) (test-begin (fail)))" "")
  (make-parameter
   (lambda (action)
     (let ([results '()])
       (%run-test (current-test-name) (lambda () (set! results (%values->list (action)))))
       (if (= (length results) 1) (car results) (void))))
   (unless-graded 'current-test-case-around)))

;; A submission that could change how tests run could pass a suite's without running them.
(define (unless-graded name)
  (lambda (around)
    (if (%graded?) (%fail name "cannot be changed while a submission is graded") around)))

(export current-test-name (RACKUNIT)
  "A parameter for the name of the test case that is running."
  (example "(current-test-name)" "#f")
  (make-parameter #f))

(export test-case (RACKUNIT)
  "One test with a name. It ends at the first check in it that fails."
  (usage "(test-case name body ...)")
  (example "(test-case \"sums\" (check-equal? (+ 1 1) 2) (check-equal? (+) 0))" "")
  (syntax-rules ()
    [(_ name body ...) (%unit-test-case 'test-case (checked-name 'test-case name) (lambda () (void) body ...))]))

(export test-begin (RACKUNIT)
  "A test case with no name."
  (usage "(test-begin body ...)")
  (example "(test-begin (define n 2) (check-pred even? n))" "")
  (syntax-rules ()
    [(_ body ...) (%unit-test-case 'test-begin (current-test-name) (lambda () (void) body ...))]))

(define (checked-name form name)
  (if (string? name) name (%fail form "expects a string, given ~e" name)))

(define (%unit-test-case form name action)
  (define (start) ((current-test-case-around) (lambda () (%as-one-test action))))
  (%with-contents %test-form form (lambda () (%with-unguarded current-test-name name start))))

(export test-equal? (RACKUNIT)
  "A test case that holds one check-equal?."
  (usage "(test-equal? name actual expected)")
  (example "(test-equal? \"one\" 1 1)" "")
  (syntax-rules ()
    [(_ name actual expected) (test-case name (check-equal? actual expected))]))

(export test-eqv? (RACKUNIT)
  "A test case that holds one check-eqv?."
  (usage "(test-eqv? name actual expected)")
  (example "(test-eqv? \"one\" 1 1)" "")
  (syntax-rules ()
    [(_ name actual expected) (test-case name (check-eqv? actual expected))]))

(export test-eq? (RACKUNIT)
  "A test case that holds one check-eq?."
  (usage "(test-eq? name actual expected)")
  (example "(test-eq? \"one\" 1 1)" "")
  (syntax-rules ()
    [(_ name actual expected) (test-case name (check-eq? actual expected))]))

(export test-= (RACKUNIT)
  "A test case that holds one check-=."
  (usage "(test-= name actual expected tolerance)")
  (example "(test-= \"one\" 1 1.1 0.2)" "")
  (syntax-rules ()
    [(_ name actual expected tolerance) (test-case name (check-= actual expected tolerance))]))

(export test-within (RACKUNIT)
  "A test case that holds one check-within."
  (usage "(test-within name actual expected tolerance)")
  (example "(test-within \"one\" 1 1.1 0.2)" "")
  (syntax-rules ()
    [(_ name actual expected tolerance) (test-case name (%check-within actual expected tolerance))]))

(export test-true (RACKUNIT)
  "A test case that holds one check-true."
  (usage "(test-true name value)")
  (example "(test-true \"one\" #t)" "")
  (syntax-rules ()
    [(_ name value) (test-case name (check-true value))]))

(export test-false (RACKUNIT)
  "A test case that holds one check-false."
  (usage "(test-false name value)")
  (example "(test-false \"one\" #f)" "")
  (syntax-rules ()
    [(_ name value) (test-case name (check-false value))]))

(export test-not-false (RACKUNIT)
  "A test case that holds one check-not-false."
  (usage "(test-not-false name value)")
  (example "(test-not-false \"one\" 1)" "")
  (syntax-rules ()
    [(_ name value) (test-case name (check-not-false value))]))

(export test-pred (RACKUNIT)
  "A test case that holds one check-pred."
  (usage "(test-pred name predicate value)")
  (example "(test-pred \"one\" odd? 1)" "")
  (syntax-rules ()
    [(_ name predicate value) (test-case name (check-pred predicate value))]))

(export test-exn (RACKUNIT)
  "A test case that holds one check-exn."
  (usage "(test-exn name wanted action)")
  (example "(test-exn \"one\" exn:fail? (lambda () (/ 1 0)))" "")
  (syntax-rules ()
    [(_ name wanted action) (test-case name (check-exn wanted action))]))

(export test-not-exn (RACKUNIT)
  "A test case that holds one check-not-exn."
  (usage "(test-not-exn name action)")
  (example "(test-not-exn \"one\" void)" "")
  (syntax-rules ()
    [(_ name action) (test-case name (check-not-exn action))]))

(export test-check (RACKUNIT)
  "A test case that holds one check."
  (usage "(test-check name relation left right)")
  (example "(test-check \"one\" < 1 2)" "")
  (syntax-rules ()
    [(_ name relation left right) (test-case name (check relation left right))]))

(export before (RACKUNIT)
  "Evaluates one expression before the others."
  (usage "(before setup body ...)")
  (example "(before (display 1) 2)" "12")
  (syntax-rules ()
    [(_ setup first more ...) (around setup (let () first more ...) (void))]))

(export after (RACKUNIT)
  "Evaluates the last expression after the others, even if they fail."
  (usage "(after body ... teardown)")
  (example "(after 2 (display 1))" "12")
  (syntax-rules ()
    [(_ first more ... teardown) (around (void) first more ... teardown)]))

(export around (RACKUNIT)
  "Both before and after."
  (usage "(around setup body ... teardown)")
  (example "(around (display 0) 2 (display 1))" "012")
  (syntax-rules ()
    [(_ setup first more ... teardown)
     (dynamic-wind (lambda () setup) (lambda () first more ...) (lambda () teardown))]))

;;; Suites

(export test-suite (RACKUNIT)
  "A group of checks, test cases and suites, which do not run until it does."
  (usage "(test-suite name [#:before function] [#:after function] test ...)")
  (example "(test-suite? (test-suite \"all\" (check-true #t)))" "#t")
  (syntax-rules ()
    [(_ name #:before before #:after after test ...)
     (rackunit-test-suite (checked-name 'test-suite name)
                          (lambda (visit) (visit test) ... (void))
                          before
                          after)]
    [(_ name #:before before test ...) (test-suite name #:before before #:after void test ...)]
    [(_ name #:after after test ...) (test-suite name #:before void #:after after test ...)]
    [(_ name test ...) (test-suite name #:before void #:after void test ...)]))

(export define-test-suite (RACKUNIT)
  "Defines a suite that has the name of its variable."
  (usage "(define-test-suite name test ...)")
  (example "(define-test-suite all (check-true #t)) (test-suite? all)" "#t")
  (syntax-rules ()
    [(_ name test ...) (define name (test-suite (symbol->string 'name) test ...))]))

(export define/provide-test-suite (RACKUNIT)
  "Like define-test-suite, and provides the name."
  (usage "(define/provide-test-suite name test ...)")
  (example "(define/provide-test-suite all (check-true #t)) (test-suite? all)" "#t")
  (syntax-rules ()
    [(_ name test ...) (begin (define-test-suite name test ...) (provide name))]))

(export make-test-suite (RACKUNIT)
  "A suite of the suites and delayed tests in a list."
  (example "(test-suite? (make-test-suite \"none\" '()))" "#t")
  (lambda (name tests #:before [before void] #:after [after void])
    (rackunit-test-suite name (lambda (visit) (visit tests)) before after)))

(export delay-test (RACKUNIT)
  "A check or a test case as a value, which has not run."
  (usage "(delay-test test)")
  (example "(test-case? (delay-test (test-case \"later\" (fail))))" "#t")
  (syntax-rules ()
    [(_ first more ...) (diverting (lambda (test) test) (lambda () first more ...))]))

(export make-test-case (RACKUNIT)
  "A delayed test, from its name and a function of no arguments."
  (example "(test-case? (make-test-case \"later\" void))" "#t")
  rackunit-test-case)

(export test-case? (RACKUNIT)
  "Whether the value is a delayed test."
  (example "(test-case? 1)" "#f")
  rackunit-test-case?)

(export test-suite? (RACKUNIT)
  "Whether the value is a suite."
  (example "(test-suite? 1)" "#f")
  rackunit-test-suite?)

(export rackunit-test-case-name (RACKUNIT)
  "The name of a delayed test."
  (example "(rackunit-test-case-name (make-test-case \"later\" void))" "\"later\"")
  rackunit-test-case-name)

(export rackunit-test-suite-name (RACKUNIT)
  "The name of a suite."
  (example "(rackunit-test-suite-name (test-suite \"all\" (check-true #t)))" "\"all\"")
  rackunit-test-suite-name)

;; Calls `body`, whose tests go to `receive` instead of running.
(define (diverting receive body)
  (define (check action) (receive (rackunit-test-case #f action)))
  (define (test action) (receive (rackunit-test-case (current-test-name) action)))
  (%with-unguarded current-check-around
                   check
                   (lambda () (%with-unguarded current-test-case-around test body))))

(export foldts-test-suite (RACKUNIT)
  "Folds over a suite, with functions for entering a suite, for leaving one and for a test."
  (example "(foldts-test-suite (lambda (s name before after n) n) (lambda (s name before after outer n) n) (lambda (t name action n) (+ n 1)) 0 (test-suite \"all\" (check-true #t)))" "1")
  (lambda (down up here seed test)
    (cond
      [(rackunit-test-case? test)
       (here test (rackunit-test-case-name test) (rackunit-test-case-action test) seed)]
      [(rackunit-test-suite? test)
       (let* ([name (rackunit-test-suite-name test)]
              [before (rackunit-test-suite-before test)]
              [after (rackunit-test-suite-after test)]
              [inner (down test name before after seed)])
         (define (visit part)
           (cond [(list? part) (for-each visit part)]
                 [(or (test-case? part) (test-suite? part))
                  (set! inner (foldts-test-suite down up here inner part))]))
         (diverting visit (lambda () ((rackunit-test-suite-tests test) visit)))
         (up test name before after seed inner))]
      [else (%fail 'foldts-test-suite "expects a test case or a suite, given ~e" test)])))

(export fold-test-results (RACKUNIT)
  "Runs the tests of a suite without counting them, and folds over their results."
  (example "(fold-test-results (lambda (result n) (+ n 1)) 0 (test-suite \"all\" (check-true #t)))" "1")
  (lambda (combine seed test #:run [run run-test-case] #:fdown [down keep] #:fup [up keep])
    (foldts-test-suite
     (lambda (suite name before after seed) (before) (down name seed))
     (lambda (suite name before after outer seed) (after) (up name seed))
     (lambda (test name action seed)
       (let ([results (%with-unguarded current-test-case-around
                                       %plainly
                                       (lambda () (%values->list (run name action))))])
         (%apply combine (append results (list seed)))))
     seed
     test)))

(define (keep name seed) seed)

(export run-test-case (RACKUNIT)
  "The result of calling a function as a test, which is not counted."
  (example "(test-failure? (run-test-case \"one\" fail))" "#t")
  (lambda (name action)
    (with-handlers ([exn:test:check? (lambda (raised) (test-failure name raised))]
                    [(lambda (raised) #t) (lambda (raised) (test-error name raised))])
      (test-success name (%as-one-test action)))))

(export run-test (RACKUNIT)
  "A list of the results of the tests in a suite, which are not counted."
  (example "(map test-success? (run-test (test-suite \"all\" (check-true #t))))" "'(#t)")
  (lambda (test) (reverse (fold-test-results cons '() test))))

(export test-result? (RACKUNIT)
  "Whether the value is the result of a test."
  (example "(test-result? (run-test-case \"one\" (lambda () 1)))" "#t")
  test-result?)

(export test-result-test-case-name (RACKUNIT)
  "The name of the test that had this result."
  (example "(test-result-test-case-name (run-test-case \"one\" (lambda () 1)))" "\"one\"")
  test-result-test-case-name)

(export test-success? (RACKUNIT)
  "Whether the value is the result of a test that passed."
  (example "(test-success? (run-test-case \"one\" (lambda () 1)))" "#t")
  test-success?)

(export test-success-result (RACKUNIT)
  "What the test returned."
  (example "(test-success-result (run-test-case \"one\" (lambda () 1)))" "1")
  test-success-result)

(export test-failure? (RACKUNIT)
  "Whether the value is the result of a test that failed a check."
  (example "(test-failure? (run-test-case \"one\" (lambda () 1)))" "#f")
  test-failure?)

(export test-failure-result (RACKUNIT)
  "What the test raised."
  (example "(exn:test:check? (test-failure-result (run-test-case \"one\" fail)))" "#t")
  test-failure-result)

(export test-error? (RACKUNIT)
  "Whether the value is the result of a test that raised something else."
  (example "(test-error? (run-test-case \"one\" (lambda () 1)))" "#f")
  test-error?)

(export test-error-result (RACKUNIT)
  "What the test raised."
  (example "(test-error-result (run-test-case \"one\" (lambda () (raise 1))))" "1")
  test-error-result)
