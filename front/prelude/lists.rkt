;; List functions that every level builds on, and Scheme's versions of the list abstractions.

(define (%check-list name value)
  (unless (%finite-list? value) (%fail name "expects a list, given ~e" value)))

(define (%check-natural name value)
  (unless (and (exact-integer? value) (>= value 0))
    (%fail name "expects an exact-nonnegative-integer, given ~e" value)))

(define (%check-function name value count)
  (unless (%accepts? value count) (%fail-arity name count value)))

(define (%check-list-at name position value)
  (unless (%finite-list? value)
    (%fail name "expects a list as ~a argument, given ~e" (%ordinal position) value)))

(define (%check-procedure-at name position value)
  (unless (procedure? value)
    (%fail name "expects a procedure as ~a argument, given ~e" (%ordinal position) value)))

(export list? (TEACHING)
  "Whether the value is a list."
  (example "(list? (list 1 2))" "#true")
  (lambda (value) (or (null? value) (pair? value))))

(export range (TEACHING)
  "The numbers from a start up to, but not including, an end, a step apart."
  (example "(range 0 4 2)" "(cons 0 (cons 2 '()))")
  (lambda (start end step)
    (%range (real-bound start) (real-bound end) (real-bound step))))

(define (real-bound value)
  (if (real? value) value (%fail 'range "expected a real, but received ~e" value)))

(define (%range start end step)
  (if (< step 0)
      (let down ([n start]) (if (> n end) (cons n (down (+ n step))) '()))
      (let up ([n start]) (if (< n end) (cons n (up (+ n step))) '()))))

;;; One list

(define (%map function items)
  (let loop ([items items])
    (if (null? items) '() (cons (function (car items)) (loop (cdr items))))))

(define (%filter test items)
  (let loop ([items items])
    (cond [(null? items) '()]
          [(test (car items)) (cons (car items) (loop (cdr items)))]
          [else (loop (cdr items))])))

(define (%foldl function base items)
  (let loop ([result base] [items items])
    (if (null? items) result (loop (function (car items) result) (cdr items)))))

(define (%foldr function base items)
  (let loop ([items items])
    (if (null? items) base (function (car items) (loop (cdr items))))))

(define (%find-tail name test items)
  (when (%list? items) (%check-list name items))
  (let loop ([rest items])
    (cond [(pair? rest) (if (test (car rest)) rest (loop (cdr rest)))]
          [(null? rest) #f]
          [else (%fail name "not a proper list: ~e" items)])))

;;; Several lists side by side. A row has one item from each.

(define (%map-two function items others)
  (let compare ([items items] [others others])
    (cond [(and (pair? items) (pair? others)) (compare (cdr items) (cdr others))]
          [(not (eq? items others)) (%fail 'map "all lists must have same size")]))
  (let loop ([items items] [others others])
    (if (null? items)
        '()
        (cons (function (car items) (car others)) (loop (cdr items) (cdr others))))))

(define (%rows name lists)
  (or (%transpose lists) (%fail name "all lists must have same size")))

;; The folds word their complaint differently.
(define (fold-rows name lists)
  (or (%transpose lists)
      (let find ([others (cdr lists)])
        (if (= (length (car others)) (length (car lists)))
            (find (cdr others))
            (%fail name "given list does not have the same size as the first list: ~e"
                   (car others))))))

(define (%map-rows function lists)
  (%map (lambda (row) (%apply function row)) (%rows 'map lists)))

(define (%foldl-rows function base lists)
  (%foldl (on-row function) base (fold-rows 'foldl lists)))

(define (%foldr-rows function base lists)
  (%foldr (on-row function) base (fold-rows 'foldr lists)))

(define (on-row function)
  (lambda (row result) (%apply function (append row (list result)))))

(define (%andmap-rows test lists)
  (every (lambda (row) (%apply test row)) (%rows 'andmap lists)))

(define (%ormap-rows test lists)
  (some (lambda (row) (%apply test row)) (%rows 'ormap lists)))

;;; Scheme

(define (%check-traversal name function count items)
  (unless (procedure? function) (%fail name "expects a procedure, given ~e" function))
  (%check-list name items)
  (unless (%accepts? function count)
    (%fail name "argument mismatch;~n ~e does not take ~a at a time" function count)))

;; `bases` counts the arguments between the function and the lists.
(define (%check-lists name function bases lists)
  (when (procedure? function) (each (lambda (items) (%check-list name items)) lists))
  (%check-traversal name function (+ bases (length lists)) '()))

(export map (SCHEME)
  "A list of a function's results for each item of a list, or of several lists side by side."
  (example "(map + '(1 2) '(10 20))" "'(11 22)")
  (case-lambda
    [(function items)
     (%check-traversal 'map function 1 items)
     (%map function items)]
    [(function items others)
     (%check-lists 'map function 0 (list items others))
     (%map-two function items others)]
    [(function items . more)
     (%check-lists 'map function 0 (cons items more))
     (%map-rows function (cons items more))]))

(export for-each (FROM_ISL_PLUS SCHEME)
  "Applies a function to each item of a list, or of several lists side by side, for its effect."
  (example "(list (for-each identity (list 1 2)))" "(list (void))")
  (case-lambda
    [(function items)
     (%check-traversal 'for-each function 1 items)
     (each function items)]
    [(function items . more)
     (%check-lists 'for-each function 0 (cons items more))
     (each (lambda (row) (%apply function row)) (%rows 'for-each (cons items more)))]))

(define (each function items)
  (let loop ([items items])
    (when (pair? items)
      (function (car items))
      (loop (cdr items)))))

(export filter (SCHEME)
  "The items of a list for which a test gives anything but #f."
  (example "(filter values '(1 #f 2))" "'(1 2)")
  (lambda (test items)
    (%check-traversal 'filter test 1 items)
    (%filter test items)))

(define (check-fold name function items)
  (%check-procedure-at name 1 function)
  (%check-list-at name 3 items)
  (unless (%accepts? function 2)
    (%fail name "given procedure does not accept 2 arguments: ~e" function)))

(export foldl (SCHEME)
  "Combines each item, from first to last, with the result so far, which starts as the base."
  (example "(foldl cons '() '(1 2))" "'(2 1)")
  (case-lambda
    [(function base items)
     (check-fold 'foldl function items)
     (%foldl function base items)]
    [(function base items . more)
     (%check-lists 'foldl function 1 (cons items more))
     (%foldl-rows function base (cons items more))]))

(export foldr (SCHEME)
  "Combines each item, from last to first, with the result so far, which starts as the base."
  (example "(foldr cons 3 '(1 2))" "'(1 2 . 3)")
  (case-lambda
    [(function base items)
     (check-fold 'foldr function items)
     (%foldr function base items)]
    [(function base items . more)
     (%check-lists 'foldr function 1 (cons items more))
     (%foldr-rows function base (cons items more))]))

(export andmap (SCHEME)
  "#f if a test gives #f for some item, and otherwise what it gives for the last one."
  (example "(andmap add1 '(1 2))" "3")
  (case-lambda
    [(test items)
     (%check-traversal 'andmap test 1 items)
     (every test items)]
    [(test items . more)
     (%check-lists 'andmap test 0 (cons items more))
     (%andmap-rows test (cons items more))]))

(define (every test items)
  (or (null? items)
      (let loop ([item (car items)] [items (cdr items)])
        (if (null? items) (test item) (and (test item) (loop (car items) (cdr items)))))))

(export ormap (SCHEME)
  "The first result other than #f that a test gives for the items, or else #f."
  (example "(ormap values '(#f 3))" "3")
  (case-lambda
    [(test items)
     (%check-traversal 'ormap test 1 items)
     (some test items)]
    [(test items . more)
     (%check-lists 'ormap test 0 (cons items more))
     (%ormap-rows test (cons items more))]))

(define (some test items)
  (and (pair? items)
       (let loop ([item (car items)] [items (cdr items)])
         (if (null? items) (test item) (or (test item) (loop (car items) (cdr items)))))))
