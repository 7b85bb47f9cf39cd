;; The functions of `racket/string` that take options. A primitive does each one's plainest case.
;; A separator is a string, a regular expression, or void for white space.

(export string-join (RACKET_STRING)
  "Joins a list of strings, with a separator or else a space between them."
  (example "(string-join (list \"a\" \"b\") \", \")" "\"a, b\"")
  (lambda (strings [separator " "]
                   #:before-first [opening ""] #:before-last [last-separator #f] #:after-last [closing ""])
    (let ([joined (%string-join strings separator)])
      (string-append opening
                     (if (and last-separator (pair? strings) (pair? (cdr strings)))
                         (string-append (%string-join (drop-right strings 1) separator)
                                        last-separator
                                        (last strings))
                         joined)
                     closing))))

(export string-split (RACKET_STRING)
  "The parts of a string between the separators, or else between runs of white space."
  (example "(second (string-split \"a,b,c\" \",\"))" "\"b\"")
  (lambda (string [separator (void)] #:trim? [trim? #t] #:repeat? [repeat? #f])
    (split 'string-split string separator trim? repeat?)))

(define (split name string separator trim? repeat?)
  (check-string name string)
  (cond [(and trim? (void? separator)) (%string-split string)]
        [(and trim? (string? separator) (not repeat?)) (%string-split string separator)]
        [else (let ([string (if trim? (trim name string separator #t #t repeat?) string)])
                (if (equal? string "")
                    '()
                    (between string (%separators name string separator (and repeat? #t)))))]))

(define (between string places)
  (let loop ([start 0] [places places])
    (if (null? places)
        (list (substring string start))
        (cons (substring string start (caar places)) (loop (cdar places) (cdr places))))))

(export string-trim (RACKET_STRING)
  "The string without a separator, or else without white space, at either end."
  (example "(string-trim \"  a b \")" "\"a b\"")
  (lambda (string [separator (void)] #:left? [left? #t] #:right? [right? #t] #:repeat? [repeat? #f])
    (check-string 'string-trim string)
    (if (and left? right? (void? separator))
        (%string-trim string)
        (trim 'string-trim string separator left? right? repeat?))))

(define (trim name string separator left? right? repeat?)
  (let* ([places (%separators name string separator (and repeat? #t))]
         [length (string-length string)]
         [start (if (and left? (pair? places) (= (caar places) 0)) (cdar places) 0)]
         [end (cond [(not right?) length]
                    [(non-empty-string? separator) (before-suffixes string separator repeat?)]
                    [(findf (lambda (place) (= (cdr place) length)) places) => car]
                    [else length])])
    (substring string start (max start end))))

;; A search from the left would miss a suffix that overlaps an earlier occurrence.
(define (before-suffixes string suffix repeat?)
  (let loop ([end (string-length string)])
    (let ([start (- end (string-length suffix))])
      (cond [(or (< start 0) (not (string=? (substring string start end) suffix))) end]
            [repeat? (loop start)]
            [else start]))))

(export string-normalize-spaces (RACKET_STRING)
  "Trims a string, and puts one space in the place of each run of white space or separator."
  (example "(string-normalize-spaces \" a   b \")" "\"a b\"")
  (lambda (string [separator (void)] [space " "] #:trim? [trim? #t] #:repeat? [repeat? #f])
    (check-string 'string-normalize-spaces string)
    (if (and trim? (string? separator) (not repeat?))
        (%string-normalize-spaces string separator space)
        (%string-join (split 'string-normalize-spaces string separator trim? repeat?) space))))

(export string-replace (RACKET_STRING)
  "Replaces every occurrence of a string or a regular expression, or only the first."
  (example "(string-replace \"banana\" \"a\" \"o\")" "\"bonono\"")
  (lambda (string old new #:all? [all? #t])
    (check-string 'string-replace string)
    (check-string 'string-replace new)
    (if (and all? (string? old))
        (%string-replace string old new)
        (let ([places (%separators 'string-replace string old #f)])
          (%string-join (between string (if (or all? (null? places)) places (list (car places))))
                        new)))))

(define (check-string name value)
  (unless (string? value) (%fail name "expects a string, given ~e" value)))
