;; What the special forms need at run time, and the functions that go with them.

(export force (ASL RACKET)
  "The value of a promise, which is computed only the first time. Any other value is its own."
  (example "(force (delay (+ 1 2)))" "3")
  (lambda (promise)
    (let ([thunk (%start-promise! promise)])
      (when thunk (%keep-promise! (thunk) promise))
      (%promised-value promise))))

(export call-with-values (SCHEME)
  "Calls `consumer` with the values that `producer` returns."
  (example "(call-with-values (lambda () (values 1 2)) +)" "3")
  (lambda (producer consumer)
    (%apply consumer (%values->list (producer)))))

;; Advanced Student's set! returns something that prints like void, but is not void.
(struct set!-result (%printed-as))
(define %assignment-result (set!-result "(void)"))

;; For patterns with dots.

(define (%has-items? value count)
  (and (list? value) (>= (length value) count)))

(define (%only-last items count)
  (list-tail items (- (length items) count)))

(define (%without-last items count)
  (let copy ([items items] [lead (list-tail items count)])
    (if (null? lead) '() (cons (car items) (copy (cdr items) (cdr lead))))))

(define (%all-match? matches? items)
  (or (null? items) (and (matches? (car items)) (%all-match? matches? (cdr items)))))

(define (%each-match part items)
  (if (null? items) '() (cons (part (car items)) (%each-match part (cdr items)))))

(define (%column rows index)
  (if (null? rows) '() (cons (vector-ref (car rows) index) (%column (cdr rows) index))))
