;; Hash table functions that call a function.

(export hash-ref (ASL SCHEME)
  "The value for a key, or else the third argument, which is called if it is a function."
  (example "(hash-ref (make-hash '((a 1))) 'a)" "1")
  (example "(hash-ref (make-hash) 'a 0)" "0")
  (case-lambda
    [(table key) (%hash-ref table key)]
    [(table key otherwise) (lookup table key otherwise)]))

(define (lookup table key otherwise)
  (let ([value (%hash-ref table key otherwise)])
    (if (procedure? otherwise) (value-or-call table key value otherwise) value)))

;; The table may itself hold `otherwise`, and then it is not called.
(define (value-or-call table key value otherwise)
  (cond [(or (not (eq? value otherwise)) (hash-has-key? table key)) value]
        [else (%check-function 'hash-ref otherwise 0) (otherwise)]))

(export hash-ref! (ASL SCHEME)
  "Like hash-ref, but a missing key is also given that value in the mutable hash table."
  (example "(let ([h (make-hash)]) (list (hash-ref! h 'a 1) (hash-ref! h 'a 2)))" "(list 1 1)")
  (lambda (table key otherwise)
    (check-mutable 'hash-ref! table)
    (let ([value (%hash-ref table key #f)])
      (if (or value (hash-has-key? table key))
          value
          (let ([value (if (procedure? otherwise) (otherwise) otherwise)])
            (hash-set! table key value)
            value)))))

(export hash-update! (ASL SCHEME)
  "Changes the value for a key by a function. A fourth argument stands in for a missing value."
  (example "(let ([h (make-hash)]) (begin (hash-update! h 'a add1 0) (hash-ref h 'a)))" "1")
  (case-lambda
    [(table key update)
     (check-mutable 'hash-update! table)
     (%check-function 'hash-update! update 1)
     (hash-set! table key (update (present 'hash-update! table key)))]
    [(table key update otherwise)
     (check-mutable 'hash-update! table)
     (%check-function 'hash-update! update 1)
     (hash-set! table key (update (lookup table key otherwise)))]))

(export hash-update (ASL SCHEME)
  "Like hash-update!, but makes a new table from an immutable one."
  (example "(hash-ref (hash-update (make-immutable-hash '((a 1))) 'a add1) 'a)" "2")
  (case-lambda
    [(table key update)
     (check-immutable 'hash-update table)
     (%check-function 'hash-update update 1)
     (hash-set table key (update (present 'hash-update table key)))]
    [(table key update otherwise)
     (check-immutable 'hash-update table)
     (%check-function 'hash-update update 1)
     (hash-set table key (update (lookup table key otherwise)))]))

(define (check-mutable name table)
  (unless (%hash-of-mutability? table #t) (%fail name "expects a mutable hash, given ~e" table)))

(define (check-immutable name table)
  (unless (%hash-of-mutability? table #f) (%fail name "expects an immutable hash, given ~e" table)))

(define (present name table key)
  (let ([value (%hash-ref table key #f)])
    (if (or value (hash-has-key? table key))
        value
        (%fail name "no value found for key: ~e" key))))

(export hash-map (ASL SCHEME)
  "A list of a function's results for each key and its value. A true third argument sorts the keys."
  (example "(hash-map (make-hash '((a 1))) list)" "(list (list 'a 1))")
  (lambda (table function [sorted? #f])
    (%map (lambda (entry) (function (car entry) (cdr entry)))
          (entries 'hash-map table function sorted?))))

(export hash-for-each (ASL SCHEME)
  "Like hash-map, but only for the function's effect."
  (example "(hash-for-each (make-hash '((a 1))) (lambda (key value) (display key)))" "a")
  (lambda (table function [sorted? #f])
    (for-each (lambda (entry) (function (car entry) (cdr entry)))
              (entries 'hash-for-each table function sorted?))))

(define (entries name table function sorted?)
  (unless (hash? table) (%fail name "expects a hash, given ~e" table))
  (%check-function name function 2)
  (hash->list table sorted?))
