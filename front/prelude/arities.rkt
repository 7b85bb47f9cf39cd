;; How many arguments a function takes.

(struct arity-at-least (value) #:transparent)

(export arity-at-least (SCHEME)
  "The arity of a function that takes this many arguments or more."
  (example "(arity-at-least 1)" "(arity-at-least 1)")
  arity-at-least)

(export arity-at-least? (SCHEME)
  "Whether the value is an arity with no upper limit."
  (example "(arity-at-least? (procedure-arity +))" "#t")
  arity-at-least?)

(export arity-at-least-value (SCHEME)
  "The least number of arguments in an arity with no upper limit."
  (example "(arity-at-least-value (procedure-arity -))" "1")
  arity-at-least-value)

(export procedure-arity (SCHEME)
  "How many arguments a function takes: a number, a list of numbers, or an arity-at-least."
  (example "(procedure-arity substring)" "'(2 3)")
  (lambda (function)
    (unless (procedure? function) (%fail 'procedure-arity "expects a procedure, given ~e" function))
    (let* ([bounds (%arity-bounds function)] [least (car bounds)] [most (cdr bounds)])
      (cond [(not most) (arity-at-least least)]
            [(= least most) least]
            [else (range least (+ most 1) 1)]))))

(export arity-includes? (RACKET)
  "Whether the first arity allows every number of arguments that the second does."
  (example "(arity-includes? '(1 2) 2)" "#t")
  (lambda (arity part)
    (define (allows? count)
      (ormap (lambda (it) (if (arity-at-least? it) (>= count (arity-at-least-value it)) (= count it)))
             (flatten arity)))
    (define (allows-from? count)
      (or (ormap (lambda (it) (and (arity-at-least? it) (>= count (arity-at-least-value it))))
                 (flatten arity))
          (and (allows? count) (allows-from? (+ count 1)))))
    (andmap (lambda (it) (if (arity-at-least? it) (allows-from? (arity-at-least-value it)) (allows? it)))
            (flatten part))))

(export arity=? (RACKET)
  "Whether two arities allow the same numbers of arguments."
  (example "(arity=? 1 '(1))" "#t")
  (lambda (one other) (and (arity-includes? one other) (arity-includes? other one))))
