;; racket/list: making, searching and rearranging whole lists.

(define (check-test name test items)
  (%check-function name test 1)
  (%check-list-at name 2 items))

;;; Making lists

(export range (RACKET_LIST)
  "The numbers from a start, or 0, up to but not including an end. They are a step, or 1, apart."
  (example "(range 3)" "(list 0 1 2)")
  (case-lambda
    [(end) (%range 0 (real-bound 'in-range end) 1)]
    [(start end) (%range (real-bound 'in-range start) (real-bound 'in-range end) 1)]
    [(start end step)
     (%range (real-bound 'in-range start) (real-bound 'in-range end) (real-bound 'in-range step))]))

(export inclusive-range (RACKET_LIST)
  "The numbers from a start up to and including an end. They are a step, or 1, apart."
  (example "(inclusive-range 1 3)" "(list 1 2 3)")
  (lambda (start end [step 1])
    (for-each (lambda (bound) (real-bound 'in-inclusive-range bound)) (list start end step))
    (let loop ([n start])
      (if (if (< step 0) (>= n end) (<= n end)) (cons n (loop (+ n step))) '()))))

(define (real-bound name value)
  (if (real? value) value (%fail name "expects a real, given ~e" value)))

(export append* (RACKET_LIST)
  "Joins lists, the last few of which come in a list."
  (example "(append* (list 1) (list (list 2) (list 3)))" "(list 1 2 3)")
  (lambda (first . more) (apply append (apply list* first more))))

(export append-map (RACKET_LIST)
  "Like map, but the results are lists, and are joined into one."
  (example "(append-map (lambda (x) (list x x)) (list 1 2))" "(list 1 1 2 2)")
  (case-lambda
    [(function items) (%apply append (map function items))]
    [(function items . more) (%apply append (apply map function items more))]))

(export add-between (RACKET_LIST)
  "The items of a list with a value between each two."
  (example "(add-between (list 1 2 3) 0)" "(list 1 0 2 0 3)")
  (lambda (items separator)
    (%check-list-at 'add-between 1 items)
    (if (null? items)
        '()
        (cdr (%foldr (lambda (item rest) (cons separator (cons item rest))) '() items)))))

(export flatten (RACKET_LIST)
  "The items of nested lists, in one list."
  (example "(flatten (list 1 (list 2 (list 3))))" "(list 1 2 3)")
  (lambda (tree)
    (let loop ([tree tree] [later '()])
      (cond [(null? tree) later]
            [(pair? tree) (loop (car tree) (loop (cdr tree) later))]
            [else (cons tree later)]))))

;;; Searching

(export index-of (RACKET_LIST)
  "The position of the first item equal? to a value, or #false. Another equality may follow."
  (example "(index-of (list 'a 'b) 'b)" "1")
  (lambda (items item [same? equal?]) (position 'index-of items (lambda (it) (same? it item)))))

(export index-where (RACKET_LIST)
  "The position of the first item for which a test holds, or #false."
  (example "(index-where (list 1 2) even?)" "1")
  (lambda (items test) (position 'index-where items test)))

(define (position name items test)
  (%check-list-at name 1 items)
  (%check-function name test 1)
  (let loop ([items items] [index 0])
    (and (pair? items) (if (test (car items)) index (loop (cdr items) (+ index 1))))))

(export indexes-of (RACKET_LIST)
  "The positions of the items that are equal? to a value. Another equality may follow."
  (example "(indexes-of (list 'a 'b 'a) 'a)" "(list 0 2)")
  (lambda (items item [same? equal?]) (positions 'indexes-of items (lambda (it) (same? it item)))))

(export indexes-where (RACKET_LIST)
  "The positions of the items for which a test holds."
  (example "(indexes-where (list 1 2 3) odd?)" "(list 0 2)")
  (lambda (items test) (positions 'indexes-where items test)))

(define (positions name items test)
  (%check-list-at name 1 items)
  (%check-function name test 1)
  (let loop ([items items] [index 0])
    (cond [(null? items) '()]
          [(test (car items)) (cons index (loop (cdr items) (+ index 1)))]
          [else (loop (cdr items) (+ index 1))])))

(export count (RACKET_LIST)
  "How many items of a list, or of several lists side by side, pass a test."
  (example "(count odd? (list 1 2 3))" "2")
  (case-lambda
    [(test items)
     (%check-procedure-at 'count 1 test)
     (check-test 'count test items)
     (%foldl (lambda (item total) (if (test item) (+ total 1) total)) 0 items)]
    [(test items . more) (length (true-results 'count test (cons items more)))]))

;;; Filtering

(export filter-map (RACKET_LIST)
  "Like map, but without the results that are #false."
  (example "(filter-map string->number (list \"1\" \"a\"))" "(list 1)")
  (case-lambda
    [(function items)
     (%check-procedure-at 'filter-map 1 function)
     (check-test 'filter-map function items)
     (%filter (lambda (result) result) (%map function items))]
    [(function items . more) (true-results 'filter-map function (cons items more))]))

(define (true-results name function lists)
  (%check-procedure-at name 1 function)
  (%check-lists name function 0 lists)
  (filter-map (lambda (row) (%apply function row)) (%rows name lists)))

(export filter-not (RACKET_LIST)
  "The items of a list for which a test fails."
  (example "(filter-not odd? (list 1 2 3))" "(list 2)")
  (lambda (test items) (failing 'filter-not test items)))

(export remf* (RACKET_LIST)
  "Another name for filter-not."
  (example "(remf* odd? (list 1 2 3))" "(list 2)")
  (lambda (test items) (failing 'remf* test items)))

(define (failing name test items)
  (check-test name test items)
  (%filter (lambda (item) (not (test item))) items))

(export remf (RACKET_LIST)
  "The list without the first item for which a test holds."
  (example "(remf odd? (list 1 2 3))" "(list 2 3)")
  (lambda (test items)
    (check-test 'remf test items)
    (%remove-first test items)))

(export partition (RACKET_LIST)
  "Two values: the items for which a test holds, and the others."
  (example "(partition odd? (list 1 2 3))" "(list 1 3)\n(list 2)")
  (lambda (test items)
    (check-test 'partition test items)
    (let loop ([items items] [passed '()] [failed '()])
      (cond [(null? items) (values (reverse passed) (reverse failed))]
            [(test (car items)) (loop (cdr items) (cons (car items) passed) failed)]
            [else (loop (cdr items) passed (cons (car items) failed))]))))

(export remove-duplicates (RACKET_LIST)
  "The list without the items that are equal? to an earlier one. Another equality may follow."
  (example "(remove-duplicates (list 1 2 1))" "(list 1 2)")
  (lambda (items [same? equal?] #:key [key #f])
    (%check-list 'remove-duplicates items)
    (%check-function 'remove-duplicates same? 2)
    (filter-not (repeat-detector same? key) items)))

(export check-duplicates (RACKET_LIST)
  "The first item that is equal? to an earlier one, or #false. Another equality may follow."
  (example "(check-duplicates (list 1 2 1))" "1")
  (lambda (items [same? equal?] #:key [key #f] #:default [default #f])
    (%check-list 'check-duplicates items)
    (%check-function 'check-duplicates same? 2)
    (let ([repeat (memf (repeat-detector same? key) items)])
      (cond [repeat (car repeat)]
            [(procedure? default) (default)]
            [else default]))))

(export group-by (RACKET_LIST)
  "Lists of the items for which a function gives equal? results. Another equality may follow."
  (example "(group-by odd? (list 1 2 3))" "(list (list 1 3) (list 2))")
  (lambda (key-of items [same? equal?])
    (check-test 'group-by key-of items)
    (define group-of (memory same?))
    (define (place item groups)
      (let* ([fresh (box '())] [group (group-of (key-of item) fresh)])
        (set-box! group (cons item (unbox group)))
        (if (eq? group fresh) (cons group groups) groups)))
    (%map (lambda (group) (reverse (unbox group))) (reverse (%foldl place '() items)))))

;; A test that holds for anything that it has been given before.
(define (repeat-detector same? key)
  (let ([first-visit (memory same?)] [visit 0])
    (lambda (item)
      (set! visit (+ visit 1))
      (< (first-visit (if key (key item) item) visit) visit))))

;; A function of a key and a value, which returns the first value that came with such a key.
(define (memory same?)
  (define (hashed table)
    (lambda (key value) (hash-ref! table key value)))
  (cond [(eq? same? equal?) (hashed (make-hash))]
        [(eq? same? eqv?) (hashed (make-hasheqv))]
        [(eq? same? eq?) (hashed (make-hasheq))]
        [else
         (let ([entries '()])
           (lambda (key value)
             (let ([entry (assoc key entries same?)])
               (unless entry (set! entries (cons (cons key value) entries)))
               (if entry (cdr entry) value))))]))

;;; Arrangements

(export shuffle (RACKET_LIST)
  "The items of a list in a random order."
  (example "(length (shuffle (list 1 2 3)))" "3")
  (lambda (items)
    (%check-list 'shuffle items)
    (let ([deck (list->vector items)])
      (let draw ([left (vector-length deck)])
        (if (= left 0)
            '()
            (let* ([index (random left)] [item (vector-ref deck index)])
              (vector-set! deck index (vector-ref deck (- left 1)))
              (cons item (draw (- left 1)))))))))

(export permutations (RACKET_LIST)
  "Every ordering of the items of a list."
  (example "(permutations (list 1 2))" "(list (list 1 2) (list 2 1))")
  (lambda (items)
    (%check-list 'permutations items)
    (reverse (orderings (reverse items) '() '()))))

;; Adds to `found` each ordering that ends with `ending`, after some ordering of `pool`.
(define (orderings pool ending found)
  (if (null? pool)
      (cons ending found)
      (let loop ([passed '()] [pool pool] [found found])
        (if (null? pool)
            found
            (loop (cons (car pool) passed)
                  (cdr pool)
                  (orderings (%foldl cons (cdr pool) passed) (cons (car pool) ending) found))))))

(export in-permutations (RACKET_LIST)
  "The same as permutations."
  (example "(in-permutations (list 1))" "(list (list 1))")
  permutations)

(export combinations (RACKET_LIST)
  "Every selection of the items of a list, or every selection of so many."
  (example "(combinations (list 1 2 3) 2)" "(list (list 1 2) (list 1 3) (list 2 3))")
  (lambda (items [size #f])
    (%check-list 'combinations items)
    (when size (%check-natural 'combinations size))
    ;; Advanced Student would print the tails that they have in common as shared.
    (%map (lambda (selection) (append selection '()))
          (if size (selections items (length items) size) (subsets items)))))

(define (subsets items)
  (define (with-and-without item later)
    (append-map (lambda (subset) (list subset (cons item subset))) later))
  (%foldr with-and-without '(()) items))

(define (selections items available size)
  (cond [(= size 0) '(())]
        [(< available size) '()]
        [else
         (append (%map (lambda (others) (cons (car items) others))
                       (selections (cdr items) (- available 1) (- size 1)))
                 (selections (cdr items) (- available 1) size))]))

(export in-combinations (RACKET_LIST)
  "The same as combinations."
  (example "(in-combinations (list 1))" "(list '() (list 1))")
  combinations)

(export cartesian-product (RACKET_LIST)
  "Every list that has one item from each of these lists."
  (example "(cartesian-product (list 1 2) (list 'a))" "(list (list 1 'a) (list 2 'a))")
  (lambda lists
    (define (extend items rows)
      (%check-list 'cartesian-product items)
      (append-map (lambda (item) (%map (lambda (row) (cons item row)) rows)) items))
    (%foldr extend '(()) lists)))
