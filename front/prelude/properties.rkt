;; Properties, and the random values that they are tried on. Every choice is one `%draw`, and a
;; smaller draw always makes a simpler value, so the driver shrinks a counterexample by replaying
;; smaller draws.

(struct property (names signatures body))
(struct inapplicable ())

(define %inapplicable (inapplicable))

(define (%for-all names signatures body) (property names signatures body))

(define (claim test) (property '() '() test))

;; Tries a property once. Returns a boolean, or anything else if the trial does not count.
(define (%try-property subject size)
  (cond [(or (boolean? subject) (inapplicable? subject)) subject]
        [(property? subject)
         (let ([arguments (map (lambda (signature) (generate signature size size))
                               (property-signatures subject))])
           (for-each (lambda (name value) (%show-in-counterexample (format "~a =" name) value))
                     (property-names subject) arguments)
           (%try-property (%apply (property-body subject) arguments) size))]
        [else (%fail 'check-property "expects a property or a boolean, given ~e" subject)]))

(export Property (TEACHING)
  "The signature of what check-property accepts."
  (example "(: p Property) (define p (expect 1 1)) (check-property p)" "")
  (%test-signature #f #f
                   (lambda (value) (or (boolean? value) (property? value) (inapplicable? value)))))

(export expect (TEACHING)
  "The property that two values are the same, as check-expect compares them."
  (example "(check-property (for-all ([n Integer]) (expect (- n n) 0)))" "")
  (lambda (actual expected)
    (claim (lambda () (or (%exactly-equal? actual expected) (refute actual expected))))))

(export expect-within (TEACHING)
  "The property that two values are the same, apart from numbers that differ by at most `tolerance`."
  (example "(check-property (for-all ([n Natural]) (expect-within (sqr (sqrt n)) n 0.001)))" "")
  (lambda (actual expected tolerance)
    (check-real 'expect-within "Third" tolerance)
    (claim (lambda () (or (equal~? actual expected tolerance) (refute actual expected))))))

(export expect-range (TEACHING)
  "The property that a number lies between two others, or is one of them."
  (example "(check-property (for-all ([x Real]) (expect-range (sin x) -1 1)))" "")
  (lambda (actual low high)
    (check-real 'expect-range "First" actual)
    (check-real 'expect-range "Second" low)
    (check-real 'expect-range "Third" high)
    (claim (lambda () (or (<= low actual high) (refute actual))))))

(export expect-member-of (TEACHING)
  "The property that a value is the same as one of the choices."
  (example "(check-property (for-all ([n Integer]) (expect-member-of (modulo n 2) 0 1)))" "")
  (lambda (actual . choices)
    (claim (lambda ()
             (or (ormap (lambda (choice) (%exactly-equal? actual choice)) choices)
                 (refute actual))))))

(define (refute actual . expected)
  (%show-in-counterexample "actual:" actual)
  (when (pair? expected) (%show-in-counterexample "expected:" (car expected)))
  #f)

(define (check-real name position value)
  (unless (real? value)
    (%raise (format "~a argument ~e for `~a' is not a real number." position value name))))

;;; Making values

(define (%with-generator signature)
  (if (has-generator? signature 8) signature (no-generator)))

(define (no-generator)
  (%raise "Signature does not have a generator"
          "for-all cannot make values for Any, %a, predicate, combined, ConsOf or a bare structure"))

;; Gives the benefit of the doubt below `depth`, since a signature may be recursive.
(define (has-generator? signature depth)
  (let ([shape (shape-of signature)])
    (define (all-have? parts) (andmap (lambda (part) (has-generator? part (- depth 1))) parts))
    (and shape
         (case (and (> depth 0) (car shape))
           [(list function) (all-have? (cdr shape))]
           [(record) (all-have? (cddr shape))]
           [(enum mixed) (pair? (cdr shape))]
           [else #t]))))

(define (shape-of signature)
  (let ([shape (%signature-shape signature)])
    (if (and shape (eq? (car shape) 'reference)) (shape-of ((cdr shape))) shape)))

;; `size` bounds numbers and strings. `room` bounds lists, and runs out as values nest.
(define (generate signature size room)
  (let ([shape (or (shape-of signature) (no-generator))])
    (define (part signature) (generate signature size (quotient room 3)))
    (case (car shape)
      [(natural) (%draw size)]
      [(integer) (integer size)]
      [(rational) (fraction size)]
      [(real) (let ([kind (%draw 9)])
                (cond [(< kind 5) (integer size)]
                      [(< kind 9) (fraction size)]
                      [else (exact->inexact (fraction size))]))]
      [(character) (character)]
      [(string) (list->string (several size character))]
      [(symbol) (string->symbol (list->string (several size letter)))]
      [(enum) (one-of (cdr shape))]
      [(list) (several room (lambda () (part (cadr shape))))]
      [(record) (%apply (cadr shape) (map part (cddr shape)))]
      [(mixed) (generate (one-of (affordable (cdr shape) room)) size room)]
      [else (let ([results (make-hash)])
              (lambda arguments (hash-ref! results arguments (lambda () (part (cadr shape))))))])))

(define (affordable alternatives room)
  (let ([flat (filter (lambda (signature)
                        (let ([shape (shape-of signature)])
                          (not (and shape (eq? (car shape) 'record)))))
                      alternatives)])
    (if (and (= room 0) (pair? flat)) flat alternatives)))

(define (one-of choices) (list-ref choices (%draw (- (length choices) 1))))

;; Every length up to `most` is equally likely.
(define (several most make)
  (if (= (%draw most) 0) '() (let ([first (make)]) (cons first (several (- most 1) make)))))

(define (integer size)
  (let ([magnitude (%draw size)])
    (if (= (%draw 1) 0) magnitude (- magnitude))))

(define (fraction size)
  (let* ([whole (integer size)] [numerator (%draw size)])
    (+ whole (/ numerator (+ (%draw size) 1)))))

(define (letter)
  (let ([index (%draw 51)])
    (integer->char (if (< index 26) (+ index 97) (+ index 39)))))

;; Printable ASCII, counted from `a`.
(define (character) (integer->char (+ 32 (modulo (+ (%draw 94) 65) 95))))
