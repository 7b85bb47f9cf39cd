;; `racket/format`.

(define formatter (syntax-rules ()
    [(_ name show usual-separator usual-marker)
     (lambda (#:separator [separator usual-separator] #:width [width #f]
              #:max-width [most (or width +inf.0)] #:min-width [least (or width 0)]
              #:limit-marker [marker usual-marker] #:limit-prefix? [keep-end? #f]
              #:align [align 'left] #:pad-string [padding " "]
              #:left-pad-string [left padding] #:right-pad-string [right padding]
              . parts)
       (fitted 'name (%string-join (%map show parts) separator)
               most least marker keep-end? align left right))]))

(export ~a (RACKET)
  "A string of the values as display shows them, cut or padded as the keywords say."
  (example "(~a \"x=\" 5 #:min-width 4)" "\"x=5 \"")
  (formatter ~a %displayed "" ""))

(export ~s (RACKET)
  "Like ~a, with the values as write shows them, and spaces between."
  (example "(~s 'x 5)" "\"x 5\"")
  (formatter ~s %written " " "..."))

(export ~v (RACKET)
  "Like ~a, with the values as print shows them, and spaces between."
  (example "(~v 'x 5)" "\"'x 5\"")
  (formatter ~v %printed " " "..."))

(export ~e (RACKET)
  "Like ~v, but a long value is cut short, as in an error message."
  (example "(~e 'x)" "\"'x\"")
  (formatter ~e (lambda (it) (format "~e" it)) " " "..."))

(export ~.a (RACKET)
  "Like ~a, but a long value is cut short."
  (example "(~.a 'x)" "\"x\"")
  (formatter ~.a (lambda (it) (format "~.a" it)) "" ""))

(export ~.s (RACKET)
  "Like ~s, but a long value is cut short."
  (example "(~.s 'x)" "\"x\"")
  (formatter ~.s (lambda (it) (format "~.s" it)) " " "..."))

(export ~.v (RACKET)
  "Like ~v, but a long value is cut short."
  (example "(~.v 'x)" "\"'x\"")
  (formatter ~.v (lambda (it) (format "~.v" it)) " " "..."))

