;; SRFI 1: making lists, telling their kinds apart, and taking them to pieces.

;; The end of a list, which must be a proper one.
(define (%end? items)
  (cond [(pair? items) #f]
        [(null? items) #t]
        [else (%fail 'null-list? "argument out of domain ~e" items)]))

(define (%require-kind name kind holds? value)
  (unless holds? (%fail name "expected ~a, given ~s" kind value)))

(define (%require-procedure name value) (%require-kind name "procedure" (procedure? value) value))

;; The tails of the lists side by side, for as long as all of them have items.
(define (%aligned-tails lists)
  (if (ormap %end? lists) '() (cons lists (%aligned-tails (map cdr lists)))))

(define (%aligned-items lists) (map (lambda (tails) (map car tails)) (%aligned-tails lists)))

;;; Constructors

(export xcons (SRFI_1)
  "Like cons, with the arguments the other way round."
  (example "(xcons (list 2) 1)" "(list 1 2)")
  (lambda (rest first) (cons first rest)))

(export cons* (SRFI_1)
  "Puts the other arguments in front of the last."
  (example "(cons* 1 2 (list 3))" "(list 1 2 3)")
  list*)

(export make-list (SRFI_1)
  "A list that holds one value, or else #false, so many times."
  (example "(make-list 2 'x)" "(list 'x 'x)")
  (lambda (count [item #f]) (RACKET_LIST:make-list count item)))

(export list-tabulate (SRFI_1)
  "The results of a function on the numbers from 0 up to but not including a count."
  (example "(list-tabulate 3 sqr)" "(list 0 1 4)")
  (lambda (count function)
    (unless (nonnegative-integer? count) (%fail 'list-tabulate "given ~s" count))
    (%require-procedure 'list-tabulate function)
    (%build-list (inexact->exact count) function)))

(export list-copy (SRFI_1)
  "A list of new pairs with the same items."
  (example "(list-copy (list 1 2))" "(list 1 2)")
  (lambda (items) (if (pair? items) (cons (car items) (list-copy (cdr items))) items)))

(export circular-list (SRFI_1)
  "A list that repeats its arguments without end."
  (example "(take (circular-list 1 2) 3)" "(list 1 2 1)")
  (lambda (first . more)
    (let ([ring (cons first (list-copy more))])
      (%fill-rest! ring ring)
      ring)))

(export iota (SRFI_1)
  "So many numbers, from a start, or 0, and a step, or 1, apart."
  (example "(iota 3 10 5)" "(list 10 15 20)")
  (lambda (count [start 0] [step 1])
    (%require-kind 'iota "integer" (integer? count) count)
    (%require-kind 'iota "number" (number? start) start)
    (%require-kind 'iota "number" (number? step) step)
    (when (< count 0) (%fail 'iota "count expected to be non-negative, got: ~a" count))
    (%build-list (inexact->exact count) (lambda (index) (+ start (* index step))))))

;;; Kinds of list

(export proper-list? (SRFI_1)
  "Whether a value is a list that ends with the empty list."
  (example "(proper-list? (list 1))" "#true")
  (lambda (value) (%finite-list? value)))

(export circular-list? (SRFI_1)
  "Whether a value is a list with no end."
  (example "(circular-list? (circular-list 1))" "#true")
  (lambda (value) (and (%list? value) (not (%finite-list? value)))))

(export dotted-list? (SRFI_1)
  "Whether a value is neither a proper list nor a circular one."
  (example "(dotted-list? 5)" "#true")
  (lambda (value) (not (%list? value))))

(export not-pair? (SRFI_1)
  "Whether a value is anything but a pair."
  (example "(not-pair? '())" "#true")
  (lambda (value) (not (pair? value))))

(export null? (SRFI_1)
  "Whether a value is the empty list."
  (example "(null? '())" "#true")
  SCHEME:null?)

(export null-list? (SRFI_1)
  "Whether a list is empty. Anything but a list is an error."
  (example "(null-list? (list 1))" "#false")
  (lambda (items) (%end? items)))

(export list= (SRFI_1)
  "Whether the lists have the same items in the same order, by the given equality."
  (example "(list= = (list 1 2) (list 1 #i2))" "#true")
  (lambda (same? . lists)
    (define (match? items others)
      (cond [(%end? items) (%end? others)]
            [(%end? others) #f]
            [else (and (same? (car items) (car others)) (match? (cdr items) (cdr others)))]))
    (%chain? (lambda (items others) (or (eq? items others) (match? items others))) lists)))

;; Whether a relation holds between each item and the next.
(define (%chain? related? items)
  (or (null? items)
      (null? (cdr items))
      (and (related? (car items) (cadr items)) (%chain? related? (cdr items)))))

(export length+ (SRFI_1)
  "The number of items in a list, or #false if it is circular."
  (example "(length+ (circular-list 1))" "#false")
  (lambda (items)
    (and (not (circular-list? items))
         (let count ([items items] [total 0])
           (if (pair? items) (count (cdr items) (+ total 1)) total)))))

;;; Selectors

(export first (SRFI_1)
  "The first item of a list, which may be dotted or circular."
  (example "(first (iota 8 1))" "1")
  car)

(export second (SRFI_1)
  "The second item of a list, which may be dotted or circular."
  (example "(second (iota 8 1))" "2")
  cadr)

(export third (SRFI_1)
  "The third item of a list, which may be dotted or circular."
  (example "(third (iota 8 1))" "3")
  caddr)

(export fourth (SRFI_1)
  "The fourth item of a list, which may be dotted or circular."
  (example "(fourth (iota 8 1))" "4")
  cadddr)

(export fifth (SRFI_1)
  "The fifth item of a list, which may be dotted or circular."
  (example "(fifth (iota 8 1))" "5")
  (lambda (items) (car (cddddr items))))

(export sixth (SRFI_1)
  "The sixth item of a list, which may be dotted or circular."
  (example "(sixth (iota 8 1))" "6")
  (lambda (items) (cadr (cddddr items))))

(export seventh (SRFI_1)
  "The seventh item of a list, which may be dotted or circular."
  (example "(seventh (iota 8 1))" "7")
  (lambda (items) (caddr (cddddr items))))

(export eighth (SRFI_1)
  "The eighth item of a list, which may be dotted or circular."
  (example "(eighth (iota 8 1))" "8")
  (lambda (items) (cadddr (cddddr items))))

(export car+cdr (SRFI_1)
  "The two halves of a pair, as two values."
  (example "(car+cdr (list 1 2))" "1\n(list 2)")
  (lambda (pair) (values (car pair) (cdr pair))))

(export take (SRFI_1)
  "The first so many items of a list."
  (example "(take (list 1 2 3) 2)" "(list 1 2)")
  RACKET_LIST:take)

(export drop (SRFI_1)
  "All but the first so many items of a list."
  (example "(drop (list 1 2 3) 2)" "(list 3)")
  RACKET_LIST:drop)

(export take-right (SRFI_1)
  "The last so many items of a list."
  (example "(take-right (list 1 2 3) 2)" "(list 2 3)")
  RACKET_LIST:take-right)

(export drop-right (SRFI_1)
  "All but the last so many items of a list."
  (example "(drop-right (list 1 2 3) 2)" "(list 1)")
  RACKET_LIST:drop-right)

(export split-at (SRFI_1)
  "The results of take and of drop, as two values."
  (example "(split-at (list 1 2 3) 2)" "(list 1 2)\n(list 3)")
  RACKET_LIST:split-at)

(export take! (SRFI_1)
  "The same as take, since pairs never change."
  (example "(take! (list 1 2 3) 2)" "(list 1 2)")
  take)

(export drop-right! (SRFI_1)
  "The same as drop-right, since pairs never change."
  (example "(drop-right! (list 1 2 3) 2)" "(list 1)")
  drop-right)

(export split-at! (SRFI_1)
  "The same as split-at, since pairs never change."
  (example "(split-at! (list 1 2 3) 2)" "(list 1 2)\n(list 3)")
  split-at)

(export last-pair (SRFI_1)
  "The last pair of a list."
  (example "(last-pair (list 1 2))" "(list 2)")
  (lambda (items)
    (%require-kind 'last-pair "pair" (pair? items) items)
    (RACKET_LIST:last-pair items)))

(export last (SRFI_1)
  "The last item of a list, which may be dotted."
  (example "(last (list 1 2))" "2")
  (lambda (items) (car (last-pair items))))

;;; Joining and transposing

(export append! (SRFI_1)
  "Joins lists, as append does."
  (example "(append! (list 1) (list 2))" "(list 1 2)")
  append)

(export reverse! (SRFI_1)
  "Reverses a list, as reverse does."
  (example "(reverse! (list 1 2))" "(list 2 1)")
  reverse)

(export concatenate (SRFI_1)
  "Joins the lists in a list."
  (example "(concatenate (list (list 1) (list 2 3)))" "(list 1 2 3)")
  append*)

(export concatenate! (SRFI_1)
  "The same as concatenate, since pairs never change."
  (example "(concatenate! (list (list 1) (list 2 3)))" "(list 1 2 3)")
  concatenate)

(export append-reverse (SRFI_1)
  "Puts the items of a list, in reverse, in front of a tail."
  (example "(append-reverse (list 2 1) (list 3))" "(list 1 2 3)")
  (lambda (items tail)
    (if (%end? items) tail (append-reverse (cdr items) (cons (car items) tail)))))

(export append-reverse! (SRFI_1)
  "The same as append-reverse, since pairs never change."
  (example "(append-reverse! (list 2 1) (list 3))" "(list 1 2 3)")
  append-reverse)

(export zip (SRFI_1)
  "Lists the items of several lists side by side, until the shortest runs out."
  (example "(zip (list 1 2) (list 'a))" "(list (list 1 'a))")
  (lambda (items . more) (%aligned-items (cons items more))))

(export unzip1 (SRFI_1)
  "The first items of the lists in a list."
  (example "(unzip1 (list (list 1) (list 2)))" "(list 1 2)")
  (lambda (rows) (map first rows)))

(export unzip2 (SRFI_1)
  "The first two columns of a list of lists, as two values."
  (example "(unzip2 (list (iota 2)))" "(list 0)\n(list 1)")
  (lambda (rows)
    (values (map first rows) (map second rows))))

(export unzip3 (SRFI_1)
  "The first three columns of a list of lists, as three values."
  (example "(unzip3 (list (iota 3)))" "(list 0)\n(list 1)\n(list 2)")
  (lambda (rows)
    (values (map first rows) (map second rows) (map third rows))))

(export unzip4 (SRFI_1)
  "The first four columns of a list of lists, as four values."
  (example "(unzip4 (list (iota 4)))" "(list 0)\n(list 1)\n(list 2)\n(list 3)")
  (lambda (rows)
    (values (map first rows) (map second rows) (map third rows) (map fourth rows))))

(export unzip5 (SRFI_1)
  "The first five columns of a list of lists, as five values."
  (example "(unzip5 (list (iota 5)))" "(list 0)\n(list 1)\n(list 2)\n(list 3)\n(list 4)")
  (lambda (rows)
    (values (map first rows) (map second rows) (map third rows)
            (map fourth rows) (map fifth rows))))
