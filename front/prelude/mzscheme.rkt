;; The hash tables of helper files from before Racket 4.

(export make-hash-table (MZSCHEME)
  "An empty mutable table. It compares keys with eq?, unless a flag is 'equal or 'eqv."
  (example "(make-hash-table 'equal 'weak)" "'#hash()")
  (lambda flags
    (case (comparison 'make-hash-table (remq 'weak flags))
      [(equal) (make-hash)]
      [(eqv) (make-hasheqv)]
      [else (make-hasheq)])))

(export make-immutable-hash-table (MZSCHEME)
  "An immutable table of the pairs in a list, with flags like those of make-hash-table."
  (example "(make-immutable-hash-table '((a . 1)) 'equal)" "'#hash((a . 1))")
  (lambda (pairs . flags)
    (case (comparison 'make-immutable-hash-table flags)
      [(equal) (make-immutable-hash pairs)]
      [(eqv) (make-immutable-hasheqv pairs)]
      [else (make-immutable-hasheq pairs)])))

(export hash-table? (MZSCHEME)
  "Whether the value is a table, and compares keys as the flag says if there is one."
  (example "(hash-table? (make-hash-table) 'equal)" "#f")
  (lambda (value . flags)
    (case (comparison 'hash-table? flags)
      [(equal) (and (hash? value) (hash-equal? value))]
      [(eqv) (and (hash? value) (hash-eqv? value))]
      [else (hash? value)])))

(define (comparison name flags)
  (cond [(null? flags) 'eq]
        [(member flags '((equal) (eqv))) (car flags)]
        [else (%fail name "expects 'equal or 'eqv as a flag, given ~e" flags)]))

(export hash-table-get (MZSCHEME)
  "The old name of hash-ref."
  (example "(hash-table-get (make-hash-table) 'a 0)" "0")
  hash-ref)

(export hash-table-put! (MZSCHEME)
  "The old name of hash-set!."
  (example "(let ([t (make-hash-table)]) (hash-table-put! t 'a 1) t)" "'#hasheq((a . 1))")
  hash-set!)

(export hash-table-remove! (MZSCHEME)
  "The old name of hash-remove!."
  (example "(hash-table-remove! (make-hash-table) 'a)" "")
  hash-remove!)

(export hash-table-count (MZSCHEME)
  "The old name of hash-count."
  (example "(hash-table-count (make-hash-table))" "0")
  hash-count)

(export hash-table-copy (MZSCHEME)
  "The old name of hash-copy."
  (example "(hash-table-copy (make-hash-table 'equal))" "'#hash()")
  hash-copy)

(export hash-table-map (MZSCHEME)
  "The old name of hash-map."
  (example "(hash-table-map (make-immutable-hash-table '((a . 1))) list)" "'((a 1))")
  hash-map)

(export hash-table-for-each (MZSCHEME)
  "The old name of hash-for-each."
  (example "(hash-table-for-each (make-hash-table) list)" "")
  hash-for-each)
