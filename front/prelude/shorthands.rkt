;; Functions and forms that abbreviate a use of one or two others.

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

(export symbol-interned? (SCHEME)
  "Whether a symbol is the one that string->symbol gives for its name."
  (example "(symbol-interned? (gensym))" "#f")
  (lambda (symbol) (eq? symbol (string->symbol (symbol->string symbol)))))

(export symbol->immutable-string (COURSE)
  "A symbol's name, as a string that cannot change."
  (example "(symbol->immutable-string 'a)" "\"a\"")
  (lambda (symbol) (string->immutable-string (symbol->string symbol))))

(export keyword->immutable-string (COURSE)
  "A keyword's name, as a string that cannot change."
  (example "(keyword->immutable-string '#:a)" "\"a\"")
  (lambda (keyword) (string->immutable-string (keyword->string keyword))))

(export random-ref (COURSE)
  "A random item of a sequence."
  (example "(random-ref '(a a))" "'a")
  (lambda (items)
    (let ([all (sequence->list items)])
      (when (null? all) (%fail 'random-ref "expects a non-empty sequence, given ~e" items))
      (list-ref all (random (length all))))))

(export random-sample (COURSE)
  "A list of so many random items of a sequence. With #:replacement? #f, none is drawn twice."
  (example "(random-sample '(a a) 2)" "'(a a)")
  (lambda (items count #:replacement? [again? #t])
    (%check-natural 'random-sample count)
    (let ([all (sequence->list items)])
      (when (< (length all) (if again? (min count 1) count))
        (%fail 'random-sample "the sequence has too few items: ~e" items))
      (if again? (build-list count (lambda (_) (random-ref all))) (take (shuffle all) count)))))