(define (fitted name text most least marker keep-end? align left right)
  (unless (eqv? most +inf.0) (%check-natural name most))
  (%check-natural name least)
  (when (> least most) (%fail name "pad-to length greater than limit (~s): ~s" most least))
  (when (> (string-length marker) most)
    (%fail name "limit-marker string longer than limit (~s): ~e" most marker))
  (unless (memq align '(left center right))
    (%fail name "expects 'left, 'center or 'right for #:align, given ~e" align))
  (let ([excess (- (string-length text) (- most (string-length marker)))])
    (cond [(<= (string-length text) most) (padded name text least align left right)]
          [keep-end? (string-append marker (substring text excess))]
          [else (string-append (substring text 0 (- (string-length text) excess)) marker)])))

;; The padding is lined up with the outer edges.
(define (padded name text width align left right)
  (define (filler padding count offset)
    (unless (non-empty-string? padding) (%fail name "expects a non-empty string, given ~e" padding))
    (build-string count
                  (lambda (index)
                    (string-ref padding (modulo (+ index offset) (string-length padding))))))
  (let* ([room (- width (string-length text))]
         [before (case align [(left) 0] [(right) room] [else (quotient room 2)])]
         [after (- room before)])
    (if (> room 0)
        (string-append (filler left before 0) text (filler right after (- after)))
        text)))

(export ~r (RACKET)
  "A string for a real number, with at most #:precision digits after the point, or exactly '(= n)."
  (example "(~r 3.14159 #:precision 2)" "\"3.14\"")
  (lambda (number #:sign [sign #f] #:base [base 10] #:precision [precision 6]
                  #:notation [notation 'positional] #:format-exponent [exponent-style #f]
                  #:min-width [width 1] #:pad-string [padding " "]
                  #:groups [groups '(3)] #:group-sep [group-mark ""] #:decimal-sep [point "."])
    (unless (rational? number) (%fail '~r "expects a rational, given ~e" number))
    (let* ([style (digit-style-of base precision)]
           [text (case (if (procedure? notation) (notation number) notation)
                   [(positional) (positional (abs number) style groups group-mark point)]
                   [(exponential) (exponential (abs number) style exponent-style point)]
                   [else (%fail '~r "expects 'positional or 'exponential, given ~e" notation)])])
      (signed number sign (padded '~r text width 'right padding padding)))))

(struct digit-style (base capitals? places exactly?))

(define (digit-style-of base precision)
  (define (marked? option mark)
    (and (list? option) (= (length option) 2) (eq? (car option) mark)))
  (let ([radix (if (marked? base 'up) (cadr base) base)]
        [places (if (marked? precision '=) (cadr precision) precision)])
    (unless (and (exact-integer? radix) (<= 2 radix 36))
      (%fail '~r "expects a base from 2 to 36, given ~e" base))
    (%check-natural '~r places)
    (digit-style radix (pair? base) places (pair? precision))))

(define (signed number sign text)
  (let* ([marks (case sign
                  [(#f) '("" "" "-")]
                  [(+) '("+" "" "-")]
                  [(++) '("+" "+" "-")]
                  [(parens) '("" "" ("(" ")"))]
                  [else (if (and (list? sign) (= (length sign) 3))
                            sign
                            (%fail '~r "expects a style of sign, given ~e" sign))])]
         [mark (cond [(or (negative? number) (eqv? number -0.0)) (caddr marks)]
                     [(zero? number) (cadr marks)]
                     [else (car marks)])])
    (if (pair? mark) (string-append (car mark) text (cadr mark)) (string-append mark text))))

;; At least `count` digits.
(define (digits style natural count)
  (let ([base (digit-style-base style)] [a (if (digit-style-capitals? style) #\A #\a)])
    (let loop ([natural natural] [count count] [found '()])
      (if (and (= natural 0) (<= count 0))
          (list->string found)
          (let* ([digit (remainder natural base)]
                 [code (if (< digit 10) (+ digit 48) (+ digit -10 (char->integer a)))])
            (loop (quotient natural base) (- count 1) (cons (integer->char code) found)))))))

(define (scale style)
  (expt (digit-style-base style) (digit-style-places style)))

(define (round-half-up number)
  (inexact->exact (floor (+ number 1/2))))

;; The point and the last digits of `scaled`, if they are to be shown.
(define (fraction style scaled point)
  (let* ([all (digits style (remainder scaled (scale style)) (digit-style-places style))]
         [needed (string-trim all "0" #:left? #f #:repeat? #t)])
    (cond [(digit-style-exactly? style) (string-append point all)]
          [(equal? needed "") ""]
          [else (string-append point needed)])))

(define (positional number style groups group-mark point)
  (let* ([whole (inexact->exact (floor number))]
         [scaled (+ (* whole (scale style)) (round-half-up (* (- number whole) (scale style))))])
    (string-append (grouped (digits style (quotient scaled (scale style)) 1) groups group-mark)
                   (fraction style scaled point))))

;; The last size is that of the last group, and the first is used again as often as needed.
(define (grouped text sizes mark)
  (unless (and (pair? sizes) (list? sizes) (andmap exact-positive-integer? sizes))
    (%fail '~r "expects a list of sizes for #:groups, given ~e" sizes))
  (let loop ([end (string-length text)] [sizes (reverse sizes)] [groups '()])
    (let* ([start (max 0 (- end (car sizes)))] [groups (cons (substring text start end) groups)])
      (if (= start 0)
          (%string-join groups mark)
          (loop start (if (null? (cdr sizes)) sizes (cdr sizes)) groups)))))

(define (exponential number style exponent-style point)
  (define base (digit-style-base style))
  (define (written scaled exponent)
    (string-append (digits style (quotient scaled (scale style)) 1)
                   (fraction style scaled point)
                   (exponent-text exponent base exponent-style)))
  (let loop ([mantissa (inexact->exact number)] [exponent 0])
    (cond [(>= mantissa base) (loop (/ mantissa base) (+ exponent 1))]
          [(< 0 mantissa 1) (loop (* mantissa base) (- exponent 1))]
          [else (let ([scaled (round-half-up (* mantissa (scale style)))])
                  (if (= scaled (* base (scale style)))
                      (written (scale style) (+ exponent 1))
                      (written scaled exponent)))])))

(define (exponent-text exponent base style)
  (if (procedure? style)
      (style exponent)
      (string-append (or style (if (= base 10) "e" (format "*~a^" base)))
                     (if (< exponent 0) "-" "+")
                     (if (< (abs exponent) 10) "0" "")
                     (number->string (abs exponent)))))
