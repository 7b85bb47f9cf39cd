;; The patterns of syntax-case and syntax-parse, as combinators.
;;
;; A term is (lambda (x found next) ...), and matches x, which is a syntax object or the rest of a
;; list of them. `found` pairs the numbers of the variables so far with their values. It calls
;; (next found), and gives that result or #f, so trying another way is an `or`.
;;
;; A head matches some items at the start of x, and calls (next found rest).

(define (closed x) (if (syntax? x) x (datum->syntax #f x)))

(define (%found found number)
  (let ([entry (assq number found)]) (and entry (cdr entry))))

;; An error tells of the failure that got furthest: its position, its part and its message.
(define furthest #f)

(define (%begin-parse!) (set! furthest #f))

(define (fail-at position part message)
  (when (or (not furthest) (> position (car furthest)))
    (set! furthest (list position part message)))
  #f)

(define (expected x what)
  (and (syntax? x) (fail-at (%expander 'offset x) x (string-append "expected " what))))

(define (%fail-parse culprit message)
  (fail-at +inf.0 (and (syntax? culprit) culprit) message))

(define (%no-case form) (raise-syntax-error #f "this use of the macro does not fit its pattern" form))

(define (%no-parse form)
  (if furthest (raise-syntax-error #f (caddr furthest) form (cadr furthest)) (%no-case form)))

;; Terms

(define (%any-term x found next) (next found))

(define (%variable-term number)
  (lambda (x found next) (next (cons (cons number (closed x)) found))))

(define (%tested-term what test)
  (lambda (x found next) (if (test (%opened x)) (next found) (expected x what))))

(define (%literal-term name)
  (lambda (x found next)
    (if (and (identifier? x) (free-identifier=? x name))
        (next found)
        (expected x (format "the name ~a" (syntax-e name))))))

(define (%datum-term datum)
  (lambda (x found next)
    (if (equal? (syntax->datum (closed x)) datum) (next found) (expected x (format "~s" datum)))))

(define (%end-term x found next)
  (let ([rest (%opened x)])
    (cond [(null? rest) (next found)]
          [(pair? rest) (fail-at (%expander 'offset (car rest)) (car rest) "found a part too many")]
          [else (expected x "a part in parentheses")])))

(define (%expression-datum? datum) (not (keyword? datum)))

(define (%list-term head tail)
  (lambda (x found next) (head (opened-list x) found (lambda (found rest) (tail rest found next)))))

(define (opened-list x)
  (let ([parts (%opened x)]) (if (or (pair? parts) (null? parts)) parts x)))

(define (%vector-term items)
  (lambda (x found next)
    (let ([parts (%opened x)])
      (if (vector? parts) (items (vector->list parts) found next) (expected x "a vector")))))

(define (%box-term contents)
  (lambda (x found next)
    (let ([part (%opened x)])
      (if (box? part) (contents (unbox part) found next) (expected x "a box")))))

(define (%both-terms one other)
  (lambda (x found next) (one x found (lambda (found) (other x found next)))))

(define (%not-term term)
  (lambda (x found next) (and (not (term x found (lambda (found) #t))) (next found))))

;; For terms and for heads.
(define (%either . ways)
  (lambda (x found next) (ormap (lambda (way) (way x found next)) ways)))

(define (with-values found numbers values)
  (append (map cons numbers values) found))

;; A class is (lambda (x next) ...), and calls (next attributes rest).
(define (%class-term class numbers)
  (lambda (x found next)
    (class (closed x) (lambda (attributes rest) (next (with-values found numbers attributes))))))

;; Heads

(define (%class-head class numbers)
  (lambda (x found next)
    (class x (lambda (attributes rest) (next (with-values found numbers attributes) rest)))))

(define (%item-head term)
  (lambda (x found next)
    (if (pair? x)
        (term (car x) found (lambda (found) (next found (cdr x))))
        (expected x "a part in parentheses"))))

(define (%sequence-head . heads)
  (lambda (x found next)
    (let loop ([heads heads] [x x] [found found])
      (if (null? heads)
          (next found x)
          ((car heads) x found (lambda (found rest) (loop (cdr heads) rest found)))))))

(define (%optional-head head)
  (lambda (x found next) (or (head x found next) (next found x))))

;; The term matches the list of the items that the head takes.
(define (%both-heads head term)
  (lambda (x found next)
    (head x found
          (lambda (found rest)
            (define (taken x) (if (eq? x rest) '() (cons (car x) (taken (cdr x)))))
            (term (taken x) found (lambda (found) (next found rest)))))))

;; Each of `columns` gets a list with a value for each round, or if `sparse?`, for each round that
;; has one. Each of `singles` gets one value. Each of `counts` is a variable's number, with the least
;; and the most rounds that may have it.
(define (%repeat-head head least sparse? columns singles counts)
  (define (having number rounds) (filter (lambda (round) (assq number round)) rounds))
  (define (finish rounds found)
    (define (column number)
      (map (lambda (round) (%found round number)) (if sparse? (having number rounds) rounds)))
    (define (single number) (ormap (lambda (round) (%found round number)) rounds))
    (with-values (with-values found columns (map column columns)) singles (map single singles)))
  (define (allowed? rounds)
    (andmap (lambda (count) (<= (cadr count) (length (having (car count) rounds)) (caddr count))) counts))
  (lambda (x found next)
    (let loop ([x x] [rounds '()] [count 0])
      (or (head x '() (lambda (round rest) (and (not (eq? rest x)) (loop rest (cons round rounds) (+ count 1)))))
          (and (>= count least) (allowed? rounds) (next (finish (reverse rounds) found) x))))))
