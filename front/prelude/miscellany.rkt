;; Small parts of `racket/base`, `racket/function` and `racket/promise`.

(export caaaar (SCHEME)
  "The car of the caaar."
  (example "(caaaar '((((1)))))" "1")
  (lambda (pair) (car (caaar pair))))

(export caaadr (SCHEME)
  "The car of the caadr."
  (example "(caaadr '(0 ((1))))" "1")
  (lambda (pair) (car (caadr pair))))

(export caadar (SCHEME)
  "The car of the cadar."
  (example "(caadar '((0 (1))))" "1")
  (lambda (pair) (car (cadar pair))))

(export cadaar (SCHEME)
  "The car of the cdaar."
  (example "(cadaar '(((0 1))))" "1")
  (lambda (pair) (car (cdaar pair))))

(export cdaaar (SCHEME)
  "The cdr of the caaar."
  (example "(cdaaar '((((0 . 1)))))" "1")
  (lambda (pair) (cdr (caaar pair))))

(export cdaadr (SCHEME)
  "The cdr of the caadr."
  (example "(cdaadr '(0 ((0 . 1))))" "1")
  (lambda (pair) (cdr (caadr pair))))

(export cdadar (SCHEME)
  "The cdr of the cadar."
  (example "(cdadar '((0 (0 . 1))))" "1")
  (lambda (pair) (cdr (cadar pair))))

(export cddaar (SCHEME)
  "The cdr of the cdaar."
  (example "(cddaar '(((0 0 . 1))))" "1")
  (lambda (pair) (cdr (cdaar pair))))

(export cddadr (SCHEME)
  "The cdr of the cdadr."
  (example "(cddadr '(0 (0 0 . 1)))" "1")
  (lambda (pair) (cdr (cdadr pair))))

(export cdddar (SCHEME)
  "The cdr of the cddar."
  (example "(cdddar '((0 0 0 . 1)))" "1")
  (lambda (pair) (cdr (cddar pair))))

(export thunk (RACKET)
  "A function of no arguments with this body."
  (usage "(thunk body ...)")
  (example "((thunk 1))" "1")
  (syntax-rules ()
    [(_ first more ...) (lambda () first more ...)]))

(export thunk* (RACKET)
  "A function with this body, which ignores its arguments."
  (usage "(thunk* body ...)")
  (example "((thunk* 1) 2 3)" "1")
  (syntax-rules ()
    [(_ first more ...) (lambda ignored first more ...)]))

(export lazy (RACKET)
  "Like delay, but if the body gives a promise, that is forced too."
  (usage "(lazy body ...)")
  (example "(force (lazy (delay 1)))" "1")
  (syntax-rules ()
    [(_ first more ...) (delay (force (let () first more ...)))]))

(export set!-values (SCHEME)
  "Assigns several variables the values of one expression."
  (usage "(set!-values (variable ...) expression)")
  (example "(let ([a 1] [b 2]) (set!-values (a b) (values b a)) (list a b))" "'(2 1)")
  (syntax-rules ()
    [(_ (variable ...) expression) (assign-each (variable ...) () expression)]))

(define assign-each (syntax-rules ()
  [(_ () ([variable value] ...) expression)
   (let-values ([(value ...) expression]) (set! variable value) ... (void))]
  [(_ (variable more ...) (paired ...) expression)
   (assign-each (more ...) (paired ... [variable value]) expression)]))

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

(export string-append-immutable (SCHEME)
  "Like string-append, but the result cannot change."
  (example "(string-append-immutable \"a\" \"b\")" "\"ab\"")
  (lambda strings (string->immutable-string (apply string-append strings))))

(export vector->immutable-vector (SCHEME)
  "A vector with the same elements that cannot change."
  (example "(immutable? (vector->immutable-vector (vector 1)))" "#t")
  (lambda (elements)
    (if (immutable? elements) elements (apply vector-immutable (vector->list elements)))))

(export vector->values (SCHEME)
  "Returns the elements of a vector, or some of them, all at once."
  (example "(call-with-values (lambda () (vector->values #(1 2))) +)" "3")
  (lambda (elements [start 0] [end (vector-length elements)])
    (apply values (vector->list (vector-copy elements start end)))))

(export char-utf-8-length (SCHEME)
  "The number of bytes that a character takes in UTF-8."
  (example "(char-utf-8-length #\\λ)" "2")
  (lambda (character) (string-utf-8-length (string character))))

(export time-apply (SCHEME)
  "Applies a function to a list. Returns a list of its results, the milliseconds twice, and 0."
  (example "(let-values ([(results cpu real gc) (time-apply + '(1 2))]) results)" "'(3)")
  (lambda (function arguments)
    (let* ([start (current-milliseconds)]
           [results (call-with-values (lambda () (apply function arguments)) list)]
           [elapsed (- (current-milliseconds) start)])
      (values results elapsed elapsed 0))))

(export collect-garbage (SCHEME)
  "Does nothing, since memory is collected as it is needed."
  (example "(void? (collect-garbage))" "#t")
  (lambda ([request 'major]) (void)))

(export current-command-line-arguments (SCHEME)
  "An empty vector, since a program is given no arguments."
  (example "(current-command-line-arguments)" "'#()")
  (lambda () #()))

(export version (SCHEME)
  "The version of Racket that this level follows."
  (example "(version)" "\"8.7\"")
  (lambda () "8.7"))
