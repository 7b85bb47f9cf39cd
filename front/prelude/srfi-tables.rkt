;; SRFI 69 and SRFI 125: hash tables with any equality. The two share one type.

;; `buckets` is a built-in table from what `code` makes of a key to a list of entries. For the
;; built-in equalities the code is the key itself, and a bucket has one entry. `codes` are those that
;; hash-table-pop! has yet to look at, so that it need not list the table each time.
(struct hash-table (same? hash code buckets size codes))
(struct entry (key value))

(define (checked name value)
  (if (hash-table? value) value (%fail name "expects a hash table, given ~e" value)))

(define (empty-table same? hash)
  (define (direct buckets) (hash-table same? hash values buckets 0 '()))
  (cond [(eq? same? eq?) (direct (make-hasheq))]
        [(eq? same? eqv?) (direct (make-hasheqv))]
        [(eq? same? equal?) (direct (make-hash))]
        [else (hash-table same? hash (lambda (key) (%hash-code hash key)) (make-hasheqv) 0 '())]))

;; The options begin with a comparator, or with an equality and perhaps a hash function. The rest,
;; such as a size, are only hints.
(define (new-table name options unknown-hash)
  (let ([first (if (null? options) equal? (car options))])
    (cond [(SRFI_128:comparator? first)
           (unless (SRFI_128:comparator-hashable? first)
             (%fail name "expects a comparator that has a hash function"))
           (empty-table (SRFI_128:comparator-equality-predicate first)
                        (SRFI_128:comparator-hash-function first))]
          [(not (%accepts? first 2))
           (%fail name "expects a comparator or a function of two arguments, given ~e" first)]
          [(and (pair? options) (pair? (cdr options)) (procedure? (cadr options)))
           (empty-table first (cadr options))]
          [else (empty-table first (hash-for first unknown-hash))])))

(define (hash-for same? unknown-hash)
  (cond [(eq? same? eq?) hash-by-identity]
        [(memq same? (list eqv? equal? string=? ASL:string=? char=?)) SRFI_69:hash]
        [(memq same? (list string-ci=? ASL:string-ci=?)) SRFI_69:string-ci-hash]
        [(eq? same? =) SRFI_128:number-hash]
        [else unknown-hash]))

;; Slow, but right for every equality.
(define (constant-hash key) 0)

(define (bucket table code) (%hash-ref (hash-table-buckets table) code '()))

(define (entry-in table entries key)
  (let ([same? (hash-table-same? table)] [direct? (eq? (hash-table-code table) values)])
    (let loop ([entries entries])
      (cond [(null? entries) #f]
            [(or direct? (same? key (entry-key (car entries)))) (car entries)]
            [else (loop (cdr entries))]))))

(define (find-entry name table key)
  (entry-in table (bucket table ((hash-table-code (checked name table)) key)) key))

(define (store! name table key value)
  (let* ([code ((hash-table-code (checked name table)) key)]
         [entries (bucket table code)]
         [found (entry-in table entries key)])
    (cond [found (set-entry-value! found value)]
          [else (hash-set! (hash-table-buckets table) code (cons (entry key value) entries))
                (set-hash-table-size! table (+ (hash-table-size table) 1))])))

;; Returns how many entries it removed.
(define (delete! name table key)
  (let* ([code ((hash-table-code (checked name table)) key)]
         [entries (bucket table code)]
         [found (entry-in table entries key)])
    (cond [(not found) 0]
          [else (if (null? (cdr entries))
                    (hash-remove! (hash-table-buckets table) code)
                    (hash-set! (hash-table-buckets table) code (remq found entries)))
                (set-hash-table-size! table (- (hash-table-size table) 1))
                1])))

;; A snapshot, so that a traversal may change the table.
(define (entries name table) (append* (hash-values (hash-table-buckets (checked name table)))))

(define (on-entry name function)
  (%check-function name function 2)
  (lambda (entry) (function (entry-key entry) (entry-value entry))))

(define (each name function table) (for-each (on-entry name function) (entries name table)))

(define (store-pairs! name table items)
  (unless (even? (length items)) (%fail name "expects a value for the key ~e" (last items)))
  (let loop ([items items])
    (unless (null? items)
      (store! name table (car items) (cadr items))
      (loop (cddr items)))))

;;; Making tables

(export make-hash-table (SRFI_69)
  "An empty table that compares keys by equal?, or by an equality with perhaps a hash function."
  (example "(hash-table-size (make-hash-table equal?))" "0")
  (lambda options (new-table 'make-hash-table options SRFI_69:hash)))

(export alist->hash-table (SRFI_69)
  "Like make-hash-table, with the entries of an association list. The first of duplicate keys wins."
  (example "(hash-table-ref (alist->hash-table '((a 1) (a 2)) eq?) 'a)" "(list 1)")
  (lambda (pairs . options) (from-pairs pairs options SRFI_69:hash)))

(export make-hash-table (SRFI_125)
  "An empty table that compares keys by a comparator, or by an equality with perhaps a hash function."
  (example "(hash-table-size (make-hash-table equal?))" "0")
  (lambda options (new-table 'make-hash-table options constant-hash)))

(export alist->hash-table (SRFI_125)
  "Like make-hash-table, with the entries of an association list. The first of duplicate keys wins."
  (example "(hash-table-ref (alist->hash-table '((a 1) (a 2)) eq?) 'a)" "(list 1)")
  (lambda (pairs . options) (from-pairs pairs options constant-hash)))

(define (from-pairs pairs options unknown-hash)
  (unless (and (%finite-list? pairs) (andmap pair? pairs))
    (%fail 'alist->hash-table "expects a list of pairs, given ~e" pairs))
  (let ([table (new-table 'alist->hash-table options unknown-hash)])
    (for-each (lambda (pair)
                (unless (find-entry 'alist->hash-table table (car pair))
                  (store! 'alist->hash-table table (car pair) (cdr pair))))
              pairs)
    table))

(export hash-table (SRFI_125)
  "A table with a comparator and these keys and values, in turn."
  (example "(hash-table-ref (hash-table equal? 'a 1 'b 2) 'b)" "2")
  (lambda (comparator . items)
    (let ([table (new-table 'hash-table (list comparator) constant-hash)])
      (store-pairs! 'hash-table table items)
      table)))

(export hash-table-unfold (SRFI_125)
  "A table with the key and the value that `make` returns for each seed, until one is done."
  (example "(hash-table-size (hash-table-unfold zero? identity sub1 0 equal?))" "0")
  (lambda (done? make next seed . options)
    (let ([table (new-table 'hash-table-unfold options constant-hash)])
      (let loop ([seed seed])
        (if (done? seed)
            table
            (let-values ([(key value) (make seed)])
              (store! 'hash-table-unfold table key value)
              (loop (next seed))))))))

(export hash-table-empty-copy (SRFI_125)
  "An empty table that compares keys as this one does."
  (example "(hash-table-size (hash-table-empty-copy (alist->hash-table '((a 1)) eq?)))" "0")
  (lambda (table)
    (empty-table (hash-table-same? (checked 'hash-table-empty-copy table)) (hash-table-hash table))))

(export hash-table-copy (SRFI_69 SRFI_125)
  "A new table with the same entries. It is mutable, whatever a second argument says."
  (example "(hash-table-size (hash-table-copy (alist->hash-table '((a 1)) eq?)))" "1")
  (lambda (table [mutable? #t])
    (overwrite! 'hash-table-copy (hash-table-empty-copy (checked 'hash-table-copy table)) table)))

;;; Questions

(export hash-table? (SRFI_69 SRFI_125)
  "Whether a value is a table of this library."
  (example "(hash-table? (alist->hash-table '((a 1)) eq?))" "#true")
  hash-table?)

(export hash-table-size (SRFI_69 SRFI_125)
  "How many entries a table has."
  (example "(hash-table-size (alist->hash-table '((a 1)) eq?))" "1")
  (lambda (table) (hash-table-size (checked 'hash-table-size table))))

(export hash-table-empty? (SRFI_125)
  "Whether a table has no entries."
  (example "(hash-table-empty? (alist->hash-table '((a 1)) eq?))" "#false")
  (lambda (table) (= (hash-table-size (checked 'hash-table-empty? table)) 0)))

(export hash-table-mutable? (SRFI_125)
  "Whether a table can be changed, as every one can."
  (example "(hash-table-mutable? (alist->hash-table '((a 1)) eq?))" "#true")
  (lambda (table) (hash-table? (checked 'hash-table-mutable? table))))

(export hash-table-exists? (SRFI_69 SRFI_125)
  "Whether a table has an entry for a key."
  (example "(hash-table-exists? (alist->hash-table '((a 1)) eq?) 'a)" "#true")
  (lambda (table key) (and (find-entry 'hash-table-exists? table key) #t)))

(export hash-table-contains? (SRFI_125)
  "Whether a table has an entry for a key."
  (example "(hash-table-contains? (alist->hash-table '((a 1)) eq?) 'a)" "#true")
  (lambda (table key) (and (find-entry 'hash-table-contains? table key) #t)))

(export hash-table=? (SRFI_125)
  "Whether two tables have the same keys, with values that a comparator finds equal."
  (example "(let ([t (alist->hash-table '((a 1)) eq?)]) (hash-table=? equal? t (hash-table-copy t)))"
           "#true")
  (lambda (comparator table other)
    (define same?
      (if (procedure? comparator) comparator (SRFI_128:comparator-equality-predicate comparator)))
    (define (matched? key value)
      (let ([found (find-entry 'hash-table=? other key)])
        (and found (same? value (entry-value found)) #t)))
    (and (andmap (on-entry 'hash-table=? matched?) (entries 'hash-table=? table))
         (= (hash-table-size table) (hash-table-size (checked 'hash-table=? other))))))

(export hash-table-equivalence-function (SRFI_69 SRFI_125)
  "The function that compares a table's keys."
  (example "((hash-table-equivalence-function (alist->hash-table '((a 1)) eq?)) 'a 'a)" "#true")
  (lambda (table) (hash-table-same? (checked 'hash-table-equivalence-function table))))

(export hash-table-hash-function (SRFI_69 SRFI_125)
  "The hash function that a table was made with."
  (example "(procedure? (hash-table-hash-function (alist->hash-table '((a 1)) eq?)))" "#true")
  (lambda (table) (hash-table-hash (checked 'hash-table-hash-function table))))

(export hash-table-ref (SRFI_69 SRFI_125)
  "The value for a key, passed to `present` if that is given. For a missing key it calls `absent`."
  (example "(hash-table-ref (alist->hash-table '((a 1)) eq?) 'a)" "(list 1)")
  (lambda (table key [absent #f] [present values])
    (let ([found (find-entry 'hash-table-ref table key)])
      (cond [found (present (entry-value found))]
            [absent (absent)]
            [else (%fail 'hash-table-ref "no value associated with ~e" key)]))))

(export hash-table-ref/default (SRFI_69 SRFI_125)
  "The value for a key, or else a default."
  (example "(hash-table-ref/default (alist->hash-table '((a 1)) eq?) 'b 0)" "0")
  (lambda (table key default)
    (let ([found (find-entry 'hash-table-ref/default table key)])
      (if found (entry-value found) default))))

;;; Changes

(export hash-table-set! (SRFI_69 SRFI_125)
  "Gives a key a value. More keys and values may follow."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-set! t 'a 2)]) (hash-table-ref t 'a))"
           "2")
  (case-lambda
    [(table key value) (store! 'hash-table-set! table key value)]
    [(table . items) (store-pairs! 'hash-table-set! table items)]))

(export hash-table-delete! (SRFI_69)
  "Removes a key's entry, if there is one."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-delete! t 'a)]) (hash-table-size t))"
           "0")
  (lambda (table key) (void (delete! 'hash-table-delete! table key))))

(export hash-table-delete! (SRFI_125)
  "Removes the entries for some keys, and returns how many there were."
  (example "(hash-table-delete! (alist->hash-table '((a 1)) eq?) 'a 'b)" "1")
  (lambda (table . keys)
    (foldl (lambda (key count) (+ count (delete! 'hash-table-delete! table key))) 0 keys)))

(export hash-table-intern! (SRFI_125)
  "The value for a key. A missing key is first given what `absent` returns."
  (example "(hash-table-intern! (alist->hash-table '((a 1)) eq?) 'a list)" "(list 1)")
  (lambda (table key absent)
    (hash-table-ref (checked 'hash-table-intern! table) key
                    (lambda ()
                      (let ([value (absent)])
                        (store! 'hash-table-intern! table key value)
                        value)))))

(export hash-table-update! (SRFI_69 SRFI_125)
  "Gives a key the result of `update` on what hash-table-ref returns for it."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-update! t 'a length)]) (hash-table-ref t 'a))"
           "1")
  (lambda (table key update [absent #f] [present values])
    (define (missing) (%fail 'hash-table-update "no value exists for key ~e" key))
    (let ([value (hash-table-ref (checked 'hash-table-update! table) key (or absent missing) present)])
      (store! 'hash-table-update! table key (update value)))))

(export hash-table-update!/default (SRFI_69 SRFI_125)
  "Gives a key the result of `update` on its value, or on a default."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-update!/default t 'b add1 0)]) (hash-table-ref t 'b))"
           "1")
  (lambda (table key update default)
    (let ([found (find-entry 'hash-table-update!/default table key)])
      (if found
          (set-entry-value! found (update (entry-value found)))
          (store! 'hash-table-update!/default table key (update default))))))

(export hash-table-pop! (SRFI_125)
  "Removes some entry, and returns its key and its value as two values."
  (example "(hash-table-pop! (alist->hash-table '((a 1)) eq?))" "'a\n(list 1)")
  (lambda (table)
    (when (hash-table-empty? (checked 'hash-table-pop! table))
      (%fail 'hash-table-pop! "the hash table is empty"))
    (let ([first (some-entry table)])
      (delete! 'hash-table-pop! table (entry-key first))
      (values (entry-key first) (entry-value first)))))

(define (some-entry table)
  (let next ([codes (hash-table-codes table)])
    (cond [(null? codes) (next (hash-keys (hash-table-buckets table)))]
          [(null? (bucket table (car codes))) (next (cdr codes))]
          [else (set-hash-table-codes! table codes)
                (car (bucket table (car codes)))])))

(export hash-table-clear! (SRFI_125)
  "Removes every entry."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-clear! t)]) (hash-table-size t))"
           "0")
  (lambda (table)
    (hash-clear! (hash-table-buckets (checked 'hash-table-clear! table)))
    (set-hash-table-size! table 0)))

;;; All the entries, in no particular order

(export hash-table-keys (SRFI_69 SRFI_125)
  "A list of the keys."
  (example "(hash-table-keys (alist->hash-table '((a 1)) eq?))" "(list 'a)")
  (lambda (table) (map entry-key (entries 'hash-table-keys table))))

(export hash-table-values (SRFI_69 SRFI_125)
  "A list of the values."
  (example "(hash-table-values (alist->hash-table '((a 1)) eq?))" "(list (list 1))")
  (lambda (table) (map entry-value (entries 'hash-table-values table))))

(export hash-table-entries (SRFI_125)
  "A list of the keys and a matching list of the values, as two values."
  (example "(hash-table-entries (alist->hash-table '((a 1)) eq?))" "(list 'a)\n(list (list 1))")
  (lambda (table)
    (let ([all (entries 'hash-table-entries table)])
      (values (map entry-key all) (map entry-value all)))))

(export hash-table->alist (SRFI_69 SRFI_125)
  "An association list of the entries."
  (example "(hash-table->alist (alist->hash-table '((a 1)) eq?))" "(list (list 'a 1))")
  (lambda (table) (results 'hash-table->alist cons table)))

(export hash-table-map->list (SRFI_125)
  "The results of a function on each key and its value."
  (example "(hash-table-map->list cons (alist->hash-table '((a 1)) eq?))" "(list (list 'a 1))")
  (lambda (function table) (results 'hash-table-map->list function table)))

(define (results name function table) (map (on-entry name function) (entries name table)))

(export hash-table-count (SRFI_125)
  "How many keys pass a test along with their values."
  (example "(hash-table-count equal? (alist->hash-table '((a 1)) eq?))" "0")
  (lambda (test table) (count values (results 'hash-table-count test table))))

(export hash-table-find (SRFI_125)
  "A result of a test on a key and its value that is not #false, or else what `absent` returns."
  (example "(hash-table-find cons (alist->hash-table '((a 1)) eq?) list)" "(list 'a 1)")
  (lambda (test table absent)
    (or (ormap (on-entry 'hash-table-find test) (entries 'hash-table-find table)) (absent))))

(export hash-table-walk (SRFI_69 SRFI_125)
  "Calls a function on each key and its value. The table may come first or last."
  (example "(list (hash-table-walk (alist->hash-table '((a 1)) eq?) cons))" "(list (void))")
  (lambda (first second) (each-either-way 'hash-table-walk first second)))

(export hash-table-for-each (SRFI_125)
  "Calls a function on each key and its value. The table may come first or last."
  (example "(list (hash-table-for-each cons (alist->hash-table '((a 1)) eq?)))" "(list (void))")
  (lambda (first second) (each-either-way 'hash-table-for-each first second)))

(define (each-either-way name first second)
  (if (procedure? first) (each name first second) (each name second first)))

(export hash-table-fold (SRFI_69 SRFI_125)
  "Combines each key and its value with the result so far. The table may come first or last."
  (example "(hash-table-fold (alist->hash-table '((a 1)) eq?) list 0)" "(list 'a (list 1) 0)")
  (lambda (first second third)
    (define (fold combine base table)
      (foldl (lambda (entry total) (combine (entry-key entry) (entry-value entry) total))
             base (entries 'hash-table-fold table)))
    (if (procedure? first) (fold first second third) (fold second third first))))

(export hash-table-map (SRFI_125)
  "A new table with the same keys, and the results of a function on their values."
  (example "(hash-table-ref (hash-table-map length (alist->hash-table '((a 1)) eq?)) 'a)" "1")
  (lambda (function table)
    (let ([copy (hash-table-copy (checked 'hash-table-map table))])
      (hash-table-map! (lambda (key value) (function value)) copy)
      copy)))

(export hash-table-map! (SRFI_125)
  "Gives each key the result of a function on it and its value."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-map! cons t)]) (hash-table-ref t 'a))"
           "(list 'a 1)")
  (lambda (function table)
    (let ([result (on-entry 'hash-table-map! function)])
      (for-each (lambda (entry) (set-entry-value! entry (result entry)))
                (entries 'hash-table-map! table)))))

(export hash-table-prune! (SRFI_125)
  "Removes the keys that pass a test along with their values."
  (example "(let* ([t (alist->hash-table '((a 1)) eq?)] [done (hash-table-prune! cons t)]) (hash-table-size t))"
           "0")
  (lambda (test table) (void (prune! 'hash-table-prune! test table))))

;;; Tables as sets. Each changes the first table and returns it.

(define (prune! name test table)
  (each name (lambda (key value) (when (test key value) (delete! name table key))) table)
  table)

(define (overwrite! name table other)
  (each name (lambda (key value) (store! name table key value)) other)
  table)

(export hash-table-merge! (SRFI_69)
  "Adds the entries of the second table to the first, replacing those with the same keys."
  (example "(hash-table->alist (hash-table-merge! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "(list (list 'a 2))")
  (lambda (table other) (overwrite! 'hash-table-merge! table other)))

(export hash-table-union! (SRFI_125)
  "Adds the entries of the second table whose keys the first lacks."
  (example "(hash-table->alist (hash-table-union! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "(list (list 'a 1))")
  (lambda (table other)
    (each 'hash-table-union!
          (lambda (key value)
            (unless (find-entry 'hash-table-union! table key)
              (store! 'hash-table-union! table key value)))
          other)
    table))

(export hash-table-merge! (SRFI_125)
  "The same as hash-table-union!."
  (example "(hash-table->alist (hash-table-merge! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "(list (list 'a 1))")
  hash-table-union!)

(export hash-table-intersection! (SRFI_125)
  "Removes the keys that the second table lacks."
  (example "(hash-table->alist (hash-table-intersection! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "(list (list 'a 1))")
  (lambda (table other)
    (prune! 'hash-table-intersection!
            (lambda (key value) (not (find-entry 'hash-table-intersection! other key)))
            table)))

(export hash-table-difference! (SRFI_125)
  "Removes the keys that the second table has."
  (example "(hash-table->alist (hash-table-difference! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "'()")
  (lambda (table other)
    (prune! 'hash-table-difference!
            (lambda (key value) (find-entry 'hash-table-difference! other key))
            table)))

(export hash-table-xor! (SRFI_125)
  "Removes the keys that both tables have, and adds the second table's other entries."
  (example "(hash-table->alist (hash-table-xor! (alist->hash-table '((a 1)) eq?) (alist->hash-table '((a 2)) eq?)))"
           "'()")
  (lambda (table other)
    (each 'hash-table-xor!
          (lambda (key value)
            (when (= (delete! 'hash-table-xor! table key) 0) (store! 'hash-table-xor! table key value)))
          other)
    table))

;;; Hash functions

(export hash (SRFI_69)
  "A hash code that equal? values share, below a bound if one is given."
  (example "(= (hash (list 1)) (hash (list 1)))" "#true")
  (lambda (value [bound #f]) (%bounded (equal-hash-code value) bound)))

(export hash (SRFI_125)
  "The same as default-hash, but below a bound if one is given."
  (example "(= (hash 1) (hash #i1))" "#true")
  (lambda (value [bound #f]) (%bounded (SRFI_128:default-hash value) bound)))

(export hash-by-identity (SRFI_69 SRFI_125)
  "A hash code that eq? values share, below a bound if one is given."
  (example "(= (hash-by-identity 'a) (hash-by-identity 'a))" "#true")
  (lambda (value [bound #f]) (%bounded (eq-hash-code value) bound)))
