;; Racket's sequences, for the `for` loops. A loop does `in-range`, `in-list` and a few others itself.

;; Each item has `width` values. Unless that is 1, an item is a list of them. `begin` makes a walk.
(struct sequence (width begin))

;; A sequence that also serves as a stream.
(struct stream sequence ())

(define (%stream-sequence? value) (stream? value))

(define (as-stream items)
  (stream 1 (sequence-begin items)))

;; One trip through a sequence: its first position, and three functions of a position.
(struct walk (first more? item next))

;; A sequence of single values, whose positions need no state.
(define (%make-sequence first more? item next)
  (sequence 1 (lambda () (walk first more? item next))))

;; The value as a sequence, or false. Each type that is a sequence has a clause here.
(define (as-sequence value)
  (cond [(sequence? value) value]
        [(%finite-list? value) (%list-sequence value)]
        [(exact-nonnegative-integer? value) (in-range value)]
        [(vector? value) (in-vector value)]
        [(string? value) (in-string value)]
        [(hash? value) (in-hash value)]
        [(bytes? value) (in-bytes value)]
        [(%hashed-set? value) (in-set value)]
        [(%lazy-stream? value) (in-stream value)]
        [else #f]))

(define (sequence-for name value)
  (or (as-sequence value) (%fail name "expects a sequence, given ~e" value)))

(define (%list-sequence items)
  (%make-sequence items pair? car cdr))

(define (new-walk items)
  ((sequence-begin items)))

;;; What a loop calls. It needs no object for a list, whose walk is '(), or for a count or a vector,
;;; which is its own.

(define (%begin-walk value width names)
  (cond [(not (eq? width 1)) (general-walk value width names)]
        [(%finite-list? value) '()]
        [(or (exact-nonnegative-integer? value) (vector? value)) value]
        [else (general-walk value width names)]))

(define (general-walk value width names)
  (let ([items (as-sequence value)])
    (unless items (%fail 'for "expected a sequence for ~a, got something else: ~e" names value))
    (let ([trip (new-walk items)] [found (sequence-width items)])
      (unless (= found width)
        (set-walk-item! trip (lambda (_) (wrong-width width found))))
      trip)))

(define (wrong-width expected found)
  (%raise (format "result arity mismatch; each item has ~a values, not ~a" found expected)))

(define (%walk-first trip value)
  (cond [(null? trip) value]
        [(walk? trip) (walk-first trip)]
        [else 0]))

(define (%walk-more? trip position)
  (cond [(null? trip) (pair? position)]
        [(walk? trip) ((walk-more? trip) position)]
        [(vector? trip) (< position (vector-length trip))]
        [else (< position trip)]))

(define (%walk-item trip position)
  (cond [(null? trip) (car position)]
        [(walk? trip) ((walk-item trip) position)]
        [(vector? trip) (vector-ref trip position)]
        [else position]))

(define (%walk-next trip position)
  (cond [(null? trip) (cdr position)]
        [(walk? trip) ((walk-next trip) position)]
        [else (+ position 1)]))

(define (%check-real name value)
  (unless (real? value) (%fail name "expects a real, given ~e" value)))

(define (%check-vector name value)
  (unless (vector? value) (%fail name "expects a vector, given ~e" value)))

(define (%check-string name value)
  (unless (string? value) (%fail name "expects a string, given ~e" value)))

;;; Sequences of data

(export sequence? (SCHEME)
  "Whether a for loop can go through the value."
  (example "(map sequence? '(3 \"abc\" a))" "'(#t #t #f)")
  (lambda (value) (and (as-sequence value) #t)))

(export in-range (SCHEME)
  "The numbers from `start` in steps of `step`, up to but not including `end`."
  (example "(for/list ([i (in-range 5 0 -2)]) i)" "'(5 3 1)")
  (case-lambda
    [(end) (steps 'in-range 0 end 1 < >)]
    [(start end [step 1]) (steps 'in-range start end step < >)]))

(export in-inclusive-range (SCHEME)
  "Like in-range, but `end` is included."
  (example "(for/list ([i (in-inclusive-range 1 3)]) i)" "'(1 2 3)")
  (lambda (start end [step 1]) (steps 'in-inclusive-range start end step <= >=)))

(define (steps name start end step below? above?)
  (%check-real name start)
  (%check-real name end)
  (%check-real name step)
  (let ([within? (if (< step 0) above? below?)])
    (as-stream (%make-sequence start (lambda (n) (within? n end)) itself (lambda (n) (+ n step))))))

(define (itself value) value)

(define (always _) #t)

(export in-naturals (SCHEME)
  "The natural numbers from `start` on, without end."
  (example "(for/list ([i (in-naturals 1)] [s '(a b)]) i)" "'(1 2)")
  (lambda ([start 0])
    (%check-natural 'in-naturals start)
    (as-stream (%make-sequence start always itself add1))))

(export in-list (SCHEME)
  "The items of a list."
  (example "(for/sum ([n (in-list '(1 2))]) n)" "3")
  (lambda (items)
    (%check-list 'in-list items)
    (as-stream (%list-sequence items))))

(export in-vector (SCHEME)
  "The elements of a vector, or those at the indexes from `start` to `stop` in steps of `step`."
  (example "(for/list ([n (in-vector #(a b c) 2 -1 -1)]) n)" "'(c b a)")
  (lambda (elements [start 0] [stop #f] [step 1])
    (%check-vector 'in-vector elements)
    (%indexed-sequence 'in-vector (vector-length elements) start stop step
                       (lambda (index) (vector-ref elements index)))))

(export in-string (SCHEME)
  "The characters of a string, or those at the indexes from `start` to `stop` in steps of `step`."
  (example "(for/list ([c (in-string \"abc\" 1)]) c)" "'(#\\b #\\c)")
  (lambda (text [start 0] [stop #f] [step 1])
    (%check-string 'in-string text)
    (%indexed-sequence 'in-string (string-length text) start stop step
                       (lambda (index) (string-ref text index)))))

(export in-bytes (SCHEME)
  "The bytes of a byte string, perhaps from a start to a stop by a step."
  (example "(for/list ([b (in-bytes #\"AB\")]) b)" "'(65 66)")
  (lambda (bytes [start 0] [stop #f] [step 1])
    (unless (bytes? bytes) (%fail 'in-bytes "expects a bytes, given ~e" bytes))
    (%indexed-sequence 'in-bytes (bytes-length bytes) start stop step
                       (lambda (index) (bytes-ref bytes index)))))

(define (%indexed-sequence name count start stop step item)
  (let ([stop (or stop count)])
    (%check-natural name start)
    (unless (or (< start count) (eqv? start stop)) (%fail name "starting index is out of range"))
    (unless (and (exact-integer? stop) (<= -1 stop count))
      (%fail name "stopping index is out of range"))
    (unless (and (exact-integer? step) (not (zero? step)))
      (%fail name "expects an integer other than 0 for the step, given ~e" step))
    (when (and (< start stop) (< step 0))
      (%fail name "starting index less than stopping index, but given a negative step"))
    (when (and (> start stop) (> step 0))
      (%fail name "starting index more than stopping index, but given a positive step"))
    (%make-sequence start (lambda (at) (if (< step 0) (> at stop) (< at stop))) item
                    (lambda (at) (+ at step)))))

(export in-value (SCHEME)
  "A sequence of one value, which gives it a name among the clauses of a for*."
  (example "(for*/list ([i 3] [square (in-value (* i i))]) square)" "'(0 1 4)")
  (lambda (value) (%list-sequence (list value))))

(export in-hash (SCHEME)
  "The entries of a table, each as two values: a key and its value."
  (example "(for/list ([(key value) (in-hash (hash 'a 1))]) (list value key))" "'((1 a))")
  (lambda (table) (entries 'in-hash table 2 (lambda (entry) (list (car entry) (cdr entry))))))

(export in-hash-keys (SCHEME)
  "The keys of a table."
  (example "(for/list ([key (in-hash-keys (hash 'a 1))]) key)" "'(a)")
  (lambda (table) (entries 'in-hash-keys table 1 car)))

(export in-hash-values (SCHEME)
  "The values of a table."
  (example "(for/list ([value (in-hash-values (hash 'a 1))]) value)" "'(1)")
  (lambda (table) (entries 'in-hash-values table 1 cdr)))

(export in-hash-pairs (SCHEME)
  "The entries of a table, each as a pair."
  (example "(for/list ([entry (in-hash-pairs (hash 'a 1))]) entry)" "'((a . 1))")
  (lambda (table) (entries 'in-hash-pairs table 1 itself)))

(define (entries name table width part)
  (unless (hash? table) (%fail name "expects a hash, given ~e" table))
  (%pairs-sequence (lambda () (hash->list table)) width part))

(define (%pairs-sequence pairs width part)
  (sequence width (lambda () (walk (pairs) pair? (lambda (rest) (part (car rest))) cdr))))

;;; Sequences that are made as they are read

(export in-producer (SCHEME)
  "The results of calling a function, until one is `stop` or, if that is a function, satisfies it."
  (example "(for/list ([n (in-producer (lambda () 1) 2)] [i 2]) n)" "'(1 1)")
  (case-lambda
    [(produce) (%make-sequence #f always (lambda (_) (produce)) itself)]
    [(produce stop . arguments)
     (produced (lambda () (%apply produce arguments))
               (if (procedure? stop) stop (lambda (value) (eq? value stop))))]))

(define (produced produce stop?)
  (sequence 1 (lambda ()
                (let ([latest #f])
                  (walk #f (lambda (_) (set! latest (produce)) (not (stop? latest)))
                        (lambda (_) latest) itself)))))

(export in-port (SCHEME)
  "The values that a function reads from a port, up to its end."
  (example "(for/list ([datum (in-port read (open-input-string \"1 a\"))]) datum)" "'(1 a)")
  (lambda ([reader read] [port (current-input-port)])
    (produced (lambda () (reader port)) eof-object?)))

(export in-lines (SCHEME)
  "The lines of a port."
  (example "(for/list ([line (in-lines (open-input-string \"a\\nb\"))]) line)" "'(\"a\" \"b\")")
  (lambda ([port (current-input-port)] [mode 'any])
    (produced (lambda () (read-line port mode)) eof-object?)))

(export in-input-port-chars (SCHEME)
  "The characters of a port."
  (example "(for/list ([c (in-input-port-chars (open-input-string \"a\"))]) c)" "'(#\\a)")
  (lambda (port) (in-port read-char port)))

;;; Sequences of sequences

;; An item's values as a list, and the reverse.
(define (row-of items item)
  (if (= (sequence-width items) 1) (list item) item))

(define (item-of row)
  (if (and (pair? row) (null? (cdr row))) (car row) row))

(export in-parallel (SCHEME)
  "The items of several sequences at once, as several values. It ends with the shortest."
  (example "(for/list ([(a b) (in-parallel 2 '(x y z))]) (list a b))" "'((0 x) (1 y))")
  (lambda sequences (parallel (map (lambda (it) (sequence-for 'in-parallel it)) sequences))))

(define (parallel parts)
  (sequence
   (apply + (map sequence-width parts))
   (lambda ()
     (let ([trips (map new-walk parts)])
       (walk (map walk-first trips)
             (lambda (positions) (andmap %walk-more? trips positions))
             (lambda (positions)
               (item-of (apply append (map row-of parts (map %walk-item trips positions)))))
             (lambda (positions) (map %walk-next trips positions)))))))

(export in-indexed (SCHEME)
  "The items of a sequence, each with its index as a second value."
  (example "(for/list ([(item index) (in-indexed '(a b))]) index)" "'(0 1)")
  (lambda (items) (parallel (list (sequence-for 'in-indexed items) (in-naturals)))))

(export in-sequences (SCHEME)
  "The items of one sequence after another."
  (example "(for/list ([n (in-sequences 2 '(a))]) n)" "'(0 1 a)")
  (lambda sequences (chain 'in-sequences sequences #f)))

(export in-cycle (SCHEME)
  "The items of one sequence after another, over and over."
  (example "(for/list ([n (in-cycle '(a b))] [i 3]) n)" "'(a b a)")
  (lambda sequences (chain 'in-cycle sequences #t)))

;; The walk keeps its own place, as only `more?` can tell that it is time for the next part.
(define (chain name sequences cycle?)
  (define parts (map (lambda (it) (sequence-for name it)) sequences))
  (define (begin-chain)
    (let ([waiting parts] [trip '()] [position '()])
      (define (more? _)
        (cond [(%walk-more? trip position) #t]
              [(pair? waiting)
               (set! trip (new-walk (car waiting)))
               (set! position (walk-first trip))
               (set! waiting (if (and cycle? (null? (cdr waiting))) parts (cdr waiting)))
               (more? #f)]
              [else #f]))
      (walk #f more? (lambda (_) (%walk-item trip position))
            (lambda (_) (set! position (%walk-next trip position))))))
  (sequence (if (null? parts) 1 (sequence-width (car parts))) begin-chain))

;; A sequence whose items `select` makes from those of another. It is given a function that gives the
;; next item or `none`, and returns one like it.
(define (derived name source width select)
  (let ([items (sequence-for name source)])
    (sequence (or width (sequence-width items))
              (lambda () (new-walk (produced (select items (reader items)) none?))))))

(struct nothing ())
(define none (nothing))
(define (none? value) (eq? value none))

(define (reader items)
  (let* ([trip (new-walk items)] [position none])
    (lambda ()
      (set! position (if (none? position) (walk-first trip) (%walk-next trip position)))
      (if (%walk-more? trip position) (%walk-item trip position) none))))

(export stop-before (SCHEME)
  "The items of a sequence before the first that satisfies a test."
  (example "(for/list ([n (stop-before '(1 2 3) even?)]) n)" "'(1)")
  (lambda (source stop?)
    (derived 'stop-before source #f
             (lambda (items next)
               (lambda ()
                 (let ([item (next)])
                   (if (or (none? item) (%apply stop? (row-of items item))) none item)))))))

(export stop-after (SCHEME)
  "The items of a sequence up to and including the first that satisfies a test."
  (example "(for/list ([n (stop-after '(1 2 3) even?)]) n)" "'(1 2)")
  (lambda (source stop?)
    (derived 'stop-after source #f
             (lambda (items next)
               (let ([last none])
                 (lambda ()
                   (set! last (if (and (not (none? last)) (%apply stop? (row-of items last)))
                                  none
                                  (next)))
                   last))))))

;;; racket/sequence

;; A function that gives a list of the next item's values each time, and then #f.
(define (%row-reader name source)
  (let* ([items (sequence-for name source)] [next (reader items)])
    (lambda () (let ([item (next)]) (and (not (none? item)) (row-of items item))))))

(export empty-sequence (RACKET)
  "A sequence with no items."
  (example "(sequence->list empty-sequence)" "'()")
  (%list-sequence '()))

(export sequence-append (RACKET)
  "The items of one sequence after another."
  (example "(sequence->list (sequence-append 2 '(a)))" "'(0 1 a)")
  (lambda sequences (chain 'sequence-append sequences #f)))

(export sequence-map (RACKET)
  "The results of a function for the items of a sequence, each computed when it is needed."
  (example "(sequence->list (sequence-map add1 2))" "'(1 2)")
  (lambda (function source)
    (derived 'sequence-map source 1
             (lambda (items next)
               (lambda ()
                 (let ([item (next)]) (if (none? item) none (%apply function (row-of items item)))))))))

(export sequence-filter (RACKET)
  "The items of a sequence that satisfy a test."
  (example "(sequence->list (sequence-filter odd? 4))" "'(1 3)")
  (lambda (keep? source)
    (derived 'sequence-filter source #f
             (lambda (items next)
               (lambda ()
                 (let search ([item (next)])
                   (if (or (none? item) (%apply keep? (row-of items item))) item (search (next)))))))))

(export in-slice (RACKET)
  "The items of a sequence in lists of `size`. The last may be shorter."
  (example "(sequence->list (in-slice 2 3))" "'((0 1) (2))")
  (lambda (size source)
    (unless (exact-positive-integer? size)
      (%fail 'in-slice "expects an exact-positive-integer, given ~e" size))
    (derived 'in-slice source 1
             (lambda (items next)
               (let ([ended? #f])
                 (lambda ()
                   (let ([slice (for*/list ([_ size] #:break ended? [item (in-value (next))])
                                  (set! ended? (none? item))
                                  #:break ended?
                                  item)])
                     (if (null? slice) none slice))))))))

;; A sequence of the lists of each item's values.
(define (rows name source)
  (derived name source 1
           (lambda (items next)
             (lambda () (let ([item (next)]) (if (none? item) none (row-of items item)))))))

(export sequence->list (RACKET)
  "A list of the items of a sequence."
  (example "(sequence->list \"ab\")" "'(#\\a #\\b)")
  (lambda (items) (for/list ([item (sequence-for 'sequence->list items)]) item)))

(export sequence-length (RACKET)
  "The number of items in a sequence."
  (example "(sequence-length (in-range 2 5))" "3")
  (lambda (items) (for/sum ([_ (rows 'sequence-length items)]) 1)))

(export sequence-ref (RACKET)
  "The item of a sequence at an index."
  (example "(sequence-ref (in-naturals 1) 2)" "3")
  (lambda (items index)
    (%check-natural 'sequence-ref index)
    (let ([row (for/first ([row (rows 'sequence-ref items)] [at (in-naturals)] #:when (= at index))
                 row)])
      (if row (%apply values row) (%fail 'sequence-ref "sequence ended before index")))))

(export sequence-fold (RACKET)
  "Calls a function with the result so far and each item in turn."
  (example "(sequence-fold + 0 4)" "6")
  (lambda (function base items)
    (for/fold ([result base]) ([row (rows 'sequence-fold items)])
      (%apply function (cons result row)))))

(export sequence-for-each (RACKET)
  "Calls a function with each item of a sequence."
  (example "(sequence-for-each display 3)" "012")
  (lambda (function items) (for ([row (rows 'sequence-for-each items)]) (%apply function row))))

(export sequence-andmap (RACKET)
  "Like andmap, for a sequence."
  (example "(sequence-andmap even? 2)" "#f")
  (lambda (test items) (for/and ([row (rows 'sequence-andmap items)]) (%apply test row))))

(export sequence-ormap (RACKET)
  "Like ormap, for a sequence."
  (example "(sequence-ormap odd? 2)" "#t")
  (lambda (test items) (for/or ([row (rows 'sequence-ormap items)]) (%apply test row))))

(export sequence-count (RACKET)
  "The number of items of a sequence that satisfy a test."
  (example "(sequence-count odd? 5)" "2")
  (lambda (test items) (for/sum ([row (rows 'sequence-count items)] #:when (%apply test row)) 1)))
