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
  (and (%finite-list? value)
       (let more ([items value] [count count])
         (or (eq? count 0) (and (pair? items) (more (cdr items) (- count 1)))))))

(define (%only-last items count)
  (list-tail items (- (length items) count)))

(define (%without-last items count)
  (let copy ([items items] [lead (list-tail items count)])
    (if (null? lead) '() (cons (car items) (copy (cdr items) (cdr lead))))))

(define (%all-match? matches? items)
  (or (null? items) (and (matches? (car items)) (%all-match? matches? (cdr items)))))

;; A row holds the values of a pattern's variables. False stands for a value that does not match.

(define (%match-rows row-of items)
  (let loop ([items items] [rows '()])
    (if (null? items)
        (reverse rows)
        (let ([row (row-of (car items))])
          (and row (loop (cdr items) (cons row rows)))))))

;; Gives `attempt` the rows of some first items, last row first, and the rest. The longest run is first.
(define (%match-run row-of items least attempt)
  (let longer ([rest items] [rows '()] [count 0])
    (or (let ([row (and (pair? rest) (row-of (car rest)))])
          (and row (longer (cdr rest) (cons row rows) (+ count 1))))
        (and (>= count least) (attempt rows rest)))))

;; Gives `attempt` each item in turn, with what `%others` makes a list of the others from.
(define (%match-pick items attempt)
  (and (%finite-list? items)
       (let pick ([before '()] [after items])
         (and (pair? after)
              (or (attempt (car after) (cons before (cdr after)))
                  (pick (cons (car after) before) (cdr after)))))))

(define (%others sides)
  (append (reverse (car sides)) (cdr sides)))

(define (%table-entries table)
  (hash-map table list))

(define (%column rows index)
  (if (null? rows) '() (cons (vector-ref (car rows) index) (%column (cdr rows) index))))
