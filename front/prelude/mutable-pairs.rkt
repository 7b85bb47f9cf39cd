;; Mutable pairs. The runtime knows the structure type, and prints it as Racket does.

(define-struct mpair (car cdr))

(export mcons (SCHEME)
  "A pair whose parts can be changed. It is no pair to car, cdr or the list functions."
  (example "(mcons 1 2)" "(mcons 1 2)")
  (lambda (first rest) (make-mpair first rest)))

(export mpair? (SCHEME)
  "Whether the value is a mutable pair."
  (example "(mpair? (cons 1 2))" "#f")
  mpair?)

(export mcar (SCHEME)
  "The first part of a mutable pair."
  (example "(mcar (mcons 1 2))" "1")
  (lambda (pair) (mpair-car (checked 'mcar pair))))

(export mcdr (SCHEME)
  "The second part of a mutable pair."
  (example "(mcdr (mcons 1 2))" "2")
  (lambda (pair) (mpair-cdr (checked 'mcdr pair))))

(export set-mcar! (SCHEME)
  "Changes the first part of a mutable pair."
  (example "(let ([p (mcons 1 2)]) (set-mcar! p 3) p)" "(mcons 3 2)")
  (lambda (pair first) (set-mpair-car! (checked 'set-mcar! pair) first)))

(export set-mcdr! (SCHEME)
  "Changes the second part of a mutable pair."
  (example "(let ([p (mcons 1 2)]) (set-mcdr! p 3) p)" "(mcons 1 3)")
  (lambda (pair rest) (set-mpair-cdr! (checked 'set-mcdr! pair) rest)))

(define (checked name value)
  (if (mpair? value) value (%fail name "expects a mpair, given ~e" value)))

(export in-mlist (SCHEME)
  "The items of a list of mutable pairs."
  (example "(for/list ([x (in-mlist (mcons 1 '()))]) x)" "'(1)")
  (lambda (items) (%make-sequence items (lambda (rest) (not (null? rest))) mcar mcdr)))
