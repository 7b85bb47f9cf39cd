;; rackunit's checks. One that fails raises an exception, which holds what is known about it.

(struct exn:test exn:fail ())
(struct exn:test:check exn:test (stack))
(struct check-info (name value) #:transparent)
(struct string-info (value) #:transparent)
(struct nested-info (values) #:transparent)
(struct dynamic-info (proc) #:transparent)

;; Every file with a check compiles what follows, so it keeps to boxes and to a few plain loops.

;; What a failure here would say, outermost first.
(define known (box '()))

;; The form of the test that is about to run.
(define %test-form (box 'test-case))

(define (%plainly action) (action))

;; Calls `action`, whose checks are not tests of their own.
(define (%as-one-test action)
  (%with-unguarded current-check-around %plainly action))

;; A check's name and its operands are both within it.
(define (%unit-check name action)
  (%with-contents %test-form name
                  (lambda () ((current-check-around) (lambda () (%as-one-test action))))))

;; `infos` are what a failure says besides the name, the operands and the message.
(define (run name operands message infos body)
  (unless (or (not message) (string? message))
    (raise-argument-error name "(or/c #f string?)" message))
  (let ([all (list* (make-check-name name)
                    (make-check-params operands)
                    (if message (cons (make-check-message message) infos) infos))])
    (%unit-check name (lambda () (with-default-check-info* all body) (void)))))

(define simple (syntax-rules ()
    [(_ name (operand ...) message condition)
     (run 'name (list operand ...) message '() (lambda () (or condition (fail-check))))]))

(define binary (syntax-rules ()
    [(_ name (actual expected more ...) message condition)
     (run 'name (list actual expected more ...) message (compared actual expected)
          (lambda () (or condition (fail-check))))]))

(define (compared actual expected)
  (list (make-check-actual actual) (make-check-expected expected)))

(export check-equal? (RACKUNIT)
  "Tests that two values are equal?."
  (check)
  (example "(check-equal? (list 1) (list 1))" "")
  (lambda (actual expected [message #f])
    (binary check-equal? (actual expected) message (equal? actual expected))))

(export check-eqv? (RACKUNIT)
  "Tests that two values are eqv?."
  (check)
  (example "(check-eqv? 1.5 1.5)" "")
  (lambda (actual expected [message #f])
    (binary check-eqv? (actual expected) message (eqv? actual expected))))

(export check-eq? (RACKUNIT)
  "Tests that two values are eq?."
  (check)
  (example "(check-eq? 'a 'a)" "")
  (lambda (actual expected [message #f])
    (binary check-eq? (actual expected) message (eq? actual expected))))

(export check-within (RACKUNIT)
  "Tests that two values are equal, apart from numbers that differ by at most the tolerance."
  (check)
  (example "(check-within (list (sqrt 2)) (list 1.41) 0.01)" "")
  (lambda (actual expected tolerance [message #f])
    (binary check-within (actual expected tolerance) message (%equal-within? actual expected tolerance))))

;; In another file, the plain name is the teaching languages' form.
(define %check-within check-within)

(export check-not-equal? (RACKUNIT)
  "Tests that two values are not equal?."
  (check)
  (example "(check-not-equal? 1 2)" "")
  (lambda (actual other [message #f])
    (simple check-not-equal? (actual other) message (not (equal? actual other)))))

(export check-not-eqv? (RACKUNIT)
  "Tests that two values are not eqv?."
  (check)
  (example "(check-not-eqv? 1 1.0)" "")
  (lambda (actual other [message #f])
    (simple check-not-eqv? (actual other) message (not (eqv? actual other)))))

(export check-not-eq? (RACKUNIT)
  "Tests that two values are not eq?."
  (check)
  (example "(check-not-eq? 'a 'b)" "")
  (lambda (actual other [message #f])
    (simple check-not-eq? (actual other) message (not (eq? actual other)))))

(export check-= (RACKUNIT)
  "Tests that two numbers differ by at most the tolerance."
  (check)
  (example "(check-= (sqrt 2) 1.41 0.01)" "")
  (lambda (actual expected tolerance [message #f])
    (binary check-= (actual expected tolerance) message (<= (magnitude (- actual expected)) tolerance))))

(export check-true (RACKUNIT)
  "Tests that a value is #t."
  (check)
  (example "(check-true (< 1 2))" "")
  (lambda (value [message #f])
    (simple check-true (value) message (eq? value #t))))

(export check-false (RACKUNIT)
  "Tests that a value is #f."
  (check)
  (example "(check-false (> 1 2))" "")
  (lambda (value [message #f])
    (simple check-false (value) message (not value))))

(export check-not-false (RACKUNIT)
  "Tests that a value is not #f."
  (check)
  (example "(check-not-false (member 1 '(1)))" "")
  (lambda (value [message #f])
    (simple check-not-false (value) message value)))

(export check-pred (RACKUNIT)
  "Tests that a predicate holds of a value."
  (check)
  (example "(check-pred even? 2)" "")
  (lambda (predicate value [message #f])
    (simple check-pred (predicate value) message (predicate value))))

(export check (RACKUNIT)
  "Tests that a relation holds between two values."
  (check)
  (example "(check < 1 2)" "")
  (lambda (relation left right [message #f])
    (simple check (relation left right) message (relation left right))))

(export check-regexp-match (RACKUNIT)
  "Tests that a regular expression matches a string."
  (check)
  (example "(check-regexp-match \"a+\" \"baa\")" "")
  (lambda (pattern text [message #f])
    (simple check-regexp-match (pattern text) message (regexp-match pattern text))))

(export fail (RACKUNIT)
  "A check that always fails."
  (check)
  (example "(when #f (fail \"not reached\"))" "")
  (lambda ([message #f])
    (simple fail () message #f)))

(export check-exn (RACKUNIT)
  "Tests that a function of no arguments raises a value that satisfies a predicate, or an exn:fail whose message matches a regular expression."
  (check)
  (example "(check-exn exn:fail:contract? (lambda () (car 1)))" "")
  (lambda (wanted action [message #f])
    (run 'check-exn (list wanted action) message '()
         (lambda ()
           (let ([wanted? (exception-test wanted)])
             (%check-function 'check-exn action 0)
             (unless (with-handlers ([wanted? (lambda (raised) #t)]
                                     [exn:test:check? raise]
                                     [exn:fail? (lambda (raised) (fail-for "Wrong exception raised" raised))])
                       (action)
                       #f)
               (fail-saying "No exception raised" '())))))))

(define (exception-test wanted)
  (cond [(regexp? wanted)
         (lambda (raised) (and (exn:fail? raised) (regexp-match? wanted (exn-message raised))))]
        [(%accepts? wanted 1) wanted]
        [else (raise-argument-error 'check-exn "(or/c (-> any/c any/c) regexp?)" wanted)]))

(define (fail-for message raised)
  (fail-saying message (list (check-info 'exn-message (exn-message raised)))))

(define (fail-saying message infos)
  (with-default-check-info* (cons (make-check-message message) infos) fail-check))

(export check-not-exn (RACKUNIT)
  "Tests that a function of no arguments raises no exception."
  (check)
  (example "(check-not-exn (lambda () (/ 1 2)))" "")
  (lambda (action [message #f])
    (run 'check-not-exn (list action) message '()
         (lambda ()
           (%check-function 'check-not-exn action 0)
           (with-handlers ([exn:test:check? raise]
                           [exn? (lambda (raised) (fail-for "Exception raised" raised))])
             (action))))))

(export check-match (RACKUNIT)
  "Tests that a value matches a pattern, and that the condition then holds."
  (usage "(check-match expression pattern)")
  (usage "(check-match expression pattern condition)")
  (example "(check-match (list 1 2) (list x _) (odd? x))" "")
  (syntax-rules ()
    [(_ expression pattern) (check-match expression pattern #t)]
    [(_ expression pattern condition)
     (let ([value expression])
       (%unit-check 'check-match
                   (lambda () (matched value 'pattern (RACKET:match value [pattern condition] [_ #f])))))]))

(define (matched value pattern answer)
  (binary check-match (value pattern) #f (eq? answer #t)))

;;; Checks of one's own

(export fail-check (RACKUNIT)
  "Fails the check that is running."
  (example "(check-exn exn:test:check? (lambda () (fail-check \"no\")))" "")
  (lambda ([message ""])
    (unless (string? message) (raise-argument-error 'fail-check "string?" message))
    (raise (exn:test:check message (current-continuation-marks) (unbox known)))))

(export define-check (RACKUNIT)
  "Defines a check, whose body fails by calling fail-check or another check. It takes a message after its operands."
  (usage "(define-check (name operand ...) body ...)")
  (example "(define-check (check-odd n) (unless (odd? n) (fail-check))) (check-odd 1)" "")
  (syntax-rules ()
    [(_ (name operand ...) body ...)
     (%define-check name
       (lambda (operand ... [message #f])
         (run 'name (list operand ...) message '() (lambda () body ... (void)))))]))

(export define-simple-check (RACKUNIT)
  "Defines a check that fails if its body gives #f."
  (usage "(define-simple-check (name operand ...) body ...)")
  (example "(define-simple-check (check-odd n) (odd? n)) (check-odd 1)" "")
  (syntax-rules ()
    [(_ (name operand ...) body ...)
     (define-check (name operand ...) (or (let () body ...) (fail-check)))]))

(export define-binary-check (RACKUNIT)
  "Like define-simple-check, for an actual and an expected value."
  (usage "(define-binary-check (name actual expected) body ...)")
  (usage "(define-binary-check (name predicate actual expected))")
  (example "(define-binary-check (check-below < actual limit)) (check-below 1 2)" "")
  (syntax-rules ()
    [(_ (name predicate actual expected))
     (define-binary-check (name actual expected) (predicate actual expected))]
    [(_ (name actual expected) body ...)
     (define-check (name actual expected)
       (with-default-check-info* (compared actual expected)
                                 (lambda () (or (let () body ...) (fail-check)))))]))

;;; What a failure says

(export with-check-info (RACKUNIT)
  "Evaluates the body. A check that fails in it shows these values too."
  (usage "(with-check-info ([name value] ...) body ...)")
  (example "(with-check-info (['round 1]) (check-true #t))" "")
  (syntax-rules ()
    [(_ ([name value] ...) first more ...)
     (with-check-info* (list (check-info name value) ...) (lambda () first more ...))]))

(export with-check-info* (RACKUNIT)
  "Calls a function. A check that fails in it shows these too, in place of any with the same names."
  (example "(with-check-info* (list (make-check-info 'round 1)) (lambda () 5))" "5")
  (lambda (infos action)
    (%with-contents known (append (unlike infos (unbox known)) infos) action)))

(export with-default-check-info* (RACKUNIT)
  "Like with-check-info*, but what is already known under a name stays."
  (example "(with-default-check-info* (list (make-check-info 'round 1)) (lambda () 5))" "5")
  (lambda (infos action)
    (%with-contents known (append (unbox known) (unlike (unbox known) infos)) action)))

;; The infos that have none of the others' names.
(define (unlike others infos)
  (cond [(or (null? others) (null? infos)) infos]
        [(has-name? others (check-info-name (car infos))) (unlike others (cdr infos))]
        [else (cons (car infos) (unlike others (cdr infos)))]))

(define (has-name? infos name)
  (and (pair? infos) (or (eq? (check-info-name (car infos)) name) (has-name? (cdr infos) name))))

;; What `%record-test!` should say of a raised value, or #f if it is no check's failure.
(define (%failure-details raised)
  (and (exn:test:check? raised)
       (cons (exn-message raised) (details (exn:test:check-stack raised)))))

(define (details infos)
  (if (null? infos)
      '()
      (let ([name (check-info-name (car infos))] [value (check-info-value (car infos))] [rest (cdr infos)])
        (cond [(dynamic-info? value) (details (cons (check-info name ((dynamic-info-proc value))) rest))]
              [(nested-info? value) (details (append (nested-info-values value) rest))]
              [else (let ([text? (string-info? value)])
                      (cons (list name (if text? (string-info-value value) value) text?)
                            (details rest)))]))))

(export make-check-info (RACKUNIT)
  "A name and a value, for a failure to show."
  (example "(check-info? (make-check-info 'round 1))" "#t")
  check-info)

(export check-info (RACKUNIT)
  "The same as make-check-info."
  (example "(check-info? (check-info 'round 1))" "#t")
  check-info)

(export check-info? (RACKUNIT)
  "Whether the value is from make-check-info."
  (example "(check-info? 1)" "#f")
  check-info?)

(export check-info-name (RACKUNIT)
  "The name of a check-info."
  (example "(check-info-name (make-check-info 'round 1))" "'round")
  check-info-name)

(export check-info-value (RACKUNIT)
  "The value of a check-info."
  (example "(check-info-value (make-check-info 'round 1))" "1")
  check-info-value)

(export string-info (RACKUNIT)
  "As the value of a check-info, a string to show without quotes."
  (example "(string-info? (string-info \"as is\"))" "#t")
  string-info)

(export string-info? (RACKUNIT)
  "Whether the value is from string-info."
  (example "(string-info? 1)" "#f")
  string-info?)

(export string-info-value (RACKUNIT)
  "What a string-info holds."
  (example "(equal? (string-info-value (string-info \"as is\")) \"as is\")" "#t")
  string-info-value)

(export nested-info (RACKUNIT)
  "As the value of a check-info, a list of further check-infos."
  (example "(nested-info? (nested-info '()))" "#t")
  nested-info)

(export nested-info? (RACKUNIT)
  "Whether the value is from nested-info."
  (example "(nested-info? 1)" "#f")
  nested-info?)

(export nested-info-values (RACKUNIT)
  "What a nested-info holds."
  (example "(equal? (nested-info-values (nested-info '())) '())" "#t")
  nested-info-values)

(export dynamic-info (RACKUNIT)
  "As the value of a check-info, a function that computes it when it is shown."
  (example "(dynamic-info? (dynamic-info void))" "#t")
  dynamic-info)

(export dynamic-info? (RACKUNIT)
  "Whether the value is from dynamic-info."
  (example "(dynamic-info? 1)" "#f")
  dynamic-info?)

(export dynamic-info-proc (RACKUNIT)
  "What a dynamic-info holds."
  (example "(equal? (dynamic-info-proc (dynamic-info void)) void)" "#t")
  dynamic-info-proc)

(export make-check-name (RACKUNIT)
  "A check-info with the name name."
  (example "(check-info-name (make-check-name 'x))" "'name")
  (lambda (value) (check-info 'name value)))

(export check-name? (RACKUNIT)
  "Whether a check-info has the name name."
  (example "(check-name? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'name)))

(export make-check-params (RACKUNIT)
  "A check-info with the name params."
  (example "(check-info-name (make-check-params 'x))" "'params")
  (lambda (value) (check-info 'params value)))

(export check-params? (RACKUNIT)
  "Whether a check-info has the name params."
  (example "(check-params? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'params)))

(export make-check-location (RACKUNIT)
  "A check-info with the name location."
  (example "(check-info-name (make-check-location 'x))" "'location")
  (lambda (value) (check-info 'location value)))

(export check-location? (RACKUNIT)
  "Whether a check-info has the name location."
  (example "(check-location? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'location)))

(export make-check-expression (RACKUNIT)
  "A check-info with the name expression."
  (example "(check-info-name (make-check-expression 'x))" "'expression")
  (lambda (value) (check-info 'expression value)))

(export check-expression? (RACKUNIT)
  "Whether a check-info has the name expression."
  (example "(check-expression? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'expression)))

(export make-check-message (RACKUNIT)
  "A check-info with the name message."
  (example "(check-info-name (make-check-message 'x))" "'message")
  (lambda (value) (check-info 'message value)))

(export check-message? (RACKUNIT)
  "Whether a check-info has the name message."
  (example "(check-message? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'message)))

(export make-check-actual (RACKUNIT)
  "A check-info with the name actual."
  (example "(check-info-name (make-check-actual 'x))" "'actual")
  (lambda (value) (check-info 'actual value)))

(export check-actual? (RACKUNIT)
  "Whether a check-info has the name actual."
  (example "(check-actual? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'actual)))

(export make-check-expected (RACKUNIT)
  "A check-info with the name expected."
  (example "(check-info-name (make-check-expected 'x))" "'expected")
  (lambda (value) (check-info 'expected value)))

(export check-expected? (RACKUNIT)
  "Whether a check-info has the name expected."
  (example "(check-expected? (make-check-info 'round 1))" "#f")
  (lambda (info) (eq? (check-info-name info) 'expected)))

(export exn:test (RACKUNIT)
  "The type of exception for a test that went wrong."
  (example "(exn? (exn:test \"no\" (current-continuation-marks)))" "#t")
  exn:test)

(export exn:test? (RACKUNIT)
  "Whether the value is an exn:test."
  (example "(exn:test? 1)" "#f")
  exn:test?)

(export exn:test:check (RACKUNIT)
  "The type of exception for a check that failed."
  (example "(exn:test? (exn:test:check \"no\" (current-continuation-marks) '()))" "#t")
  exn:test:check)

(export make-exn:test:check (RACKUNIT)
  "The same as exn:test:check."
  (example "(exn:test? (make-exn:test:check \"no\" (current-continuation-marks) '()))" "#t")
  exn:test:check)

(export exn:test:check? (RACKUNIT)
  "Whether the value is an exn:test:check."
  (example "(exn:test:check? 1)" "#f")
  exn:test:check?)

(export exn:test:check-stack (RACKUNIT)
  "The check-infos of a failure."
  (example "(exn:test:check-stack (exn:test:check \"no\" (current-continuation-marks) '()))" "'()")
  exn:test:check-stack)
