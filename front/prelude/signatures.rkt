;; Signatures: checks on values that record a violation and let the program go on.

;; `site` is where the signature is written, or #f. `shape` tells for-all how to make values.
;; `key` marks the values that have passed it; it is a multiple of 4, and the compiler's own keys are
;; 2 or 3 more than one. `enforcer` takes what `enforce` does, except that its first argument is the
;; signature to blame, which may be a reference to this one.
(struct signature (site shape key enforcer %printed-as))

(define keys-issued 0)
(define violations 0)

(define (new-signature site shape enforcer)
  (%seldom)
  (set! keys-issued (+ keys-issued 4))
  (signature site shape keys-issued enforcer #f))

(define (%named-signature name signature)
  (%seldom)
  (set-signature-%printed-as! signature name)
  signature)

(define (%signature-shape signature) (signature-shape signature))

;; Returns the value, with any function in it wrapped so that its calls are checked too. `subject`
;; says what the value is: a string, or a string consed onto a subject. The mode is one of
;;   'every   record each violation
;;   'first   record the first violation, and return `mismatch`
;;   'silent  record nothing, and return `mismatch`
(define (enforce signature value subject mode)
  ((signature-enforcer signature) signature value subject mode))

(define mismatch (box 'mismatch))

(define (violate blamed value subject mode)
  (%seldom)
  (unless (eq? mode 'silent)
    (set! violations (+ violations 1))
    (note-flaw!)
    (%record-violation (signature-site blamed) subject value))
  (if (eq? mode 'every) value mismatch))

(define (%enforce signature subject value) (enforce signature value subject 'every))

(define (%violation-count) violations)

(define (%signature-key signature) (signature-key signature))

;;; Certificates, which spare a value a second check. One that passed with no flaw gets its
;;; signature's key, or the key plus 1 if that relied on fields that may change.

(define flaws 0)
(define reliances 0)

(define (note-flaw!) (set! flaws (+ flaws 1)))
(define (note-reliance!) (set! reliances (+ reliances 1)))

(define (certified? value key)
  (or (%certified? value key)
      (and (%certified? value (+ key 1)) (begin (note-reliance!) #t))))

;; Returns what `check` does, which is `value` itself if that passed as it is.
(define (certifying value key check)
  (if (certified? value key)
      value
      (let* ([flaws-before flaws] [reliances-before reliances] [checked (check)])
        (when (and (eq? checked value) (= flaws flaws-before))
          (%certify! value (if (= reliances reliances-before) key (+ key 1))))
        checked)))

;; A value also remembers the last signature that it met. That one does not check it again, so a
;; violation in a list is not reported for each of the list's tails.
(define (met-last? value key)
  (and (eq? (%exchange-mark! value key) key) (begin (note-flaw!) #t)))

;;; The forms. A program has many uses of each, so none is inlined.

(define (%test-signature site shape test)
  (%seldom)
  (new-signature site shape
                 (lambda (blamed value subject mode)
                   (if (test value) value (violate blamed value subject mode)))))

(define (%any-signature)
  (new-signature #f #f (lambda (blamed value subject mode) value)))

(define (%signature-signature site) (%test-signature site #f signature?))

;; In a language with assignment, a predicate may change its mind.
(define (%predicate-signature site get-test fickle?)
  (%seldom)
  (let ([test (once get-test)])
    (%test-signature site #f (lambda (value) (when fickle? (note-flaw!)) ((test) value)))))

(define (%enum-signature site choices)
  (%seldom)
  (when (ormap signature? choices)
    (%raise "signatures: no signature permissible here, value required"))
  (%test-signature site (cons 'enum choices) (lambda (value) (member value choices))))

;; A name or a call, which is evaluated on first use so that signatures can be recursive. Without
;; a site of its own, it leaves the blame to its target.
(define (%signature-reference site get-target)
  (%seldom)
  (let ([target (once (lambda () (require-signature (get-target))))])
    (new-signature site (cons 'reference target)
                   (lambda (blamed value subject mode)
                     (let ([target (target)])
                       ((signature-enforcer target)
                        (if (signature-site blamed) blamed target) value subject mode))))))

(define (require-signature value)
  (if (signature? value) value (%fail 'signatures "expected a signature, found ~e" value)))

;; The same, for a built-in signature.
(define (%built-in-reference site target)
  (%seldom)
  (new-signature site (cons 'reference (lambda () target)) (signature-enforcer target)))

(define (once compute)
  (%seldom)
  (let ([known? #f] [value #f])
    (lambda ()
      (unless known?
        (set! value (compute))
        (set! known? #t))
      value)))

(define (%mixed-signature site alternatives)
  (%seldom)
  (new-signature site (cons 'mixed alternatives)
                 (lambda (blamed value subject mode)
                   (let try ([alternatives alternatives])
                     (if (null? alternatives)
                         (violate blamed value subject mode)
                         (let ([checked (enforce (car alternatives) value subject 'silent)])
                           (if (eq? checked mismatch) (try (cdr alternatives)) checked)))))))

(define (%combined-signature site parts)
  (%seldom)
  (new-signature site #f
                 (lambda (blamed value subject mode)
                   (let next ([parts parts] [checked value])
                     (cond [(eq? checked mismatch) (if (eq? mode 'every) value mismatch)]
                           [(null? parts) checked]
                           [else (next (cdr parts)
                                       (enforce (car parts) checked subject (at-most-one mode)))])))))

(define (at-most-one mode) (if (eq? mode 'every) 'first mode))

(define (%list-signature site item)
  (%seldom)
  (new-signature site (list 'list item)
                 (lambda (blamed value subject mode)
                   (if (%list? value)
                       (enforce-items item (signature-key blamed) value
                                      (cons "an item of" subject) mode)
                       (violate blamed value subject mode)))))

(define (enforce-items item key items subject mode)
  (define (check)
    (let* ([first (enforce item (car items) subject mode)]
           [rest (if (eq? first mismatch)
                     mismatch
                     (enforce-items item key (cdr items) subject mode))])
      (cond [(and (eq? first (car items)) (eq? rest (cdr items))) items]
            [else (%exchange-mark! items 0)
                  (if (eq? rest mismatch) mismatch (marked (cons first rest) key))])))
  (if (null? items)
      items
      (certifying items key (lambda () (if (met-last? items key) items (check))))))

(define (marked object key)
  (%exchange-mark! object key)
  object)

;; `fields` holds a subject, a selector and a signature for each field.
(define (enforce-fields fields value subject mode)
  (cond [(null? fields) value]
        [(eq? mismatch (enforce (caddar fields) ((cadar fields) value)
                                (cons (caar fields) subject) mode))
         mismatch]
        [else (enforce-fields (cdr fields) value subject mode)]))

(define (%immutable-record-signature test make fields)
  (%seldom)
  (new-signature #f (and make (list* 'record make (map caddr fields)))
                 (lambda (blamed value subject mode)
                   (define key (signature-key blamed))
                   (define (check)
                     (cond [(met-last? value key) value]
                           [(eq? (enforce-fields fields value subject mode) value) value]
                           [else (%exchange-mark! value 0) mismatch]))
                   (if (test value) (certifying value key check) (violate blamed value subject mode)))))

(define (%mutable-record-signature test make fields)
  (%seldom)
  (new-signature #f (list* 'record make (map caddr fields))
                 (lambda (blamed value subject mode)
                   (define (check)
                     (if (%watch! value) (note-reliance!) (note-flaw!))
                     (enforce-fields fields value subject (at-most-one mode)))
                   (cond [(not (test value)) (violate blamed value subject mode)]
                         [(eq? (certifying value (signature-key blamed) check) value) value]
                         [else (if (eq? mode 'every) value mismatch)]))))

(define (%field-signature subject selector signature)
  (%seldom)
  (list subject selector (%signature-reference #f (lambda () signature))))

;; A function gets one wrapper from each signature, however often it comes by. Racket adds one each
;; time, which reports a wrong argument again, so a program that has a violation does so too.
(define (%function-signature site result parameters)
  (%seldom)
  (define (wrap blamed function result subject)
    (%note-wrapper! (checked-function blamed function parameters result subject)
                    function
                    (signature-key blamed)))
  (new-signature site (list* 'function result parameters)
                 (lambda (blamed value subject mode)
                   (cond [(not (%accepts? value (length parameters)))
                          (violate blamed value subject mode)]
                         [(not (%wrapped-by? value (signature-key blamed))) (wrap blamed value result subject)]
                         [(= violations 0) value]
                         [else (wrap blamed value (%any-signature) subject)]))))

;; A function that got a wrong argument is not blamed for its result.
(define (checked-function blamed function parameters result subject)
  (define count (length parameters))
  (define argument (cons "an argument of" subject))
  (define (call arguments)
    (let* ([before violations]
           [arguments (if (= (length arguments) count)
                          (map (lambda (signature value) (%enforce signature argument value))
                               parameters arguments)
                          (violate blamed arguments (cons "the argument list of" subject) 'every))])
      (if (= before violations)
          (%enforce result (cons "the result of" subject) (%apply function arguments))
          (%apply function arguments))))
  (case (and (%accepts-only? function count) count)
    [(0) (lambda () (call '()))]
    [(1) (lambda (a) (call (list a)))]
    [(2) (lambda (a b) (call (list a b)))]
    [(3) (lambda (a b c) (call (list a b c)))]
    [else (lambda arguments (call arguments))]))

(define (%accepts-only? function count)
  (not (or (%accepts? function (+ count 1)) (and (> count 0) (%accepts? function (- count 1))))))

;;; The built-in signatures

(export Number (TEACHING)
  "The signature of numbers."
  (example "(: x Number) (define x 1/2) x" "0.5")
  (%named-signature "Number" (%test-signature #f '(real) number?)))

(export Real (TEACHING)
  "The signature of real numbers."
  (example "(: x Real) (define x pi) x" "#i3.141592653589793")
  (%named-signature "Real" (%test-signature #f '(real) real?)))

(export Rational (TEACHING)
  "The signature of rational numbers."
  (example "(: x Rational) (define x 1/2) x" "0.5")
  (%named-signature "Rational" (%test-signature #f '(rational) rational?)))

(export Integer (TEACHING)
  "The signature of integers, exact or not."
  (example "(: x Integer) (define x -3) x" "-3")
  (%named-signature "Integer" (%test-signature #f '(integer) integer?)))

(export Natural (TEACHING)
  "The signature of integers that are zero or more."
  (example "(: x Natural) (define x 3) x" "3")
  (%named-signature "Natural" (%test-signature #f '(natural) nonnegative-integer?)))

(export Boolean (TEACHING)
  "The signature of #true and #false."
  (example "(: x Boolean) (define x #true) x" "#true")
  (%named-signature "Boolean" (%test-signature #f '(enum #f #t) boolean?)))

(export True (TEACHING)
  "The signature of #true alone."
  (example "(: x True) (define x #true) x" "#true")
  (%named-signature "True" (%test-signature #f '(enum #t) (lambda (value) (eq? value #t)))))

(export False (TEACHING)
  "The signature of #false alone."
  (example "(: x False) (define x #false) x" "#false")
  (%named-signature "False" (%test-signature #f '(enum #f) not)))

(export String (TEACHING)
  "The signature of strings."
  (example "(: x String) (define x \"a\") x" "\"a\"")
  (%named-signature "String" (%test-signature #f '(string) string?)))

(export Char (TEACHING)
  "The signature of characters."
  (example "(: x Char) (define x #\\a) x" "#\\a")
  (%named-signature "Char" (%test-signature #f '(character) char?)))

(export Symbol (TEACHING)
  "The signature of symbols."
  (example "(: x Symbol) (define x 'a) x" "'a")
  (%named-signature "Symbol" (%test-signature #f '(symbol) symbol?)))

(export EmptyList (TEACHING)
  "The signature of the empty list."
  (example "(: x EmptyList) (define x '()) x" "'()")
  (%named-signature "EmptyList" (%test-signature #f '(enum ()) null?)))

(export Any (TEACHING)
  "The signature of every value."
  (example "(: x Any) (define x 1) x" "1")
  (%named-signature "Any" (%any-signature)))

(export ConsOf (TEACHING)
  "The signature of lists that are not empty, given those of the first item and of the rest."
  (example "(: x (ConsOf Number EmptyList)) (define x (list 1)) (first x)" "1")
  (lambda (first rest)
    (%seldom)
    (let ([fields (list (%field-signature "the first item of" car first)
                        (%field-signature "the rest of" cdr rest))])
      (%named-signature "pair" (%immutable-record-signature pair? #f fields)))))
