;; 2htdp/abstraction: the sequences of the for loops.

;; The numbers from `start` by `step`, up to `end` if there is one.
(struct stream (start end step))

(export in-range (ABSTRACTION)
  "The natural numbers below `end`, or those from `start` in steps of `step`, for a loop."
  (example "(for/sum ([i (in-range 1 10 3)]) i)" "12")
  (case-lambda
    [(end) (stream 0 (natural end "first") 1)]
    [(start end step) (stream (natural start "first") (natural end "second") (natural step "third"))]
    [others (%raise-about "in-range: expects 1 or 3 arguments, found " (length others))]))

(define (natural value position)
  (if (exact-nonnegative-integer? value)
      value
      (%raise-about
       (string-append "in-range: expects an exact natural number as " position " argument, given ")
       value)))

(export in-naturals (ABSTRACTION)
  "The natural numbers from `start` on, for a loop."
  (example "(for/sum ([i (in-naturals 5)] [s \"ab\"]) i)" "11")
  (lambda (start)
    (if (exact-nonnegative-integer? start)
        (stream start #f 1)
        (%raise-about "in-naturals: expects an exact-nonnegative-integer, given " start))))

;; A loop goes through a list, whose positions are its tails, or through a count or a stream, whose
;; positions are the numbers themselves.

(define (%sequence name value)
  (if (or (%list? value) (exact-nonnegative-integer? value) (stream? value))
      value
      (items-of name value)))

(define (items-of name value)
  (cond
    [(string? value) (explode value)]
    [(vector? value) (vector->list value)]
    [else (%raise-about (format "for: expected a sequence for ~a, got something else: " name) value)]))

(define (%first-position sequence)
  (cond
    [(%list? sequence) sequence]
    [(stream? sequence) (stream-start sequence)]
    [else 0]))

(define (%within? sequence position)
  (cond
    [(%list? position) (pair? position)]
    [(stream? sequence) (let ([end (stream-end sequence)]) (or (not end) (< position end)))]
    [else (< position sequence)]))

(define (%item-at sequence position)
  (if (pair? position) (car position) position))

(define (%next-position sequence position)
  (cond
    [(pair? position) (cdr position)]
    [(stream? sequence) (+ position (stream-step sequence))]
    [else (+ position 1)]))

(define (%join-reversed letters)
  (implode (reverse letters)))
