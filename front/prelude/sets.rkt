;; `racket/set`. A set wraps a hash table whose keys are its members, and the runtime prints it as
;; Racket does. A list also serves as an immutable set.

(define-struct hashed-set (table))

(export set (RACKET)
  "An immutable set of the arguments, which compares them with equal?."
  (example "(set 1 2 1)" "(set 1 2)")
  (lambda members (filled (hash) members)))

(export list->set (RACKET)
  "An immutable set of a list's items, which compares them with equal?."
  (example "(list->set '(1 2 1))" "(set 1 2)")
  (lambda (members) (filled (hash) (listed 'list->set members))))

(export seteqv (RACKET)
  "An immutable set of the arguments, which compares them with eqv?."
  (example "(seteqv 1 2 1)" "(seteqv 1 2)")
  (lambda members (filled (hasheqv) members)))

(export list->seteqv (RACKET)
  "An immutable set of a list's items, which compares them with eqv?."
  (example "(list->seteqv '(1 2 1))" "(seteqv 1 2)")
  (lambda (members) (filled (hasheqv) (listed 'list->seteqv members))))

(export seteq (RACKET)
  "An immutable set of the arguments, which compares them with eq?."
  (example "(seteq 1 2 1)" "(seteq 1 2)")
  (lambda members (filled (hasheq) members)))

(export list->seteq (RACKET)
  "An immutable set of a list's items, which compares them with eq?."
  (example "(list->seteq '(1 2 1))" "(seteq 1 2)")
  (lambda (members) (filled (hasheq) (listed 'list->seteq members))))

(export mutable-set (RACKET)
  "A mutable set of the arguments, which compares them with equal?."
  (example "(mutable-set 1 2 1)" "(mutable-set 1 2)")
  (lambda members (filled (make-hash) members)))

(export list->mutable-set (RACKET)
  "A mutable set of a list's items, which compares them with equal?."
  (example "(list->mutable-set '(1 2 1))" "(mutable-set 1 2)")
  (lambda (members) (filled (make-hash) (listed 'list->mutable-set members))))

(export mutable-seteqv (RACKET)
  "A mutable set of the arguments, which compares them with eqv?."
  (example "(mutable-seteqv 1 2 1)" "(mutable-seteqv 1 2)")
  (lambda members (filled (make-hasheqv) members)))

(export list->mutable-seteqv (RACKET)
  "A mutable set of a list's items, which compares them with eqv?."
  (example "(list->mutable-seteqv '(1 2 1))" "(mutable-seteqv 1 2)")
  (lambda (members) (filled (make-hasheqv) (listed 'list->mutable-seteqv members))))

(export mutable-seteq (RACKET)
  "A mutable set of the arguments, which compares them with eq?."
  (example "(mutable-seteq 1 2 1)" "(mutable-seteq 1 2)")
  (lambda members (filled (make-hasheq) members)))

(export list->mutable-seteq (RACKET)
  "A mutable set of a list's items, which compares them with eq?."
  (example "(list->mutable-seteq '(1 2 1))" "(mutable-seteq 1 2)")
  (lambda (members) (filled (make-hasheq) (listed 'list->mutable-seteq members))))

(define (filled table members)
  (make-hashed-set (foldl with table members)))

(define (with member table)
  (cond [(immutable? table) (hash-set table member #t)]
        [else (hash-set! table member #t) table]))

(define (listed name members)
  (if (stream? members) (stream->list members) (%fail name "expects a list, given ~e" members)))

(define (%hashed-set? value) (hashed-set? value))

;; The members, in the order in which a loop sees them.
(define (%set-members name set)
  (if (list? set) set (%keys-by-position (table-of name set))))

(define (table-of name set)
  (if (hashed-set? set) (hashed-set-table set) (%fail name "expects a set, given ~e" set)))

(define (immutable-table name set)
  (let ([table (table-of name set)])
    (if (immutable? table) table (%fail name "expects an immutable set, given ~e" set))))

(define (mutable-table name set)
  (if (set-mutable? set) (hashed-set-table set) (%fail name "expects a mutable set, given ~e" set)))

(export set? (RACKET)
  "Whether the value is an immutable set, other than a list."
  (example "(set? (mutable-set))" "#f")
  (lambda (value) (and (hashed-set? value) (immutable? (hashed-set-table value)))))

(export set-mutable? (RACKET)
  "Whether the value is a mutable set."
  (example "(set-mutable? (mutable-set))" "#t")
  (lambda (value) (and (hashed-set? value) (not (immutable? (hashed-set-table value))))))

(export generic-set? (RACKET)
  "Whether the value is a set of any kind, or a list."
  (example "(generic-set? '(1))" "#t")
  (lambda (value) (or (hashed-set? value) (list? value))))

(export set-equal? (RACKET)
  "Whether the value is a set that compares its members with equal?."
  (example "(set-equal? (set))" "#t")
  (lambda (value) (and (hashed-set? value) (hash-equal? (hashed-set-table value)))))

(export set-eqv? (RACKET)
  "Whether the value is a set that compares its members with eqv?."
  (example "(set-eqv? (set))" "#f")
  (lambda (value) (and (hashed-set? value) (hash-eqv? (hashed-set-table value)))))

(export set-eq? (RACKET)
  "Whether the value is a set that compares its members with eq?."
  (example "(set-eq? (seteq))" "#t")
  (lambda (value) (and (hashed-set? value) (hash-eq? (hashed-set-table value)))))

(export set-member? (RACKET)
  "Whether a set has the value as a member."
  (example "(set-member? (set 1 2) 2)" "#t")
  (lambda (set value)
    (if (list? set) (pair? (member value set)) (hash-has-key? (table-of 'set-member? set) value))))

(export set-count (RACKET)
  "The number of members of a set."
  (example "(set-count (set 1 2 1))" "2")
  (lambda (set) (size 'set-count set)))

(export set-empty? (RACKET)
  "Whether a set has no members."
  (example "(set-empty? (set))" "#t")
  (lambda (set) (empty? 'set-empty? set)))

(define (empty? name set)
  (if (list? set) (null? set) (= (size name set) 0)))

(define (size name set)
  (if (list? set) (length set) (hash-count (table-of name set))))

(export set-add (RACKET)
  "A set like an immutable one, with one more member."
  (example "(set-add (set 1) 2)" "(set 1 2)")
  (lambda (set value)
    (cond [(not (list? set)) (make-hashed-set (hash-set (immutable-table 'set-add set) value #t))]
          [(member value set) set]
          [else (cons value set)])))

(export set-remove (RACKET)
  "A set like an immutable one, without a member."
  (example "(set-remove (set 1 2) 1)" "(set 2)")
  (lambda (set value)
    (if (list? set)
        (remove* (list value) set)
        (make-hashed-set (hash-remove (immutable-table 'set-remove set) value)))))

(export set-add! (RACKET)
  "Puts a member in a mutable set."
  (example "(let ([s (mutable-set)]) (set-add! s 1) s)" "(mutable-set 1)")
  (lambda (set value) (hash-set! (mutable-table 'set-add! set) value #t)))

(export set-remove! (RACKET)
  "Takes a member out of a mutable set."
  (example "(let ([s (mutable-set 1)]) (set-remove! s 1) s)" "(mutable-set)")
  (lambda (set value) (hash-remove! (mutable-table 'set-remove! set) value)))

(export set-first (RACKET)
  "One member of a set, the same one each time."
  (example "(set-first (set 1 2))" "1")
  (lambda (set) (first-member 'set-first set)))

(export set-rest (RACKET)
  "An immutable set without its set-first."
  (example "(set-rest (set 1 2))" "(set 2)")
  (lambda (set)
    (let ([first (first-member 'set-rest set)])
      (if (list? set) (cdr set) (set-remove set first)))))

(define (first-member name set)
  (cond [(empty? name set) (%fail name "expects a non-empty set, given ~e" set)]
        [(list? set) (car set)]
        [else (%some-key (hashed-set-table set))]))

(export set->list (RACKET)
  "A list of the members of a set."
  (example "(set->list (set 1))" "'(1)")
  (lambda (set) (if (list? set) set (reverse (%set-members 'set->list set)))))

(export set->stream (RACKET)
  "A stream of the members of a set."
  (example "(stream-first (set->stream (set 1)))" "1")
  (lambda (set) (stream-append (%set-members 'set->stream set))))

(export set-map (RACKET)
  "A list of a function's results for the members of a set."
  (example "(set-map (set 1) add1)" "'(2)")
  (lambda (set function)
    (%check-function 'set-map function 1)
    (let ([results (%map function (%set-members 'set-map set))])
      (if (list? set) results (reverse results)))))

(export set-for-each (RACKET)
  "Calls a function on each member of a set."
  (example "(set-for-each (set 1 2) display)" "12")
  (lambda (set function)
    (%check-function 'set-for-each function 1)
    (for-each function (%set-members 'set-for-each set))))

(export set-copy (RACKET)
  "A new mutable set with the same members."
  (example "(set-copy (mutable-set 1))" "(mutable-set 1)")
  (lambda (set) (make-hashed-set (hash-copy (table-of 'set-copy set)))))

(export set-copy-clear (RACKET)
  "A new empty set of the same kind."
  (example "(set-copy-clear (seteq 1))" "(seteq)")
  (lambda (set)
    (if (list? set) '() (make-hashed-set (hash-copy-clear (table-of 'set-copy-clear set))))))

(export set-clear (RACKET)
  "An empty set of the same kind as an immutable one."
  (example "(set-clear (set 1))" "(set)")
  (lambda (set)
    (if (list? set) '() (make-hashed-set (hash-clear (immutable-table 'set-clear set))))))

(export set-clear! (RACKET)
  "Takes every member out of a mutable set."
  (example "(let ([s (mutable-set 1)]) (set-clear! s) s)" "(mutable-set)")
  (lambda (set) (hash-clear! (mutable-table 'set-clear! set))))

;; Sets together.

(define (check-alike name set others)
  (define (equivalence set)
    (cond [(list? set) 'list] [(set-equal? set) 'equal] [(set-eqv? set) 'eqv] [(set-eq? set) 'eq]
          [else (table-of name set)]))
  (let ([wanted (equivalence set)])
    (unless (andmap (lambda (other) (eq? (equivalence other) wanted)) others)
      (%fail name "set arguments have incompatible equivalence predicates"))))

(define (check-immutable name set others)
  (unless (list? set) (immutable-table name set))
  (check-alike name set others))

(define (check-mutable name set others)
  (mutable-table name set)
  (check-alike name set others))

(define (all-members name sets)
  (append-map (lambda (set) (%set-members name set)) sets))

(define (in-every? value sets)
  (andmap (lambda (set) (set-member? set value)) sets))

(define (in-any? value sets)
  (ormap (lambda (set) (set-member? set value)) sets))

(define (keep name set keep?)
  (let ([members (filter keep? (%set-members name set))])
    (if (list? set) (reverse members) (filled (hash-clear (hashed-set-table set)) members))))

(export set-union (RACKET)
  "The members of any of the sets, of which the first is immutable."
  (example "(set-union (set 1) (set 2))" "(set 1 2)")
  (lambda (set . others)
    (define (add-all other set)
      (if (and (set? other) (> (set-count other) (set-count set)))
          (add-all set other)
          (foldl (lambda (value set) (set-add set value)) set (%set-members 'set-union other))))
    (check-immutable 'set-union set others)
    (foldl add-all set others)))

(export set-intersect (RACKET)
  "The members of all the sets, of which the first is immutable."
  (example "(set-intersect (set 1 2) (set 2 3))" "(set 2)")
  (lambda (set . others)
    (check-immutable 'set-intersect set others)
    (let ([small (or (findf (lambda (other) (dwarfs? set other)) others) set)])
      (if (eq? small set)
          (keep 'set-intersect set (lambda (value) (in-every? value others)))
          (filled (hash-clear (hashed-set-table set))
                  (filter (lambda (value) (in-every? value (cons set others)))
                          (%set-members 'set-intersect small)))))))

;; Whether it pays to go through the members of the other set instead.
(define (dwarfs? set other)
  (and (hashed-set? set) (> (set-count set) (+ 32 (set-count other)))))

(export set-subtract (RACKET)
  "The members of an immutable set that are in none of the others."
  (example "(set-subtract (set 1 2) (set 2))" "(set 1)")
  (lambda (set . others)
    (check-immutable 'set-subtract set others)
    (if (or (list? set) (ormap (lambda (other) (dwarfs? other set)) others))
        (keep 'set-subtract set (lambda (value) (not (in-any? value others))))
        (foldl (lambda (value set) (set-remove set value)) set (all-members 'set-subtract others)))))

(export set-symmetric-difference (RACKET)
  "The members of an odd number of the sets, of which the first is immutable."
  (example "(set-symmetric-difference (set 1 2) (set 2 3))" "(set 1 3)")
  (lambda (set . others)
    (check-immutable 'set-symmetric-difference set others)
    (foldl (lambda (value set) ((if (set-member? set value) set-remove set-add) set value))
           set
           (all-members 'set-symmetric-difference others))))

(export set-union! (RACKET)
  "Adds the members of the other sets to a mutable one."
  (example "(let ([s (mutable-set 1)]) (set-union! s (set 2)) s)" "(mutable-set 1 2)")
  (lambda (set . others)
    (check-mutable 'set-union! set others)
    (for-each (lambda (value) (set-add! set value)) (all-members 'set-union! others))))

(export set-intersect! (RACKET)
  "Takes out of a mutable set the members that any of the others lacks."
  (example "(let ([s (mutable-set 1 2)]) (set-intersect! s (set 2)) s)" "(mutable-set 2)")
  (lambda (set . others)
    (check-mutable 'set-intersect! set others)
    (set-for-each set (lambda (value) (unless (in-every? value others) (set-remove! set value))))))

(export set-subtract! (RACKET)
  "Takes the members of the other sets out of a mutable one."
  (example "(let ([s (mutable-set 1 2)]) (set-subtract! s (set 2)) s)" "(mutable-set 1)")
  (lambda (set . others)
    (check-mutable 'set-subtract! set others)
    (for-each (lambda (value) (set-remove! set value)) (all-members 'set-subtract! others))))

(export set-symmetric-difference! (RACKET)
  "Leaves in a mutable set the members of an odd number of the sets."
  (example "(let ([s (mutable-set 1)]) (set-symmetric-difference! s (set 1 2)) s)" "(mutable-set 2)")
  (lambda (set . others)
    (check-mutable 'set-symmetric-difference! set others)
    (for-each (lambda (value) ((if (set-member? set value) set-remove! set-add!) set value))
              (all-members 'set-symmetric-difference! others))))

(export subset? (RACKET)
  "Whether every member of the first set is in the second."
  (example "(subset? (set 1) (set 1 2))" "#t")
  (lambda (part whole) (within? 'subset? part whole)))

(export proper-subset? (RACKET)
  "Whether the second set has every member of the first, and more."
  (example "(proper-subset? (set 1) (set 1))" "#f")
  (lambda (part whole)
    (and (within? 'proper-subset? part whole) (not (within? 'proper-subset? whole part)))))

(export set=? (RACKET)
  "Whether two sets have the same members."
  (example "(set=? (set 1 2) (mutable-set 2 1))" "#t")
  (lambda (one other) (and (within? 'set=? one other) (within? 'set=? other one))))

(define (within? name part whole)
  (check-alike name part (list whole))
  (and (or (list? part) (<= (set-count part) (set-count whole)))
       (andmap (lambda (value) (set-member? whole value)) (%set-members name part))))

;; Loops.

(export in-set (RACKET)
  "The members of a set."
  (example "(for/sum ([n (in-set (set 1 2))]) n)" "3")
  (lambda (set) (%list-sequence (%set-members 'in-set set))))

(export in-immutable-set (RACKET)
  "The members of an immutable set."
  (example "(for/sum ([n (in-immutable-set (set 1 2))]) n)" "3")
  (lambda (set) (%list-sequence (%keys-by-position (immutable-table 'in-immutable-set set)))))

(export in-mutable-set (RACKET)
  "The members of a mutable set."
  (example "(for/sum ([n (in-mutable-set (mutable-set 1 2))]) n)" "3")
  (lambda (set) (%list-sequence (%keys-by-position (mutable-table 'in-mutable-set set)))))

(export for/set (RACKET)
  "Like for/list, but makes a set."
  (usage "(for/set (clause ...) body ...)")
  (example "(for/set ([n 3]) (quotient n 2))" "(set 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->set (for/list clauses body ...))]))

(export for*/set (RACKET)
  "Like for*/list, but makes a set."
  (usage "(for*/set (clause ...) body ...)")
  (example "(for*/set ([n 3]) (quotient n 2))" "(set 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->set (for*/list clauses body ...))]))

(export for/seteq (RACKET)
  "Like for/list, but makes a seteq."
  (usage "(for/seteq (clause ...) body ...)")
  (example "(for/seteq ([n 3]) (quotient n 2))" "(seteq 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->seteq (for/list clauses body ...))]))

(export for*/seteq (RACKET)
  "Like for*/list, but makes a seteq."
  (usage "(for*/seteq (clause ...) body ...)")
  (example "(for*/seteq ([n 3]) (quotient n 2))" "(seteq 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->seteq (for*/list clauses body ...))]))

(export for/seteqv (RACKET)
  "Like for/list, but makes a seteqv."
  (usage "(for/seteqv (clause ...) body ...)")
  (example "(for/seteqv ([n 3]) (quotient n 2))" "(seteqv 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->seteqv (for/list clauses body ...))]))

(export for*/seteqv (RACKET)
  "Like for*/list, but makes a seteqv."
  (usage "(for*/seteqv (clause ...) body ...)")
  (example "(for*/seteqv ([n 3]) (quotient n 2))" "(seteqv 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->seteqv (for*/list clauses body ...))]))

(export for/mutable-set (RACKET)
  "Like for/list, but makes a mutable-set."
  (usage "(for/mutable-set (clause ...) body ...)")
  (example "(for/mutable-set ([n 3]) (quotient n 2))" "(mutable-set 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-set (for/list clauses body ...))]))

(export for*/mutable-set (RACKET)
  "Like for*/list, but makes a mutable-set."
  (usage "(for*/mutable-set (clause ...) body ...)")
  (example "(for*/mutable-set ([n 3]) (quotient n 2))" "(mutable-set 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-set (for*/list clauses body ...))]))

(export for/mutable-seteq (RACKET)
  "Like for/list, but makes a mutable-seteq."
  (usage "(for/mutable-seteq (clause ...) body ...)")
  (example "(for/mutable-seteq ([n 3]) (quotient n 2))" "(mutable-seteq 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-seteq (for/list clauses body ...))]))

(export for*/mutable-seteq (RACKET)
  "Like for*/list, but makes a mutable-seteq."
  (usage "(for*/mutable-seteq (clause ...) body ...)")
  (example "(for*/mutable-seteq ([n 3]) (quotient n 2))" "(mutable-seteq 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-seteq (for*/list clauses body ...))]))

(export for/mutable-seteqv (RACKET)
  "Like for/list, but makes a mutable-seteqv."
  (usage "(for/mutable-seteqv (clause ...) body ...)")
  (example "(for/mutable-seteqv ([n 3]) (quotient n 2))" "(mutable-seteqv 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-seteqv (for/list clauses body ...))]))

(export for*/mutable-seteqv (RACKET)
  "Like for*/list, but makes a mutable-seteqv."
  (usage "(for*/mutable-seteqv (clause ...) body ...)")
  (example "(for*/mutable-seteqv ([n 3]) (quotient n 2))" "(mutable-seteqv 0 1)")
  (syntax-rules ()
    [(_ clauses body ...) (list->mutable-seteqv (for*/list clauses body ...))]))
