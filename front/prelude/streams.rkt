;; `racket/stream`. A list, an immutable set or a range also serves as a stream.
;;
;; A stream's `state` is '(), or a pair of a promise for its first item and the rest, or a function
;; that gives the stream for which it stands. It is #f while that function runs.

(struct stream (state))

(define (deferred compute)
  (stream compute))

(define (prepended first rest)
  (stream (cons first (deferred (lambda () (checked-rest (rest)))))))

(define (checked-rest value)
  (if (any-stream? value)
      value
      (%fail 'stream-cons "rest expression produced a non-stream\n  rest result: ~e" value)))

(define (any-stream? value)
  (or (stream? value) (%list? value) (set? value) (%stream-sequence? value)))

(define (%lazy-stream? value) (stream? value))

(define (checked name value)
  (if (any-stream? value) value (%fail name "expects a stream, given ~e" value)))

;; Runs what is deferred, and gives '() or a pair of a promise and a stream.
(define (opened name items)
  (cond [(%stream-sequence? items) (opened name (sequence->stream items))]
        [(not (stream? items))
         (let ([items (%set-members name (checked name items))])
           (if (null? items) '() (cons (kept (car items)) (cdr items))))]
        [(procedure? (stream-state items))
         (let ([compute (stream-state items)])
           (set-stream-state! items #f)
           (set-stream-state! items (opened name (compute)))
           (stream-state items))]
        [(stream-state items)]
        [else (%fail 'stream "reentrant or broken delay")]))

(define (kept value)
  (if (promise? value) (delay value) value))

(define (opened-pair name items)
  (let ([state (and (any-stream? items) (opened name items))])
    (if (pair? state) state (%fail name "expects a non-empty stream, given ~e" items))))

(export stream-cons (RACKET)
  "A stream of one item and then another stream. Each is computed when it is first needed."
  (usage "(stream-cons first rest)")
  (usage "(stream-cons #:eager first #:eager rest)")
  (example "(stream-first (stream-cons 1 (/ 1 0)))" "1")
  (syntax-rules ()
    [(_ #:eager first #:eager rest) (stream (cons (kept first) (checked-rest rest)))]
    [(_ #:eager first rest) (prepended (kept first) (lambda () rest))]
    [(_ first #:eager rest) (stream (cons (delay first) (checked-rest rest)))]
    [(_ first rest) (prepended (delay first) (lambda () rest))]))

(export stream (RACKET)
  "A stream of the items, each of which is computed when it is first needed."
  (usage "(stream item ...)")
  (example "(stream->list (stream 1 2))" "'(1 2)")
  (syntax-rules ()
    [(_ item ...) (promised (list (delay item) ...) empty-stream)]))

(export stream* (RACKET)
  "Like stream, but the last expression gives the stream that follows the items."
  (usage "(stream* item ... rest)")
  (example "(stream->list (stream* 1 2 '(3)))" "'(1 2 3)")
  (syntax-rules ()
    [(_ item ... rest) (promised (list (delay item) ...) (stream-lazy rest))]))

(define (promised promises rest)
  (foldr (lambda (first rest) (stream (cons first rest))) rest promises))

(export stream-lazy (RACKET)
  "The stream that an expression gives, which is computed when it is first needed."
  (usage "(stream-lazy expression)")
  (example "(stream? (stream-lazy (/ 1 0)))" "#t")
  (syntax-rules ()
    [(_ items) (deferred (lambda () (checked 'stream-lazy items)))]))

(export stream-force (RACKET)
  "Computes enough of a stream to know whether it is empty, and returns it."
  (example "(stream-force '(1))" "'(1)")
  (lambda (items) (opened 'stream-force items) items))

(export empty-stream (RACKET)
  "A stream with no items."
  (example "(stream-empty? empty-stream)" "#t")
  (stream '()))

(export stream? (RACKET)
  "Whether the value is a stream. Lists, immutable sets and ranges are."
  (example "(stream? '(1))" "#t")
  (lambda (value) (any-stream? value)))

(export stream-empty? (RACKET)
  "Whether a stream has no items."
  (example "(stream-empty? (stream 1))" "#f")
  (lambda (items) (null? (opened 'stream-empty? items))))

(export stream-first (RACKET)
  "The first item of a stream."
  (example "(stream-first (stream 1 2))" "1")
  (lambda (items) (force (car (opened-pair 'stream-first items)))))

(export stream-rest (RACKET)
  "A stream without its first item."
  (example "(stream-first (stream-rest (stream 1 2)))" "2")
  (lambda (items) (cdr (opened-pair 'stream-rest items))))

(define (fold name function base items)
  (let ([state (opened name items)])
    (if (null? state) base (fold name function (function base (force (car state))) (cdr state)))))

(export stream-fold (RACKET)
  "Combines a base with each item of a stream in turn. The item is the second argument."
  (example "(stream-fold - 10 (stream 1 2))" "7")
  (lambda (function base items) (fold 'stream-fold function base items)))

(export stream->list (RACKET)
  "A list of the items of a stream."
  (example "(stream->list (stream 1 2))" "'(1 2)")
  (lambda (items) (reverse (fold 'stream->list (lambda (seen item) (cons item seen)) '() items))))

(export stream-for-each (RACKET)
  "Calls a function on each item of a stream."
  (example "(stream-for-each display (stream 1 2))" "12")
  (lambda (function items)
    (fold 'stream-for-each (lambda (nothing item) (function item) nothing) (void) items)))

(export stream-count (RACKET)
  "The number of items of a stream for which a test holds."
  (example "(stream-count odd? (stream 1 2 3))" "2")
  (lambda (test items)
    (fold 'stream-count (lambda (count item) (if (test item) (+ count 1) count)) 0 items)))

(export stream-length (RACKET)
  "The number of items in a stream. It computes none of them."
  (example "(stream-length (stream 1 (/ 1 0)))" "2")
  (lambda (items)
    (let loop ([state (opened 'stream-length items)] [count 0])
      (if (null? state) count (loop (opened 'stream-length (cdr state)) (+ count 1))))))

(export stream-andmap (RACKET)
  "Whether a test holds of every item of a stream."
  (example "(stream-andmap odd? (stream 1 2))" "#f")
  (lambda (test items)
    (let loop ([items items] [answer #t])
      (let ([state (and answer (opened 'stream-andmap items))])
        (if (pair? state) (loop (cdr state) (test (force (car state)))) answer)))))

(export stream-ormap (RACKET)
  "Whether a test holds of some item of a stream."
  (example "(stream-ormap odd? (stream 2 1))" "#t")
  (lambda (test items)
    (let ([state (opened 'stream-ormap items)])
      (and (pair? state) (or (test (force (car state))) (stream-ormap test (cdr state)))))))

(define (opened-before name items index)
  (let ([state (opened name items)])
    (if (null? state) (%fail name "stream ended before index\n  index: ~e" index) state)))

(define (after name items count)
  (%check-natural name count)
  (let loop ([items (checked name items)] [left count])
    (if (= left 0) items (loop (cdr (opened-before name items count)) (- left 1)))))

(export stream-ref (RACKET)
  "The item of a stream at a position, counted from 0."
  (example "(stream-ref (stream 'a 'b) 1)" "'b")
  (lambda (items index)
    (force (car (opened-before 'stream-ref (after 'stream-ref items index) index)))))

(export stream-tail (RACKET)
  "A stream without its first so many items."
  (example "(stream->list (stream-tail (stream 1 2) 1))" "'(2)")
  (lambda (items count) (after 'stream-tail items count)))

(export stream-take (RACKET)
  "A stream of the first so many items."
  (example "(stream->list (stream-take (stream 1 2) 1))" "'(1)")
  (lambda (items count)
    (%check-natural 'stream-take count)
    (let loop ([items (checked 'stream-take items)] [left count])
      (if (= left 0)
          empty-stream
          (deferred (lambda ()
                      (let ([state (opened-before 'stream-take items count)])
                        (stream (cons (car state) (loop (cdr state) (- left 1)))))))))))

;; A stream that, once it is needed, is `step` of the first item's promise and the rest of `items`.
(define (stepped name items step)
  (checked name items)
  (deferred (lambda ()
              (let ([state (opened name items)])
                (if (null? state) '() (step (car state) (cdr state)))))))

(export stream-map (RACKET)
  "A stream of a function's results for the items of a stream."
  (example "(stream->list (stream-map add1 (stream 1 2)))" "'(2 3)")
  (lambda (function items)
    (%check-procedure-at 'stream-map 1 function)
    (stepped 'stream-map items
             (lambda (first rest)
               (stream (cons (delay (function (force first))) (stream-map function rest)))))))

(export stream-filter (RACKET)
  "A stream of the items for which a test holds."
  (example "(stream->list (stream-filter odd? (stream 1 2)))" "'(1)")
  (lambda (test items)
    (define (search first rest)
      (if (test (force first))
          (stream (cons first (stream-filter test rest)))
          (let ([state (opened 'stream-filter rest)])
            (if (null? state) '() (search (car state) (cdr state))))))
    (%check-procedure-at 'stream-filter 1 test)
    (stepped 'stream-filter items search)))

(export stream-add-between (RACKET)
  "A stream with a value between each two items."
  (example "(stream->list (stream-add-between (stream 1 2) 0))" "'(1 0 2)")
  (lambda (items separator)
    (define (separated first rest)
      (stream (cons (kept separator) (from first rest))))
    (define (from first rest)
      (stream (cons first (stepped 'stream-add-between rest separated))))
    (stepped 'stream-add-between items from)))

(export stream-append (RACKET)
  "Joins streams into one."
  (example "(stream->list (stream-append (stream 1) '(2)))" "'(1 2)")
  (lambda streams
    (define (join items others)
      (deferred (lambda ()
                  (let ([state (opened 'stream-append items)])
                    (cond [(pair? state) (stream (cons (car state) (join (cdr state) others)))]
                          [(null? others) '()]
                          [(null? (cdr others)) (car others)]
                          [else (join (car others) (cdr others))])))))
    (join '() (%map (lambda (items) (checked 'stream-append items)) streams))))

;; Loops.

(export in-stream (RACKET)
  "The items of a stream."
  (example "(for/list ([n (in-stream (stream 1 2))]) n)" "'(1 2)")
  (lambda (items)
    (%make-sequence (checked 'in-stream items) (lambda (rest) (not (stream-empty? rest)))
                    stream-first stream-rest)))

(export sequence->stream (SCHEME)
  "A stream of the items of a sequence, which are drawn as they are needed."
  (example "(for/list ([c (sequence->stream \"a\")]) c)" "'(#\\a)")
  (lambda (items)
    (each-row 'sequence->stream items list)))

;; Joins the streams that `function` makes from the values of each item of a sequence.
(define (each-row name items function)
  (let ([next (%row-reader name items)])
    (define (after rest)
      (deferred (lambda ()
                  (let search ([state (opened name rest)])
                    (cond [(pair? state) (stream (cons (car state) (after (cdr state))))]
                          [(next) => (lambda (row) (search (opened name (apply function row))))]
                          [else '()])))))
    (after '())))

(export for/stream (RACKET)
  "Like for/list, but makes a stream, and goes on only as far as that is needed."
  (usage "(for/stream (clause ...) body ...)")
  (example "(stream-ref (for/stream ([n (in-naturals)] #:when (odd? n)) (* n n)) 2)" "25")
  (syntax-rules ()
    [(_ clauses body ...) (stream-lazy (stream-loop () clauses (let () body ...)))]))

(export for*/stream (RACKET)
  "Like for/stream, but each sequence is gone through for every item of those before it."
  (usage "(for*/stream (clause ...) body ...)")
  (example "(stream->list (for*/stream ([i 3] [j i]) j))" "'(0 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (nested-stream-loop () clauses (let () body ...))]))

(define nested-stream-loop (syntax-rules ()
  [(_ clauses () body) (for/stream clauses body)]
  [(_ (done ...) ([names items] more ...) body)
   (nested-stream-loop (done ... [names items] #:when #t) (more ...) body)]
  [(_ (done ...) (keyword test more ...) body)
   (nested-stream-loop (done ... keyword test) (more ...) body)]))

;; The first list holds the clauses so far that go side by side.
(define stream-loop (syntax-rules ()
  [(_ (group ...) ([(name ...) items] more ...) body)
   (stream-loop (group ... [(name ...) items]) (more ...) body)]
  [(_ group ([name items] more ...) body) (stream-loop group ([(name) items] more ...) body)]
  [(_ () () body) (promised (list (delay body)) '())]
  [(_ () (#:when test more ...) body) (if test (stream-loop () (more ...) body) '())]
  [(_ () (#:unless test more ...) body) (if test '() (stream-loop () (more ...) body))]
  [(_ () other body) (%fail 'for/stream "clauses other than #:when and #:unless are not supported")]
  [(_ ([(name ...) items] ...) (more ...) body)
   (each-row 'for/stream (in-parallel items ...)
             (lambda (name ... ...) (stream-loop () (more ...) body)))]))
