;; SRFI 1: folding, unfolding and mapping. Given several lists, a function stops with the shortest,
;; so the others may be circular.

(define (fold-one name combine base items)
  (%require-procedure name combine)
  (let loop ([items items] [total base])
    (if (%end? items) total (loop (cdr items) (combine (car items) total)))))

(define (fold-right-one name combine base items)
  (%require-procedure name combine)
  (let loop ([items items])
    (if (%end? items) base (combine (car items) (loop (cdr items))))))

;; These two make a function of several arguments take them as one row.
(define (over-row name function)
  (%require-procedure name function)
  (lambda (row) (%apply function row)))

(define (over-row-and-total name combine)
  (%require-procedure name combine)
  (lambda (row total) (%apply combine (append row (list total)))))

;;; Folds

(export fold (SRFI_1)
  "Combines each item with the result so far, from the left, starting with a base."
  (example "(fold cons '() (list 1 2))" "(list 2 1)")
  (case-lambda
    [(combine base items) (fold-one 'fold combine base items)]
    [(combine base items . more)
     (fold-one 'fold (over-row-and-total 'fold combine) base
               (%aligned-items (cons items more)))]))

(export fold-right (SRFI_1)
  "Combines each item with the result so far, from the right, starting with a base."
  (example "(fold-right cons '() (list 1 2))" "(list 1 2)")
  (case-lambda
    [(combine base items) (fold-right-one 'fold-right combine base items)]
    [(combine base items . more)
     (fold-right-one 'fold-right (over-row-and-total 'fold-right combine) base
                     (%aligned-items (cons items more)))]))

(export pair-fold (SRFI_1)
  "Like fold, but on the successive tails of the lists."
  (example "(pair-fold cons '() (list 1 2))" "(list (list 2) (list 1 2))")
  (lambda (combine base items . more)
    (fold-one 'pair-fold (over-row-and-total 'pair-fold combine) base
              (%aligned-tails (cons items more)))))

(export pair-fold-right (SRFI_1)
  "Like fold-right, but on the successive tails of the lists."
  (example "(pair-fold-right cons '() (list 1 2))" "(list (list 1 2) (list 2))")
  (lambda (combine base items . more)
    (fold-right-one 'pair-fold-right (over-row-and-total 'pair-fold-right combine) base
                    (%aligned-tails (cons items more)))))

(export reduce (SRFI_1)
  "Like fold, but it starts with the first item, and uses the base only for an empty list."
  (example "(reduce max 0 (list -3 -1))" "-1")
  (lambda (combine base items)
    (%require-procedure 'reduce combine)
    (if (%end? items) base (fold-one 'reduce combine (car items) (cdr items)))))

(export reduce-right (SRFI_1)
  "Like fold-right, but it starts with the last item, and uses the base only for an empty list."
  (example "(reduce-right - 0 (list 10 3 2))" "9")
  (lambda (combine base items)
    (%require-procedure 'reduce-right combine)
    (if (%end? items)
        base
        (let loop ([items items])
          (if (pair? (cdr items)) (combine (car items) (loop (cdr items))) (car items))))))

(export count (SRFI_1)
  "How many items pass a test."
  (example "(count even? (list 1 2 4))" "2")
  RACKET_LIST:count)

;;; Unfolds

(export unfold (SRFI_1)
  "Lists the item for each seed in turn until a seed is done, and then the tail for that seed."
  (example "(unfold zero? sqr sub1 3)" "(list 9 4 1)")
  (lambda (done? item next seed [tail (lambda (seed) '())])
    (require-procedures 'unfold done? item next)
    (let loop ([seed seed])
      (if (done? seed) (tail seed) (cons (item seed) (loop (next seed)))))))

(export unfold-right (SRFI_1)
  "Like unfold, but it builds the list from the right, in front of a tail."
  (example "(unfold-right zero? sqr sub1 3)" "(list 1 4 9)")
  (lambda (done? item next seed [tail '()])
    (require-procedures 'unfold-right done? item next)
    (let loop ([seed seed] [items tail])
      (if (done? seed) items (loop (next seed) (cons (item seed) items))))))

(define (require-procedures name . functions)
  (SCHEME:for-each (lambda (function) (%require-procedure name function)) functions))

;;; Maps

(define (map-one function items)
  (%require-procedure 'map-in-order function)
  (let loop ([items items])
    (if (%end? items) '() (cons (function (car items)) (loop (cdr items))))))

(export map-in-order (SRFI_1)
  "Applies a function to each item, from the left, and lists the results."
  (example "(map-in-order + (list 1 2 3) (list 10 20))" "(list 11 22)")
  (case-lambda
    [(function items) (map-one function items)]
    [(function items . more)
     (map-one (over-row 'map-in-order function) (%aligned-items (cons items more)))]))

(export map (SRFI_1)
  "The same as map-in-order."
  (example "(map + (list 1 2 3) (list 10 20))" "(list 11 22)")
  map-in-order)

(export map! (SRFI_1)
  "The same as map, since pairs never change."
  (example "(map! + (list 1 2 3) (list 10 20))" "(list 11 22)")
  map)

(export for-each (SRFI_1)
  "Applies a function to each item, from the left, for its effect."
  (example "(list (for-each + (list 1 2) (list 3)))" "(list (void))")
  (case-lambda
    [(function items) (each 'for-each function items)]
    [(function items . more)
     (each 'for-each (over-row 'for-each function) (%aligned-items (cons items more)))]))

(export pair-for-each (SRFI_1)
  "Like for-each, but on the successive tails of the lists."
  (example "(list (pair-for-each length (list 1 2)))" "(list (void))")
  (lambda (function items . more)
    (each 'pair-for-each (over-row 'pair-for-each function) (%aligned-tails (cons items more)))))

(define (each name function items)
  (%require-procedure name function)
  (let loop ([items items])
    (unless (%end? items)
      (function (car items))
      (loop (cdr items)))))

(export append-map (SRFI_1)
  "Like map, but the results are lists, and are joined into one."
  (example "(append-map list (list 1 2) (list 'a 'b))" "(list 1 'a 2 'b)")
  (case-lambda
    [(function items)
     (%require-procedure 'append-map function)
     (append* (map function items))]
    [(function items . more)
     (append* (map (over-row 'append-map function) (%aligned-items (cons items more))))]))

(export append-map! (SRFI_1)
  "The same as append-map, since pairs never change."
  (example "(append-map! list (list 1 2) (list 'a 'b))" "(list 1 'a 2 'b)")
  append-map)

(export filter-map (SRFI_1)
  "Like map, but it leaves out the results that are #false."
  (example "(filter-map string->number (list \"1\" \"a\"))" "(list 1)")
  (case-lambda
    [(function items)
     (%require-procedure 'filter-map function)
     (fold-right-one 'filter-map
                     (lambda (item kept)
                       (let ([result (function item)]) (if result (cons result kept) kept)))
                     '() items)]
    [(function items . more)
     (filter values (map (over-row 'filter-map function) (%aligned-items (cons items more))))]))
