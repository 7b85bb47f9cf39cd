;; Keyword arguments, for the calls that cannot be resolved before the program runs. They travel as a
;; list of pairs, each of a symbol and an argument, which the caller leaves here for the callee.

(define passed '())

;; For each function in the program that has keywords, its number and those keywords.
(define declared '())

(define (%declare-keywords! number keywords)
  (set! declared (cons (cons number keywords) declared)))

;; The keywords of a function as symbols. With %every among them, it takes any.
(define (%keywords-of function)
  (let ([entry (assv (%function-number function) declared)])
    (if entry (cdr entry) '())))

;; Readies a call of `function`, and gives its other arguments. If they do not fit, the call fails
;; before the function could take the keywords, so none are left for it.
(define (%pass-keywords! function keywords arguments)
  (when (and (pair? keywords) (procedure? function))
    (check-accepted function keywords)
    (when (%accepts? function (length arguments)) (set! passed keywords)))
  arguments)

(define (check-accepted function keywords)
  (let ([accepted (%keywords-of function)] [name (or (object-name function) 'lambda)])
    (when (null? accepted)
      (%fail 'application "procedure does not accept keyword arguments\n  procedure: ~a" name))
    (unless (memq '%every accepted)
      (let check ([keywords keywords])
        (when (pair? keywords)
          (unless (memq (caar keywords) accepted)
            (%fail 'application "~a\n  procedure: ~a\n  given keyword: #:~a"
                   "procedure does not expect an argument with given keyword" name (caar keywords)))
          (check (cdr keywords)))))))

(define (%call-with-keywords function keywords arguments)
  (%apply function (%pass-keywords! function keywords arguments)))

(define (%take-keywords!)
  (let ([keywords passed])
    (set! passed '())
    keywords))

(define (%optional-keyword keywords keyword absent)
  (cond [(null? keywords) absent]
        [(eq? (caar keywords) keyword) (cdar keywords)]
        [else (%optional-keyword (cdr keywords) keyword absent)]))

(define (%required-keyword keywords keyword name)
  (let ([entry (assq keyword keywords)])
    (if entry
        (cdr entry)
        (%fail 'application "~a\n  procedure: ~a\n  required keyword: #:~a"
               "required keyword argument not supplied" name keyword))))

(define (%apply-with-keywords #:%every [keywords '()] function first . more)
  (%call-with-keywords function keywords (apply %spread first more)))

(export keyword-apply (SCHEME)
  "Like apply, with a sorted list of keywords and a list of their arguments after the function."
  (example "(keyword-apply sort '(#:key) (list abs) (list '(2 -1) <))" "'(-1 2)")
  (lambda (#:%every [direct '()] function keywords values first . more)
    (unless (and (list? keywords) (andmap keyword? keywords) (ascending? keywords))
      (%fail 'keyword-apply "expects a sorted list of distinct keywords, given ~e" keywords))
    (%check-list 'keyword-apply values)
    (unless (= (length keywords) (length values))
      (%fail 'keyword-apply "keyword list length does not match value list length"))
    (let ([listed (map (lambda (keyword value) (cons (string->symbol (keyword->string keyword)) value))
                       keywords values)])
      (when (ormap (lambda (entry) (assq (car entry) direct)) listed)
        (%fail 'keyword-apply "keyword duplicated in list and direct keyword arguments"))
      (%call-with-keywords function (append direct listed) (apply %spread first more)))))

(define (ascending? keywords)
  (or (null? keywords) (apply keyword<? keywords)))

(export make-keyword-procedure (SCHEME)
  "A function that takes any keywords. It calls `receiver` with lists of them and their arguments."
  (example "((make-keyword-procedure list) 1 #:a 2)" "'((#:a) (2) 1)")
  (lambda (receiver [plain (lambda arguments (apply receiver '() '() arguments))])
    (lambda (#:%every [keywords '()] . arguments)
      (let ([sorted (sort keywords symbol<? #:key car)])
        (if (null? sorted)
            (%apply plain arguments)
            (apply receiver
                   (map (lambda (entry) (string->keyword (symbol->string (car entry)))) sorted)
                   (map cdr sorted)
                   arguments))))))
