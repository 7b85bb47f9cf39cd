;; Sorting.

(export sort (FROM_ISL)
  "The items of a list in the order that a comparison gives. Those that tie keep their order."
  (example "(sort (list 2 3 1) <)" "(list 1 2 3)")
  (lambda (items before?) (checked-sort 'sort items before?)))

(export quicksort (FROM_ISL)
  "Another name for sort."
  (example "(quicksort (list 2 3 1) >)" "(list 3 2 1)")
  (lambda (items before?) (checked-sort 'quicksort items before?)))

(define (checked-sort name items before?)
  (unless (%finite-list? items)
    (%fail name "expected a list for the first argument, given ~e" items))
  (unless (%accepts? before? 2)
    (%fail name "second argument must be a function that accepts 2 arguments, given ~e" before?))
  (or (%sort-integers items before?)
      (merge-sort items (lambda (x y) (%answer name before? (before? x y))))))

(export sort (SCHEME)
  "The items of a list in the order that a comparison gives. Those that tie keep their order."
  (example "(sort '(2 3 1) <)" "'(1 2 3)")
  (example "(sort '(2 -3 1) < #:key abs)" "'(1 2 -3)")
  (lambda (items before? #:key [key #f] #:cache-keys? [cache? #f])
    (%check-list 'sort items)
    (%check-function 'sort before? 2)
    (cond [key (sort-by-key items before? key cache?)]
          [(%sort-integers items before?)]
          [else (merge-sort items before?)])))

(define (sort-by-key items before? key cache?)
  (%check-function 'sort key 1)
  (if cache?
      (%map cdr (merge-sort (%map (lambda (item) (cons (key item) item)) items)
                            (lambda (x y) (before? (car x) (car y)))))
      (merge-sort items (lambda (x y) (before? (key x) (key y))))))

;; The question is always whether a later item goes before an earlier one. That makes the sort
;; stable, and with a comparison such as `<=` it reverses the items that tie, as Racket does.
(define (merge-sort items before?)
  (define (in-order? previous items)
    (or (null? items)
        (and (not (before? (car items) previous)) (in-order? (car items) (cdr items)))))

  ;; Merges the lists `(cons x xs)` and `(cons y ys)`.
  (define (merge x xs y ys)
    (if (before? y x)
        (ASL:cons y (if (null? ys) (ASL:cons x xs) (merge x xs (car ys) (cdr ys))))
        (ASL:cons x (if (null? xs) (ASL:cons y ys) (merge (car xs) (cdr xs) y ys)))))

  (define unsorted items)

  (define (take-one!)
    (let ([item (car unsorted)])
      (set! unsorted (cdr unsorted))
      item))

  (define (sort-next count)
    (cond [(= count 1) (list (take-one!))]
          [(= count 2)
           (let* ([x (take-one!)] [y (take-one!)])
             (if (before? y x) (list y x) (list x y)))]
          [else
           (let* ([half (quotient (+ count 1) 2)]
                  [xs (sort-next half)]
                  [ys (sort-next (- count half))])
             (merge (car xs) (cdr xs) (car ys) (cdr ys)))]))

  (cond [(or (null? items) (in-order? (car items) (cdr items))) items]
        [(null? (cddr items)) (reverse items)]
        [else (sort-next (length items))]))
