;; SRFI 128: comparators, and the hash functions that SRFI 69 and SRFI 125 share with it.

;; `less?` and `hasher` are #f in a comparator that lacks them.
(struct comparator (test same? less? hasher))

(define (checked name value)
  (if (comparator? value) value (%fail name "expects a comparator, given ~e" value)))

;;; Making comparators

(export make-comparator (SRFI_128)
  "Bundles a type test, an equality, an ordering and a hash function. #true for the first two means any value and what the ordering implies; #false for the last two means none."
  (example "(<? (make-comparator number? = < #false) 1 2)" "#true")
  (lambda (test same? less? hash)
    (define (part value default count)
      (unless (eq? value default) (%check-function 'make-comparator value count)))
    (part test #t 1)
    (part less? #f 2)
    (part same? (if less? #t equal?) 2)
    (when hash (%require-procedure 'make-comparator hash))
    (comparator (if (eq? test #t) anything? test)
                (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)
                less?
                hash)))

(define (anything? value) #t)

(export make-eq-comparator (SRFI_128)
  "A comparator of any values by eq?, with the default order."
  (example "(=? (make-eq-comparator) 'a 'a)" "#true")
  (lambda () (comparator anything? eq? default-less? default-hash)))

(export make-eqv-comparator (SRFI_128)
  "A comparator of any values by eqv?, with the default order."
  (example "(=? (make-eqv-comparator) 'a 'a)" "#true")
  (lambda () (comparator anything? eqv? default-less? default-hash)))

(export make-equal-comparator (SRFI_128)
  "A comparator of any values by equal?, with the default order."
  (example "(=? (make-equal-comparator) 'a 'a)" "#true")
  (lambda () (comparator anything? equal? default-less? default-hash)))

(export make-default-comparator (SRFI_128)
  "A comparator of any values. Kinds come in the order empty, pair, boolean, character, string, symbol, number, vector, registered, other."
  (example "(<? (make-default-comparator) \"a\" \"b\" 1 2)" "#true")
  (lambda () default-comparator))

(export make-pair-comparator (SRFI_128)
  "A comparator of pairs, by their first halves and then by their second."
  (example "(comparator-test-type (make-pair-comparator (make-default-comparator) (make-default-comparator)) '())"
           "#false")
  (lambda (first rest)
    (checked 'make-pair-comparator first)
    (checked 'make-pair-comparator rest)
    (comparator (lambda (value)
                  (and (pair? value)
                       (comparator-test-type first (car value))
                       (comparator-test-type rest (cdr value))))
                (lambda (a b) (and (=? first (car a) (car b)) (=? rest (cdr a) (cdr b))))
                (and (comparator-ordered? first)
                     (comparator-ordered? rest)
                     (lambda (a b)
                       (if (=? first (car a) (car b))
                           (<? rest (cdr a) (cdr b))
                           (<? first (car a) (car b)))))
                (and (comparator-hashable? first)
                     (comparator-hashable? rest)
                     (lambda (pair)
                       (mix (comparator-hash first (car pair)) (comparator-hash rest (cdr pair))))))))

(export make-list-comparator (SRFI_128)
  "A comparator of sequences that are read from the front, in dictionary order."
  (example "(<? (make-list-comparator (make-default-comparator) list? empty? first rest) '(1 2) '(2))"
           "#true")
  (lambda (item test empty? head tail)
    (define (items sequence)
      (if (empty? sequence) '() (cons (head sequence) (items (tail sequence)))))
    (sequence-comparator (checked 'make-list-comparator item) test items #f)))

(export make-vector-comparator (SRFI_128)
  "A comparator of sequences that are read by index. A shorter one comes first."
  (example "(<? (make-vector-comparator (make-default-comparator) list? length list-ref) '(2) '(1 2))"
           "#true")
  (lambda (item test size ref)
    (define (items sequence) (build-list (size sequence) (lambda (index) (ref sequence index))))
    (sequence-comparator (checked 'make-vector-comparator item) test items size)))

;; `items` lists a sequence. With a `size`, that decides the order first.
(define (sequence-comparator item test items size)
  (define (before? as bs)
    (cond [(null? bs) #f]
          [(null? as) #t]
          [(=? item (car as) (car bs)) (before? (cdr as) (cdr bs))]
          [else (<? item (car as) (car bs))]))
  (comparator (lambda (value) (and (test value) (andmap (comparator-test item) (items value)) #t))
              (lambda (a b) (SRFI_1:list= (comparator-same? item) (items a) (items b)))
              (and (comparator-ordered? item)
                   (lambda (a b)
                     (if (and size (not (= (size a) (size b))))
                         (< (size a) (size b))
                         (before? (items a) (items b)))))
              (and (comparator-hashable? item)
                   (lambda (sequence)
                     (foldl (lambda (value code) (mix code (comparator-hash item value)))
                            1 (items sequence))))))

;;; Using comparators

(export comparator? (SRFI_128)
  "Whether a value is a comparator."
  (example "(comparator? (make-default-comparator))" "#true")
  comparator?)

(export comparator-ordered? (SRFI_128)
  "Whether a comparator has an ordering."
  (example "(comparator-ordered? (make-default-comparator))" "#true")
  (lambda (comparator) (and (comparator-less? (checked 'comparator-ordered? comparator)) #t)))

(export comparator-hashable? (SRFI_128)
  "Whether a comparator has a hash function."
  (example "(comparator-hashable? (make-default-comparator))" "#true")
  (lambda (comparator) (and (comparator-hasher (checked 'comparator-hashable? comparator)) #t)))

(export comparator-type-test-predicate (SRFI_128)
  "A comparator's type test."
  (example "((comparator-type-test-predicate (make-default-comparator)) 1)" "#true")
  (lambda (comparator) (comparator-test (checked 'comparator-type-test-predicate comparator))))

(export comparator-equality-predicate (SRFI_128)
  "A comparator's equality."
  (example "((comparator-equality-predicate (make-default-comparator)) 1 #i1)" "#true")
  (lambda (comparator) (comparator-same? (checked 'comparator-equality-predicate comparator))))

(export comparator-ordering-predicate (SRFI_128)
  "A comparator's ordering. If it has none, the function fails when it is called."
  (example "((comparator-ordering-predicate (make-default-comparator)) 1 2)" "#true")
  (lambda (comparator) (ordering 'comparator-ordering-predicate comparator)))

(export comparator-hash-function (SRFI_128)
  "A comparator's hash function. If it has none, the function fails when it is called."
  (example "((comparator-hash-function (make-default-comparator)) #true)" "1")
  (lambda (comparator)
    (or (comparator-hasher (checked 'comparator-hash-function comparator))
        (lambda (value) (%fail 'comparator-hash "the comparator has no hash function")))))

(define (ordering name comparator)
  (or (comparator-less? (checked name comparator))
      (lambda (a b) (%fail name "the comparator has no ordering"))))

(export comparator-test-type (SRFI_128)
  "Whether a value passes a comparator's type test."
  (example "(comparator-test-type (make-default-comparator) 1)" "#true")
  (lambda (comparator value) ((comparator-test (checked 'comparator-test-type comparator)) value)))

(export comparator-check-type (SRFI_128)
  "#true if a value passes a comparator's type test, and otherwise an error."
  (example "(comparator-check-type (make-default-comparator) 1)" "#true")
  (lambda (comparator value)
    (if ((comparator-test (checked 'comparator-check-type comparator)) value)
        #t
        (%fail 'comparator-check-type "the comparator does not accept ~e" value))))

(export comparator-hash (SRFI_128)
  "A value's hash code, by a comparator."
  (example "(comparator-hash (make-default-comparator) #false)" "0")
  (lambda (comparator value)
    (%hash-code (comparator-hash-function (checked 'comparator-hash comparator)) value)))

(export =? (SRFI_128)
  "Whether each value is equal to the next, by a comparator."
  (example "(=? (make-default-comparator) 1 1 1)" "#true")
  (lambda (comparator a b . more)
    (%chain? (comparator-same? (checked '=? comparator)) (list* a b more))))

(export <? (SRFI_128)
  "Whether each value is less than the next, by a comparator."
  (example "(<? (make-default-comparator) 1 2 3)" "#true")
  (lambda (comparator a b . more)
    (%chain? (ordering '<? comparator) (list* a b more))))

(export >? (SRFI_128)
  "Whether each value is greater than the next, by a comparator."
  (example "(>? (make-default-comparator) 3 2 1)" "#true")
  (lambda (comparator a b . more)
    (%chain? (reversed (ordering '>? comparator)) (list* a b more))))

(export <=? (SRFI_128)
  "Whether each value is at most the next, by a comparator."
  (example "(<=? (make-default-comparator) 1 1 2)" "#true")
  (lambda (comparator a b . more)
    (%chain? (or-equal comparator (ordering '<=? comparator)) (list* a b more))))

(export >=? (SRFI_128)
  "Whether each value is at least the next, by a comparator."
  (example "(>=? (make-default-comparator) 2 2 1)" "#true")
  (lambda (comparator a b . more)
    (%chain? (or-equal comparator (reversed (ordering '>=? comparator))) (list* a b more))))

(define (reversed less?) (lambda (a b) (less? b a)))

(define (or-equal comparator less?)
  (lambda (a b) (or ((comparator-same? comparator) a b) (less? a b))))

;; For comparator-if<=>.
(define (%three-way comparator a b)
  (cond [((comparator-same? (checked 'comparator-if<=> comparator)) a b) '=]
        [((ordering 'comparator-if<=> comparator) a b) '<]
        [else '>]))

;;; The default comparator

(define registered '())

(define default-comparator
  (comparator anything? (lambda (a b) (eq? (order a b) '=)) default-less? default-hash))

(define (default-less? a b) (eq? (order a b) '<))

(export comparator-register-default! (SRFI_128)
  "Has the default comparator use this one for the values that pass its type test."
  (example "(list (comparator-register-default! (make-comparator posn? equal? #false #false)))"
           "(list (void))")
  (lambda (comparator)
    (set! registered
          (append registered (list (checked 'comparator-register-default! comparator))))))

(define BUILT-IN-KINDS 8)

(define (kind value)
  (cond [(null? value) 0] [(pair? value) 1] [(boolean? value) 2] [(char? value) 3]
        [(string? value) 4] [(symbol? value) 5] [(number? value) 6] [(vector? value) 7]
        [else (+ BUILT-IN-KINDS
                 (or (index-where registered (lambda (other) ((comparator-test other) value)))
                     (length registered)))]))

(define (registered-for kind)
  (let ([tail (list-tail registered (- kind BUILT-IN-KINDS))])
    (and (pair? tail) (car tail))))

(define (by less? a b) (cond [(less? a b) '<] [(less? b a) '>] [else '=]))

;; One of <, = and >, or 'unordered for different values of a kind that has no order.
(define (order a b)
  (define-values (kind-a kind-b) (values (kind a) (kind b)))
  (case (and (= kind-a kind-b) kind-a)
    [(#f) (by < kind-a kind-b)]
    [(0) '=]
    [(1) (let ([first (order (car a) (car b))])
           (if (eq? first '=) (order (cdr a) (cdr b)) first))]
    [(2) (by < (boolean-hash a) (boolean-hash b))]
    [(3) (by char<? a b)]
    [(4) (by string<? a b)]
    [(5) (by string<? (symbol->string a) (symbol->string b))]
    [(6) (cond [(= a b) '=]
               [(= (real-part a) (real-part b)) (strictly (imag-part a) (imag-part b))]
               [else (strictly (real-part a) (real-part b))])]
    [(7) (if (= (vector-length a) (vector-length b))
             (order (vector->list a) (vector->list b))
             (by < (vector-length a) (vector-length b)))]
    [else (let ([other (registered-for kind-a)])
            (cond [(if other (=? other a b) (equal? a b)) '=]
                  [(and other (comparator-ordered? other)) (if (<? other a b) '< '>)]
                  [else 'unordered]))]))

(define (strictly x y) (cond [(< x y) '<] [(> x y) '>] [else 'unordered]))

;;; Hash functions

(define BOUND 33554432)

(define (mix code other) (modulo (+ (* code 31) other) BOUND))

;; A hash function in the manner of SRFI 69 may insist on a bound.
(define (%hash-code hash value)
  (if (%accepts? hash 1) (hash value) (hash value BOUND)))

(define (%bounded code bound) (modulo code (or bound BOUND)))

(export hash-bound (SRFI_128)
  "A bound that hash codes may be kept below."
  (example "(hash-bound)" "33554432")
  (lambda () BOUND))

(export hash-salt (SRFI_128)
  "A number that a hash function may mix in. It is the same on every run."
  (example "(< -1 (hash-salt) (hash-bound))" "#true")
  (lambda () 16064047))

(export boolean-hash (SRFI_128)
  "A hash code for a boolean."
  (example "(boolean-hash #true)" "1")
  (lambda (boolean) (if boolean 1 0)))

(export char-hash (SRFI_128)
  "A hash code for a character."
  (example "(= (char-hash #\\a) (char-hash #\\a))" "#true")
  (lambda (character) (char->integer character)))

(export char-ci-hash (SRFI_128)
  "A hash code for a character, whatever its case."
  (example "(= (char-ci-hash #\\a) (char-ci-hash #\\A))" "#true")
  (lambda (character) (char-hash (char-foldcase character))))

(export string-hash (SRFI_69 SRFI_125 SRFI_128)
  "A hash code for a string, below a bound if one is given."
  (example "(= (string-hash \"ab\") (string-hash (string-append \"a\" \"b\")))" "#true")
  (lambda (string [bound #f]) (%bounded (equal-hash-code string) bound)))

(export string-ci-hash (SRFI_69 SRFI_125 SRFI_128)
  "Like string-hash, whatever the case of the letters."
  (example "(= (string-ci-hash \"ab\") (string-ci-hash \"AB\"))" "#true")
  (lambda (string [bound #f]) (string-hash (string-foldcase string) bound)))

(export symbol-hash (SRFI_128)
  "A hash code for a symbol."
  (example "(= (symbol-hash 'a) (symbol-hash 'a))" "#true")
  (lambda (symbol) (string-hash (symbol->string symbol))))

(export number-hash (SRFI_128)
  "A hash code that numbers share if they are =."
  (example "(= (number-hash 0.5) (number-hash #i0.5))" "#true")
  (lambda (number)
    (define (part x) (%bounded (equal-hash-code (if (rational? x) (inexact->exact x) x)) #f))
    (mix (part (imag-part number)) (part (real-part number)))))

(export default-hash (SRFI_128)
  "A hash code that values share if the default comparator finds them equal."
  (example "(= (default-hash (list 1)) (default-hash (list #i1)))" "#true")
  (lambda (value)
    (case (kind value)
      [(0) 2]
      [(1) (mix (default-hash (cdr value)) (default-hash (car value)))]
      [(2) (boolean-hash value)]
      [(3) (char-hash value)]
      [(4) (string-hash value)]
      [(5) (symbol-hash value)]
      [(6) (number-hash value)]
      [(7) (mix 3 (default-hash (vector->list value)))]
      [else (let ([other (registered-for (kind value))])
              (cond [(not other) (%bounded (equal-hash-code value) #f)]
                    [(comparator-hashable? other) (comparator-hash other value)]
                    [else 0]))])))
