;; `racket/dict`, on hash tables, vectors and association lists, and `racket/hash`.

(export dict? (RACKET)
  "Whether the value is a hash table, a vector or a list of pairs."
  (example "(dict? '((a . 1)))" "#t")
  (lambda (value) (or (hash? value) (vector? value) (and (list? value) (andmap pair? value)))))

(define (checked name dict)
  (if (dict? dict) dict (%fail name "expects a dict, given ~e" dict)))

(export dict-mutable? (RACKET)
  "Whether dict-set! can change a dictionary."
  (example "(dict-mutable? (make-hash))" "#t")
  (lambda (dict) (not (or (list? (checked 'dict-mutable? dict)) (immutable? dict)))))

(export dict-can-functional-set? (RACKET)
  "Whether dict-set can make another dictionary from this one."
  (example "(dict-can-functional-set? '())" "#t")
  (lambda (dict) (not (or (vector? dict) (dict-mutable? dict)))))

(export dict-can-remove-keys? (RACKET)
  "Whether a dictionary can lose a key."
  (example "(dict-can-remove-keys? (vector))" "#f")
  (lambda (dict) (not (vector? (checked 'dict-can-remove-keys? dict)))))

(define (check-mutable name dict)
  (unless (dict-mutable? (checked name dict))
    (%fail name "expects a mutable dict, given ~e" dict)))

(define (check-functional name dict)
  (unless (dict-can-functional-set? (checked name dict))
    (%fail name "expects an immutable hash or an association list, given ~e" dict)))

(export dict-has-key? (RACKET)
  "Whether a dictionary has a value for the key."
  (example "(dict-has-key? '((a . 1)) 'a)" "#t")
  (lambda (dict key)
    (cond [(hash? dict) (hash-has-key? dict key)]
          [(vector? dict) (and (exact-nonnegative-integer? key) (< key (vector-length dict)))]
          [else (pair? (assoc key (checked 'dict-has-key? dict)))])))

(export dict-ref (RACKET)
  "The value for a key, or else the third argument, which is called if it is a function."
  (example "(dict-ref '((a . 1)) 'a)" "1")
  (case-lambda
    [(dict key)
     (cond [(hash? dict) (hash-ref dict key)]
           [(vector? dict) (vector-ref dict key)]
           [(assoc key (checked 'dict-ref dict)) => cdr]
           [else (%fail 'dict-ref "no value for key: ~e in: ~e" key dict)])]
    [(dict key otherwise)
     (cond [(dict-has-key? (checked 'dict-ref dict) key) (dict-ref dict key)]
           [(procedure? otherwise) (otherwise)]
           [else otherwise])]))

(export dict-ref! (RACKET)
  "Like dict-ref, but a missing key is also given that value."
  (example "(dict-ref! (make-hash) 'a 1)" "1")
  (lambda (dict key otherwise)
    (let ([value (dict-ref dict key otherwise)])
      (dict-set! dict key value)
      value)))

(export dict-set! (RACKET)
  "Changes a mutable dictionary, so that the key has this value."
  (example "(let ([v (vector 1)]) (dict-set! v 0 2) v)" "'#(2)")
  (lambda (dict key value)
    (check-mutable 'dict-set! dict)
    (if (hash? dict) (hash-set! dict key value) (vector-set! dict key value))))

(export dict-set (RACKET)
  "A dictionary like an immutable one, except that the key has this value."
  (example "(dict-set '((a . 1)) 'b 2)" "'((a . 1) (b . 2))")
  (lambda (dict key value)
    (check-functional 'dict-set dict)
    (if (hash? dict) (hash-set dict key value) (spliced dict key (list (cons key value))))))

;; The pairs, with `new` in the place of the first that has the key, or else at the end.
(define (spliced pairs key new)
  (cond [(null? pairs) new]
        [(equal? (caar pairs) key) (append new (cdr pairs))]
        [else (cons (car pairs) (spliced (cdr pairs) key new))]))

(export dict-set* (RACKET)
  "Like dict-set, for any number of keys, each followed by its value."
  (example "(dict-set* '() 'a 1 'b 2)" "'((a . 1) (b . 2))")
  (lambda (dict . entries)
    (foldl (lambda (entry dict) (dict-set dict (car entry) (cdr entry)))
           dict
           (paired 'dict-set* entries))))

(export dict-set*! (RACKET)
  "Like dict-set!, for any number of keys, each followed by its value."
  (example "(let ([v (vector 1 2)]) (dict-set*! v 0 3 1 4) v)" "'#(3 4)")
  (lambda (dict . entries)
    (for-each (lambda (entry) (dict-set! dict (car entry) (cdr entry))) (paired 'dict-set*! entries))))

(define (paired name entries)
  (cond [(null? entries) '()]
        [(null? (cdr entries)) (%fail name "the last key does not have a value")]
        [else (cons (cons (car entries) (cadr entries)) (paired name (cddr entries)))]))

(export dict-update (RACKET)
  "Like dict-set, with a function of the old value, or of a fourth argument if there is none."
  (example "(dict-update '() 'a add1 0)" "'((a . 1))")
  (lambda (dict key update . otherwise)
    (dict-set dict key (update (apply dict-ref dict key otherwise)))))

(export dict-update! (RACKET)
  "Like dict-update, but changes a mutable dictionary."
  (example "(let ([v (vector 1)]) (dict-update! v 0 add1) v)" "'#(2)")
  (lambda (dict key update . otherwise)
    (dict-set! dict key (update (apply dict-ref dict key otherwise)))))

(export dict-remove (RACKET)
  "A dictionary like an immutable one, but without the key."
  (example "(dict-remove '((a . 1)) 'a)" "'()")
  (lambda (dict key)
    (check-functional 'dict-remove dict)
    (if (hash? dict) (hash-remove dict key) (spliced dict key '()))))

(export dict-remove! (RACKET)
  "Takes a key out of a mutable hash table."
  (example "(let ([h (make-hash '((a . 1)))]) (dict-remove! h 'a) h)" "'#hash()")
  (lambda (dict key) (hash-remove! dict key)))

(export dict-clear (RACKET)
  "An empty dictionary of the same kind as an immutable one."
  (example "(dict-clear '((a . 1)))" "'()")
  (lambda (dict)
    (check-functional 'dict-clear dict)
    (if (hash? dict) (hash-clear dict) '())))

(export dict-clear! (RACKET)
  "Takes every key out of a mutable hash table."
  (example "(let ([h (make-hash '((a . 1)))]) (dict-clear! h) h)" "'#hash()")
  (lambda (dict) (hash-clear! dict)))

(export dict-copy (RACKET)
  "A new dictionary with the same keys and values."
  (example "(dict-copy (vector 1))" "'#(1)")
  (lambda (dict)
    (cond [(hash? dict) (hash-copy dict)]
          [(vector? dict) (vector-copy dict)]
          [else (checked 'dict-copy dict)])))

(define (%dict-entries name dict)
  (cond [(hash? dict) (hash->list dict)]
        [(vector? dict) (build-list (vector-length dict) (lambda (i) (cons i (vector-ref dict i))))]
        [else (checked name dict)]))

(export dict->list (RACKET)
  "A list of pairs of a key and its value."
  (example "(dict->list (vector 'a))" "'((0 . a))")
  (lambda (dict) (%dict-entries 'dict->list dict)))

(export dict-keys (RACKET)
  "A list of a dictionary's keys."
  (example "(dict-keys '((a . 1)))" "'(a)")
  (lambda (dict) (%map car (%dict-entries 'dict-keys dict))))

(export dict-values (RACKET)
  "A list of a dictionary's values."
  (example "(dict-values '((a . 1)))" "'(1)")
  (lambda (dict) (%map cdr (%dict-entries 'dict-values dict))))

(export dict-count (RACKET)
  "The number of keys in a dictionary."
  (example "(dict-count '((a . 1)))" "1")
  (lambda (dict) (if (hash? dict) (hash-count dict) (length (%dict-entries 'dict-count dict)))))

(export dict-empty? (RACKET)
  "Whether a dictionary has no keys."
  (example "(dict-empty? '())" "#t")
  (lambda (dict) (= (dict-count (checked 'dict-empty? dict)) 0)))

(export dict-map (RACKET)
  "A list of a function's results for each key and its value."
  (example "(dict-map '((a . 1)) list)" "'((a 1))")
  (lambda (dict function)
    (%map (lambda (entry) (function (car entry) (cdr entry))) (%dict-entries 'dict-map dict))))

(export dict-for-each (RACKET)
  "Like dict-map, but only for the function's effect."
  (example "(dict-for-each '((a . 1)) (lambda (key value) (display key)))" "a")
  (lambda (dict function)
    (for-each (lambda (entry) (function (car entry) (cdr entry)))
              (%dict-entries 'dict-for-each dict))))

(export in-dict (RACKET)
  "The keys of a dictionary, each with its value."
  (example "(for/list ([(k v) (in-dict '((a . 1)))]) v)" "'(1)")
  (lambda (dict) (entries 'in-dict dict 2 (lambda (entry) (list (car entry) (cdr entry))))))

(export in-dict-keys (RACKET)
  "The keys of a dictionary."
  (example "(sequence->list (in-dict-keys '((a . 1))))" "'(a)")
  (lambda (dict) (entries 'in-dict-keys dict 1 car)))

(export in-dict-values (RACKET)
  "The values of a dictionary."
  (example "(sequence->list (in-dict-values '((a . 1))))" "'(1)")
  (lambda (dict) (entries 'in-dict-values dict 1 cdr)))

(export in-dict-pairs (RACKET)
  "A pair of each key of a dictionary and its value."
  (example "(sequence->list (in-dict-pairs (vector 'a)))" "'((0 . a))")
  (lambda (dict) (entries 'in-dict-pairs dict 1 identity)))

(define (entries name dict width part)
  (checked name dict)
  (%pairs-sequence (lambda () (%dict-entries name dict)) width part))

(export hash-union (COURSE)
  "The entries of all the tables. #:combine or #:combine/key merges the values for one key."
  (example "(hash-union (hash 'a 1) (hash 'a 2) #:combine +)" "'#hash((a . 3))")
  (lambda (table #:combine [combine #f] #:combine/key [merge (merger 'hash-union combine)] . others)
    (foldl (lambda (entry table) (hash-set table (car entry) (merged table entry merge)))
           table
           (append-map hash->list others))))

(export hash-union! (COURSE)
  "Like hash-union, but changes the first table."
  (example "(let ([h (make-hash)]) (hash-union! h (hash 'a 1)) h)" "'#hash((a . 1))")
  (lambda (table #:combine [combine #f] #:combine/key [merge (merger 'hash-union! combine)] . others)
    (for-each (lambda (entry) (hash-set! table (car entry) (merged table entry merge)))
              (append-map hash->list others))))

(export hash-intersect (COURSE)
  "Like hash-union, with only the keys that every table has."
  (example "(hash-intersect (hash 'a 1 'b 2) (hash 'a 2) #:combine +)" "'#hash((a . 3))")
  (lambda (table #:combine [combine #f] #:combine/key [merge (merger 'hash-intersect combine)] . others)
    (define (narrow key table)
      (if (andmap (lambda (other) (hash-has-key? other key)) others)
          (hash-set table key (foldl (lambda (other value) (merge key value (hash-ref other key)))
                                     (hash-ref table key)
                                     others))
          (hash-remove table key)))
    (foldl narrow table (hash-keys table))))

(define (merger name combine)
  (lambda (key old new)
    (if combine (combine old new) (%fail name "duplicate values for key ~e: ~e and ~e" key old new))))

(define (merged table entry merge)
  (if (hash-has-key? table (car entry))
      (merge (car entry) (hash-ref table (car entry)) (cdr entry))
      (cdr entry)))

(export hash-copy-clear (SCHEME)
  "A new empty hash table of the same kind."
  (example "(hash-copy-clear (hasheq 'a 1))" "'#hasheq()")
  (lambda (table)
    (cond [(immutable? table) (hash-clear table)]
          [(hash-eq? table) (make-hasheq)]
          [(hash-eqv? table) (make-hasheqv)]
          [else (make-hash)])))

(export hash-map/copy (SCHEME)
  "A table of the same kind, of the key and value that a function returns for each entry."
  (example "(hash-map/copy (hash 'a 1) (lambda (k v) (values v k)))" "'#hash((1 . a))")
  (lambda (table function)
    (foldl (lambda (entry copy)
             (let-values ([(key value) (function (car entry) (cdr entry))])
               (cond [(immutable? copy) (hash-set copy key value)]
                     [else (hash-set! copy key value) copy])))
           (hash-copy-clear table)
           (hash->list table))))

(export hash-keys-subset? (SCHEME)
  "Whether the second hash table has every key of the first."
  (example "(hash-keys-subset? (hash 'a 1) (hash 'a 2))" "#t")
  (lambda (part whole)
    (and (<= (hash-count part) (hash-count whole))
         (andmap (lambda (key) (hash-has-key? whole key)) (hash-keys part)))))

(export make-weak-hash (SCHEME)
  "Like make-hash. Its keys are not in fact released."
  (example "(hash-count (make-weak-hash))" "0")
  (lambda ([entries '()]) (make-hash entries)))

(export make-weak-hasheq (SCHEME)
  "Like make-hasheq. Its keys are not in fact released."
  (example "(hash-eq? (make-weak-hasheq))" "#t")
  (lambda ([entries '()]) (make-hasheq entries)))

;; A position in a table is the list of the entries from there on.

(export hash-iterate-first (SCHEME)
  "The position of a hash table's first entry, or #f."
  (example "(hash-iterate-first (hash))" "#f")
  (lambda (table) (position (hash->list table))))

(export hash-iterate-next (SCHEME)
  "The position of the entry after this one, or #f."
  (example "(let ([h (hash 1 2)]) (hash-iterate-next h (hash-iterate-first h)))" "#f")
  (lambda (table at) (position (cdr at))))

(define (position entries)
  (and (pair? entries) entries))

(export hash-iterate-key (SCHEME)
  "The key at a position in a hash table."
  (example "(let ([h (hash 1 2)]) (hash-iterate-key h (hash-iterate-first h)))" "1")
  (lambda (table at) (caar at)))

(export hash-iterate-value (SCHEME)
  "The value at a position in a hash table."
  (example "(let ([h (hash 1 2)]) (hash-iterate-value h (hash-iterate-first h)))" "2")
  (lambda (table at) (hash-ref table (caar at))))
