;; racket/list: the ends and parts of lists.

(export last (RACKET_LIST)
  "The last item of a list."
  (example "(last (list 1 2 3))" "3")
  (lambda (items)
    (unless (and (pair? items) (%finite-list? items))
      (%fail 'last "expects a non-empty list, given ~e" items))
    (car (last-pair items))))

(export last-pair (RACKET_LIST)
  "The part of a list that begins with its last item."
  (example "(last-pair (list 1 2 3))" "(list 3)")
  (lambda (items)
    (unless (pair? items) (%fail 'last-pair "expects a pair, given ~e" items))
    (list-tail items (- (pair-count items) 1))))

(export take (RACKET_LIST)
  "The first so many items of a list."
  (example "(take (list 1 2 3) 2)" "(list 1 2)")
  (lambda (items count)
    (after 'take items count)
    (front items count)))

(export drop (RACKET_LIST)
  "All but the first so many items of a list."
  (example "(drop (list 1 2 3) 2)" "(list 3)")
  (lambda (items count) (after 'drop items count)))

(export split-at (RACKET_LIST)
  "Two values: what take and drop would return."
  (example "(split-at (list 1 2 3) 2)" "(list 1 2)\n(list 3)")
  (lambda (items count)
    (let ([back (after 'split-at items count)])
      (values (front items count) back))))

(export take-right (RACKET_LIST)
  "The last so many items of a list."
  (example "(take-right (list 1 2 3) 2)" "(list 2 3)")
  (lambda (items count) (list-tail items (count-before 'take-right items count))))

(export drop-right (RACKET_LIST)
  "All but the last so many items of a list."
  (example "(drop-right (list 1 2 3) 2)" "(list 1)")
  (lambda (items count) (front items (count-before 'drop-right items count))))

(export split-at-right (RACKET_LIST)
  "Two values: what drop-right and take-right would return."
  (example "(split-at-right (list 1 2 3) 2)" "(list 1)\n(list 2 3)")
  (lambda (items count) (split-at items (count-before 'split-at-right items count))))

(define (front items count)
  (if (= count 0) '() (cons (car items) (front (cdr items) (- count 1)))))

(define (after name items count)
  (check-position name count)
  (let loop ([rest items] [left count])
    (cond [(= left 0) rest]
          [(pair? rest) (loop (cdr rest) (- left 1))]
          [(null? rest)
           (%fail name "expects a list with at least ~a elements, given ~e" count items)]
          [else
           (%fail name "expects a (possibly improper) list with at least ~a pairs, given ~e"
                  count items)])))

(define (count-before name items count)
  (pair-count (after name items count)))

(define (pair-count items)
  (if (%list? items)
      (length items)
      (let loop ([items items] [count 0])
        (if (pair? items) (loop (cdr items) (+ count 1)) count))))

(define (check-position name value)
  (unless (and (exact-integer? value) (>= value 0))
    (%fail name "expects an exact-nonnegative-integer as 2nd argument, given ~e" value)))

(export list-set (RACKET_LIST)
  "A list like this one, with another item at a position."
  (example "(list-set (list 1 2 3) 1 'b)" "(list 1 'b 3)")
  (lambda (items position item) (changed 'list-set items position (lambda (old) item))))

(export list-update (RACKET_LIST)
  "A list like this one, with a function applied to the item at a position."
  (example "(list-update (list 1 2 3) 1 -)" "(list 1 -2 3)")
  (lambda (items position update) (changed 'list-update items position update)))

(define (changed name items position update)
  (%check-list-at name 1 items)
  (check-position name position)
  (%check-function name update 1)
  (let loop ([items items] [position position])
    (if (= position 0)
        (cons (update (car items)) (cdr items))
        (cons (car items) (loop (cdr items) (- position 1))))))

(export takef (RACKET_LIST)
  "The items of a list up to the first for which a test fails."
  (example "(takef (list 2 4 5 6) even?)" "(list 2 4)")
  (lambda (items test) (front items (leading 'takef items test))))

(export dropf (RACKET_LIST)
  "The items of a list from the first for which a test fails."
  (example "(dropf (list 2 4 5 6) even?)" "(list 5 6)")
  (lambda (items test) (list-tail items (leading 'dropf items test))))

(export splitf-at (RACKET_LIST)
  "Two values: what takef and dropf would return."
  (example "(splitf-at (list 2 5 6) even?)" "(list 2)\n(list 5 6)")
  (lambda (items test) (split-at items (leading 'splitf-at items test))))

(export takef-right (RACKET_LIST)
  "The items of a list after the last for which a test fails."
  (example "(takef-right (list 2 5 6) even?)" "(list 6)")
  (lambda (items test) (take-right items (trailing 'takef-right items test))))

(export dropf-right (RACKET_LIST)
  "The items of a list up to and including the last for which a test fails."
  (example "(dropf-right (list 2 5 6) even?)" "(list 2 5)")
  (lambda (items test) (drop-right items (trailing 'dropf-right items test))))

(export splitf-at-right (RACKET_LIST)
  "Two values: what dropf-right and takef-right would return."
  (example "(splitf-at-right (list 2 5 6) even?)" "(list 2 5)\n(list 6)")
  (lambda (items test) (split-at-right items (trailing 'splitf-at-right items test))))

;; How many items in a row pass the test.
(define (leading name items test)
  (%check-procedure-at name 2 test)
  (let loop ([items items] [count 0])
    (if (and (pair? items) (test (car items))) (loop (cdr items) (+ count 1)) count)))

(define (trailing name items test)
  (leading name (reverse (front items (pair-count items))) test))

(export list-prefix? (RACKET_LIST)
  "Whether the second list begins with the items of the first. Another equality may follow."
  (example "(list-prefix? (list 1) (list 1 2))" "#true")
  (lambda (prefix items [same? equal?])
    (= (in-common 'list-prefix? prefix items same?) (length prefix))))

(export take-common-prefix (RACKET_LIST)
  "The items with which two lists both begin. Another equality may follow."
  (example "(take-common-prefix (list 1 2) (list 1 3))" "(list 1)")
  (lambda (left right [same? equal?])
    (front left (in-common 'take-common-prefix left right same?))))

(export drop-common-prefix (RACKET_LIST)
  "Two values: the two lists without the items with which both begin."
  (example "(drop-common-prefix (list 1 2) (list 1 3))" "(list 2)\n(list 3)")
  (lambda (left right [same? equal?])
    (let ([count (in-common 'drop-common-prefix left right same?)])
      (values (list-tail left count) (list-tail right count)))))

(export split-common-prefix (RACKET_LIST)
  "Three values: what take-common-prefix and drop-common-prefix would return."
  (example "(split-common-prefix (list 1 2) (list 1 3))" "(list 1)\n(list 2)\n(list 3)")
  (lambda (left right [same? equal?])
    (let ([count (in-common 'split-common-prefix left right same?)])
      (values (front left count) (list-tail left count) (list-tail right count)))))

(define (in-common name left right same?)
  (%check-list-at name 1 left)
  (%check-list-at name 2 right)
  (let loop ([left left] [right right] [count 0])
    (if (and (pair? left) (pair? right) (same? (car left) (car right)))
        (loop (cdr left) (cdr right) (+ count 1))
        count)))
