;; SRFI 1: filtering, searching, association lists, and lists as sets.

;;; Filtering

(export filter (SRFI_1)
  "The items that pass a test."
  (example "(filter odd? (list 1 2 3))" "(list 1 3)")
  SCHEME:filter)

(export filter! (SRFI_1)
  "The same as filter, since pairs never change."
  (example "(filter! odd? (list 1 2 3))" "(list 1 3)")
  filter)

(export filter-with-sharing (SRFI_1)
  "Like filter, but the result shares the longest tail that it can with the list."
  (example "(filter-with-sharing odd? (list 2 1 3))" "(list 1 3)")
  (lambda (test items)
    (%require-procedure 'filter test)
    (let loop ([items items])
      (cond [(%end? items) items]
            [(test (car items))
             (let ([kept (loop (cdr items))])
               (if (eq? kept (cdr items)) items (cons (car items) kept)))]
            [else (loop (cdr items))]))))

(export remove (SRFI_1)
  "The items that fail a test."
  (example "(remove odd? (list 1 2 3))" "(list 2)")
  (lambda (test items) (filter (lambda (item) (not (test item))) items)))

(export remove! (SRFI_1)
  "The same as remove, since pairs never change."
  (example "(remove! odd? (list 1 2 3))" "(list 2)")
  remove)

(export partition (SRFI_1)
  "The items that pass a test and those that fail it, as two values."
  (example "(partition odd? (list 1 2 3))" "(list 1 3)\n(list 2)")
  (lambda (test items)
    (%require-procedure 'partition test)
    (let ([verdicts (SRFI_1:fold-right (lambda (item rest) (cons (cons (test item) item) rest))
                                       '() items)])
      (values (map cdr (filter car verdicts)) (map cdr (remove car verdicts))))))

(export partition! (SRFI_1)
  "The same as partition, since pairs never change."
  (example "(partition! odd? (list 1 2 3))" "(list 1 3)\n(list 2)")
  partition)

(export delete (SRFI_1)
  "The items that are not equal? to a value. Another equality may follow."
  (example "(delete 1 (list 1 2 1))" "(list 2)")
  (lambda (value items [same? equal?]) (remove (lambda (item) (same? value item)) items)))

(export delete! (SRFI_1)
  "The same as delete, since pairs never change."
  (example "(delete! 1 (list 1 2 1))" "(list 2)")
  delete)

(export delete-duplicates (SRFI_1)
  "The items that are not equal? to an earlier one. Another equality may follow."
  (example "(delete-duplicates (list 1 2 1))" "(list 1 2)")
  (lambda (items [same? equal?])
    (%require-procedure 'delete-duplicates same?)
    (if (and (eq? same? equal?) (%finite-list? items))
        (remove-duplicates items)
        (let loop ([items items])
          (if (%end? items)
              '()
              (cons (car items) (loop (delete (car items) (cdr items) same?))))))))

(export delete-duplicates! (SRFI_1)
  "The same as delete-duplicates, since pairs never change."
  (example "(delete-duplicates! (list 1 2 1))" "(list 1 2)")
  delete-duplicates)

;;; Searching

(define (search name test items)
  (%require-procedure name test)
  (let loop ([items items])
    (cond [(%end? items) #f] [(test (car items)) items] [else (loop (cdr items))])))

(export find (SRFI_1)
  "The first item that passes a test, or #false."
  (example "(find even? (list 1 2 4))" "2")
  (lambda (test items)
    (let ([tail (search 'find test items)]) (and tail (car tail)))))

(export find-tail (SRFI_1)
  "The part of a list that begins with the first item to pass a test, or #false."
  (example "(find-tail even? (list 1 2 3))" "(list 2 3)")
  (lambda (test items) (search 'find-tail test items)))

(export member (SRFI_1)
  "The part of a list that begins with an item equal? to a value, or #false. Another equality may follow."
  (example "(member 2 (list 1 2 3))" "(list 2 3)")
  (lambda (value items [same? equal?]) (find-tail (lambda (item) (same? value item)) items)))

(export take-while (SRFI_1)
  "The items before the first that fails a test."
  (example "(take-while odd? (list 1 2 3))" "(list 1)")
  (lambda (test items)
    (%require-procedure 'take-while test)
    (let loop ([items items])
      (if (or (%end? items) (not (test (car items)))) '() (cons (car items) (loop (cdr items)))))))

(export take-while! (SRFI_1)
  "The same as take-while, since pairs never change."
  (example "(take-while! odd? (list 1 2 3))" "(list 1)")
  take-while)

(export drop-while (SRFI_1)
  "The items from the first that fails a test."
  (example "(drop-while odd? (list 1 2 3))" "(list 2 3)")
  (lambda (test items)
    (%require-procedure 'drop-while test)
    (or (find-tail (lambda (item) (not (test item))) items) '())))

(export span (SRFI_1)
  "The results of take-while and of drop-while, as two values."
  (example "(span odd? (list 1 2 3))" "(list 1)\n(list 2 3)")
  (lambda (test items)
    (%require-procedure 'span test)
    (let ([front (take-while test items)])
      (values front (list-tail items (length front))))))

(export span! (SRFI_1)
  "The same as span, since pairs never change."
  (example "(span! odd? (list 1 2 3))" "(list 1)\n(list 2 3)")
  span)

(export break (SRFI_1)
  "Like span, but it splits at the first item that passes the test."
  (example "(break even? (list 1 2 3))" "(list 1)\n(list 2 3)")
  (lambda (test items) (span (lambda (item) (not (test item))) items)))

(export break! (SRFI_1)
  "The same as break, since pairs never change."
  (example "(break! even? (list 1 2 3))" "(list 1)\n(list 2 3)")
  break)

(export any (SRFI_1)
  "The first result of a test on the items that is not #false, or else #false."
  (example "(any even? (list 1 2))" "#true")
  (case-lambda
    [(test items)
     (%require-procedure 'any test)
     (and (not (%end? items))
          (let loop ([items items])
            (if (%end? (cdr items))
                (test (car items))
                (or (test (car items)) (loop (cdr items))))))]
    [(test items . more)
     (%require-procedure 'any test)
     (scan-rows test (cons items more) #f)]))

(export every (SRFI_1)
  "#false if an item fails a test, and otherwise the last result, or #true."
  (example "(every < (list 1 2) (list 2 3 0))" "#true")
  (case-lambda
    [(test items)
     (%require-procedure 'every test)
     (or (%end? items)
         (let loop ([items items])
           (if (%end? (cdr items))
               (test (car items))
               (and (test (car items)) (loop (cdr items))))))]
    [(test items . more)
     (%require-procedure 'every test)
     (scan-rows test (cons items more) #t)]))

;; Goes on while the test gives what `none` is: false or true. The last test is a tail call.
(define (scan-rows test lists none)
  (if (ormap %end? lists)
      none
      (let ([row (map car lists)] [tails (map cdr lists)])
        (if (ormap %end? tails)
            (%apply test row)
            (let ([result (%apply test row)])
              (if (eq? (not result) (not none)) (scan-rows test tails none) result))))))

(export list-index (SRFI_1)
  "The position of the first item that passes a test, or #false."
  (example "(list-index even? (list 1 3 4))" "2")
  (lambda (test items . more)
    (%require-procedure 'list-index test)
    (let loop ([lists (cons items more)] [index 0])
      (cond [(ormap %end? lists) #f]
            [(%apply test (map car lists)) index]
            [else (loop (map cdr lists) (+ index 1))]))))

;;; Association lists

(export assoc (SRFI_1)
  "The first entry whose key is equal? to a value, or #false. Another equality may follow."
  (example "(assoc 2 '((1 a) (2 b)))" "(list 2 'b)")
  (lambda (key entries [same? equal?]) (find (lambda (entry) (same? key (car entry))) entries)))

(export alist-cons (SRFI_1)
  "Puts an entry for a key and a value in front of an association list."
  (example "(alist-cons 'a (list 1) '())" "(list (list 'a 1))")
  (lambda (key value entries) (cons (cons key value) entries)))

(export alist-copy (SRFI_1)
  "An association list with new pairs for its spine and for its entries."
  (example "(alist-copy '((a 1)))" "(list (list 'a 1))")
  (lambda (entries) (map (lambda (entry) (cons (car entry) (cdr entry))) entries)))

(export alist-delete (SRFI_1)
  "The entries whose keys are not equal? to a value. Another equality may follow."
  (example "(alist-delete 1 '((1 a) (2 b)))" "(list (list 2 'b))")
  (lambda (key entries [same? equal?])
    (remove (lambda (entry) (same? key (car entry))) entries)))

(export alist-delete! (SRFI_1)
  "The same as alist-delete, since pairs never change."
  (example "(alist-delete! 1 '((1 a) (2 b)))" "(list (list 2 'b))")
  alist-delete)

;;; Sets. The equality always gets an item of the earlier list first.

(define (subset? same? items others)
  (every (lambda (item) (member item others same?)) items))

(define (flipped same?) (lambda (a b) (same? b a)))

(define (in-any same? lists)
  (lambda (item) (any (lambda (others) (member item others same?)) lists)))

(define (adjoin-all same? set items)
  (SRFI_1:fold (lambda (item set) (if (member item set same?) set (cons item set))) set items))

(export lset<= (SRFI_1)
  "Whether each list is a subset of the next."
  (example "(lset<= = (list 1) (list 2 1))" "#true")
  (lambda (same? . lists)
    (%require-procedure 'lset<= same?)
    (%chain? (lambda (a b) (or (eq? a b) (subset? same? a b))) lists)))

(export lset= (SRFI_1)
  "Whether the lists are the same as sets."
  (example "(lset= = (list 1 2) (list 2 1 1))" "#true")
  (lambda (same? . lists)
    (%require-procedure 'lset= same?)
    (%chain? (lambda (a b) (or (eq? a b) (and (subset? same? a b) (subset? same? b a)))) lists)))

(export lset-adjoin (SRFI_1)
  "Puts each of the items that a list lacks in front of it."
  (example "(lset-adjoin = (list 1) 2 1)" "(list 2 1)")
  (lambda (same? set . items)
    (%require-procedure 'lset-adjoin same?)
    (adjoin-all same? set items)))

(export lset-union (SRFI_1)
  "The items that are in any of the lists."
  (example "(lset-union = (list 1 2) (list 2 3))" "(list 3 1 2)")
  (lambda (same? . lists)
    (%require-procedure 'lset-union same?)
    (SRFI_1:fold (lambda (items set) (if (null? set) items (adjoin-all (flipped same?) set items)))
                 '() lists)))

(export lset-union! (SRFI_1)
  "The same as lset-union, since pairs never change."
  (example "(lset-union! = (list 1 2) (list 2 3))" "(list 3 1 2)")
  lset-union)

(export lset-intersection (SRFI_1)
  "The items of the first list that are in all the others."
  (example "(lset-intersection = (list 1 2) (list 2 3))" "(list 2)")
  (lambda (same? items . lists)
    (%require-procedure 'lset-intersection same?)
    (filter (lambda (item) (every (lambda (others) (member item others same?)) lists)) items)))

(export lset-intersection! (SRFI_1)
  "The same as lset-intersection, since pairs never change."
  (example "(lset-intersection! = (list 1 2) (list 2 3))" "(list 2)")
  lset-intersection)

(export lset-difference (SRFI_1)
  "The items of the first list that are in none of the others."
  (example "(lset-difference = (list 1 2) (list 2 3))" "(list 1)")
  (lambda (same? items . lists)
    (%require-procedure 'lset-difference same?)
    (remove (in-any same? lists) items)))

(export lset-difference! (SRFI_1)
  "The same as lset-difference, since pairs never change."
  (example "(lset-difference! = (list 1 2) (list 2 3))" "(list 1)")
  lset-difference)

(export lset-diff+intersection (SRFI_1)
  "The items of the first list that are in none of the others, and the rest, as two values."
  (example "(lset-diff+intersection = (list 1 2) (list 2 3))" "(list 1)\n(list 2)")
  (lambda (same? items . lists)
    (%require-procedure 'lset-diff+intersection same?)
    (let ([elsewhere? (in-any same? lists)])
      (partition (lambda (item) (not (elsewhere? item))) items))))

(export lset-diff+intersection! (SRFI_1)
  "The same as lset-diff+intersection, since pairs never change."
  (example "(lset-diff+intersection! = (list 1 2) (list 2 3))" "(list 1)\n(list 2)")
  lset-diff+intersection)

(export lset-xor (SRFI_1)
  "The items that are in an odd number of the lists."
  (example "(lset-xor = (list 1 2) (list 2 3))" "(list 3 1)")
  (lambda (same? . lists)
    (%require-procedure 'lset-xor same?)
    (SRFI_1:reduce (lambda (items set) (either same? set items)) '() lists)))

(export lset-xor! (SRFI_1)
  "The same as lset-xor, since pairs never change."
  (example "(lset-xor! = (list 1 2) (list 2 3))" "(list 3 1)")
  lset-xor)

;; The order of the result is Racket's.
(define (either same? set items)
  (let ([old (lset-difference same? set items)]
        [new (lset-difference same? items set)])
    (if (or (null? old) (= (length old) (length set)))
        (append new old)
        (SRFI_1:append-reverse new old))))
