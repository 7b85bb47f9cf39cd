;; Functions that call or combine other functions.

;; A direct call of `apply` is expanded in place.
(define %apply-as-value
  (let ([apply (lambda (function first . more) (%apply function (spread first more)))])
    apply))

(define (spread first more)
  (cond [(pair? more) (cons first (spread (car more) (cdr more)))]
        [else (%check-list 'apply first) first]))

(export compose (SCHEME)
  "A function that applies these from the last to the first. They may pass on several values."
  (example "((compose list quotient/remainder) 7 2)" "'(3 1)")
  (lambda functions
    (define (link outer inner)
      (lambda arguments (call-with-values (lambda () (%apply inner arguments)) outer)))
    (if (null? functions) values (link-all link functions))))

(export compose (FROM_ISL)
  "A function that applies these from the last to the first, each to the result of the one before."
  (example "(map (compose add1 sqr) (list 3))" "(list 10)")
  (case-lambda
    [(outer inner) (link-one-value (component outer 1) (component inner 2))]
    [functions (compose-one-value functions)]))

(export compose1 (SCHEME)
  "Like compose, for functions that each return one value."
  (example "((compose1 add1 abs) -2)" "3")
  (lambda functions (compose-one-value functions)))

;; Naming the real `values` here would make the whole program check for several values.
(define (compose-one-value functions)
  (if (null? functions)
      (let ([values (lambda (only) only)]) values)
      (link-all link-one-value functions)))

(define (link-one-value outer inner)
  (if (and (%accepts? inner 1) (not (%accepts? inner 0)) (not (%accepts? inner 2)))
      (let ([composed (lambda (argument) (outer (inner argument)))]) composed)
      (lambda arguments (outer (%apply inner arguments)))))

(define (link-all link functions)
  (when (and (null? (cdr functions)) (not (procedure? (car functions))))
    (%fail 'compose "expects a procedure, given ~e" (car functions)))
  (let loop ([functions functions] [position 1])
    (let ([function (component (car functions) position)])
      (if (null? (cdr functions))
          function
          (link function (loop (cdr functions) (+ position 1)))))))

(define (component function position)
  (%check-procedure-at 'compose position function)
  function)

(export const (RACKET)
  "A function that ignores its arguments and returns this value."
  (example "((const 1) 2 3)" "1")
  (lambda (value) (lambda ignored value)))

(export negate (RACKET)
  "A test that gives the opposite answers."
  (example "((negate even?) 1)" "#t")
  (lambda (test) (lambda arguments (not (%apply test arguments)))))

(export conjoin (RACKET)
  "A test that holds when all of these tests do."
  (example "((conjoin odd? positive?) -1)" "#f")
  (lambda tests (lambda arguments (andmap (lambda (test) (%apply test arguments)) tests))))

(export disjoin (RACKET)
  "A test that holds when any of these tests does."
  (example "((disjoin odd? positive?) -1)" "#t")
  (lambda tests (lambda arguments (ormap (lambda (test) (%apply test arguments)) tests))))

(export curry (RACKET)
  "Gives a function its first arguments, and calls it once it has enough."
  (example "((curry cons 1) 2)" "'(1 . 2)")
  (lambda (function . given) (partial 'curry function given append)))

(export curryr (RACKET)
  "Gives a function its last arguments, and calls it once it has enough."
  (example "((curryr cons 1) 2)" "'(2 . 1)")
  (lambda (function . given) (partial 'curryr function given (lambda (old new) (append new old)))))

;; The first application waits for more arguments if the function could take any.
(define (partial name function given join)
  (define (awaiting given)
    (lambda more
      (let ([all (join given more)])
        (if (satisfied-by? function (length all)) (%apply function all) (awaiting all)))))
  (define (start given)
    (let ([count (length given)])
      (if (and (satisfied-by? function count) (not (%accepts? function (+ count 1))))
          (%apply function given)
          (awaiting given))))
  (unless (procedure? function) (%fail name "expects a procedure, given ~e" function))
  (if (null? given) (lambda given (start given)) (start given)))

;; Whether a function takes `count` arguments, or some smaller number.
(define (satisfied-by? function count)
  (and (>= count 0) (or (%accepts? function count) (satisfied-by? function (- count 1)))))
