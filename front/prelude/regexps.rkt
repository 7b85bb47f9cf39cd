;; Regular expressions. A pattern may also be a string or a byte string, and an input may be a
;; string, a byte string, a path or a port.

(export regexp (SCHEME)
  "The regular expression that #rx makes of a string. A handler gets the text of any error."
  (example "(regexp \"a+\")" "#rx\"a+\"")
  (lambda (source [handler #f]) (compile 'regexp (checked 'regexp source) #f handler)))

(export pregexp (SCHEME)
  "The regular expression that #px makes of a string. A handler gets the text of any error."
  (example "(pregexp \"a{2}\")" "#px\"a{2}\"")
  (lambda (source [handler #f]) (compile 'pregexp (checked 'pregexp source) #t handler)))

(export byte-regexp (SCHEME)
  "Like regexp, for a byte string."
  (example "(byte-regexp #\"a+\")" "#rx#\"a+\"")
  (lambda (source [handler #f])
    (compile 'byte-regexp (checked-bytes 'byte-regexp source) #f handler)))

(export byte-pregexp (SCHEME)
  "Like pregexp, for a byte string."
  (example "(byte-pregexp #\"a{2}\")" "#px#\"a{2}\"")
  (lambda (source [handler #f])
    (compile 'byte-pregexp (checked-bytes 'byte-pregexp source) #t handler)))

(define (checked name source)
  (if (string? source) source (%fail name "expects a string, given ~e" source)))

(define (checked-bytes name source)
  (if (bytes? source) source (%fail name "expects a bytes, given ~e" source)))

(define (compile name source perl? handler)
  (let ([outcome (%try-regexp source perl?)])
    (cond [(not (string? outcome)) outcome]
          [handler (handler outcome)]
          [else (%fail name "~a\n  pattern: ~e" outcome source)])))

(export regexp-match (SCHEME)
  "A list of the first match and what each of its groups matched, or #f."
  (example "(regexp-match #rx\"(.)=(.)\" \"if x=1\")" "'(\"x=1\" \"x\" \"1\")")
  (lambda (pattern input [start 0] [end #f])
    (%regexp-match 'regexp-match pattern input (cons start end) #f #f)))

(export regexp-match? (SCHEME)
  "Whether a pattern matches some part of the input."
  (example "(regexp-match? #px\"^\\\\d+$\" \"42\")" "#t")
  (lambda (pattern input [start 0] [end #f])
    (pair? (%regexp-match 'regexp-match? pattern input (cons start end) #f #f))))

(export regexp-match-positions (SCHEME)
  "Like regexp-match, but with a pair of positions for each part."
  (example "(regexp-match-positions #rx\"b+\" \"abbc\")" "'((1 . 3))")
  (lambda (pattern input [start 0] [end #f])
    (%regexp-match 'regexp-match-positions pattern input (cons start end) #t #f)))

(export regexp-try-match (SCHEME)
  "Like regexp-match on a port, but reads nothing if there is no match."
  (example "(regexp-try-match #rx\"^a\" (open-input-string \"b\"))" "#f")
  (lambda (pattern port [start 0] [end #f])
    (unless (input-port? port) (%fail 'regexp-try-match "expects an input-port, given ~e" port))
    (%regexp-match 'regexp-try-match pattern port (cons start end) #f #t)))

(export regexp-match-exact? (SCHEME)
  "Whether the first match is the whole of the input."
  (example "(regexp-match-exact? #rx\"a+\" \"aab\")" "#f")
  (lambda (pattern input)
    (let ([pieces (%regexp-pieces 'regexp-match-exact? pattern input '(0 . #f) #t 'first)])
      (and (pair? (cdr pieces))
           (andmap (lambda (gap) (= (car gap) (cdr gap))) (gaps pieces))))))

(export regexp-match* (SCHEME)
  "A list of every match. #:match-select picks from each one's groups; #:gap-select? adds the gaps."
  (example "(regexp-match* #px\"\\\\w+\" \"one, two\")" "'(\"one\" \"two\")")
  (lambda (pattern input [start 0] [end #f] #:match-select [select car] #:gap-select? [gaps? #f])
    (let ([pieces (%regexp-pieces 'regexp-match* pattern input (cons start end) #f 'all)])
      (cond [(and select gaps?) (map-matches select pieces)]
            [select (map select (gaps (cdr pieces)))]
            [gaps? (gaps pieces)]
            [else (%fail 'regexp-match* "one of `match-select' or `gap-select?' must be non-#f")]))))

(export regexp-match-positions* (SCHEME)
  "Like regexp-match*, but with a pair of positions for each part."
  (example "(regexp-match-positions* #rx\"a\" \"aba\")" "'((0 . 1) (2 . 3))")
  (lambda (pattern input [start 0] [end #f] #:match-select [select car])
    (let ([pieces (%regexp-pieces 'regexp-match-positions* pattern input (cons start end) #t 'all)])
      (map select (gaps (cdr pieces))))))

(export regexp-split (SCHEME)
  "A list of the parts of the input between the matches."
  (example "(regexp-split #rx\", *\" \"a, b,c\")" "'(\"a\" \"b\" \"c\")")
  (lambda (pattern input [start 0] [end #f])
    (gaps (%regexp-pieces 'regexp-split pattern input (cons start end) #f 'all))))

;; Pieces are gaps and matches in turn. This takes the first and every second one after it.
(define (gaps pieces)
  (if (or (null? pieces) (null? (cdr pieces)))
      pieces
      (cons (car pieces) (gaps (cddr pieces)))))

(define (map-matches function pieces)
  (if (null? (cdr pieces))
      pieces
      (list* (car pieces) (function (cadr pieces)) (map-matches function (cddr pieces)))))

(export regexp-replace (SCHEME)
  "Replaces the first match by a text, where & is the match and \\1 a group, or by a function of those."
  (example "(regexp-replace #rx\"(.)=(.)\" \"x=1\" \"\\\\2=\\\\1\")" "\"1=x\"")
  (lambda (pattern input insert) (replace 'regexp-replace pattern input insert 'first)))

(export regexp-replace* (SCHEME)
  "Like regexp-replace, for every match."
  (example "(regexp-replace* #rx\"[aeiou]\" \"tea\" string-upcase)" "\"tEA\"")
  (lambda (pattern input insert) (replace 'regexp-replace* pattern input insert 'replaced)))

(export regexp-replaces (SCHEME)
  "Applies regexp-replace* for each list of a pattern and its replacement, in turn."
  (example "(regexp-replaces \"ab\" '([#rx\"a\" \"b\"] [#rx\"b\" \"c\"]))" "\"cc\"")
  (lambda (input rules)
    (foldl (lambda (rule input) (regexp-replace* (car rule) input (cadr rule))) input rules)))

(define (replace name pattern input insert extent)
  (unless (or (string? input) (bytes? input))
    (%fail name "expects a string or a byte string, given ~e" input))
  (unless (or (string? insert) (bytes? insert) (procedure? insert))
    (%fail name "expects a string, a byte string or a procedure, given ~e" insert))
  (let* ([pieces (%regexp-pieces name pattern input '(0 . #f) #f extent)]
         [text? (string? (car pieces))]
         [insert (if (and (string? insert) (not text?)) (string->bytes/utf-8 insert) insert)]
         [check (if text? checked checked-bytes)])
    (define (replacement groups)
      (if (procedure? insert) (check name (apply insert groups)) (%fill-replacement insert groups)))
    (when (and text? (bytes? insert)) (%fail name "cannot replace a string with a byte string"))
    (apply (if text? string-append bytes-append) (map-matches replacement pieces))))

;; For match: the groups of a match in any value, or #f.
(define (%pattern-groups pattern perl? value)
  (and (or (string? value) (bytes? value))
       (regexp-match (cond [(and perl? (string? pattern)) (pregexp pattern)]
                           [(and perl? (bytes? pattern)) (byte-pregexp pattern)]
                           [else pattern])
                     value)))
