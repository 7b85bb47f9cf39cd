;; Syntax objects. They belong to the expander, so each operation is a request to it, by name.

(export identifier? (SCHEME)
  "Whether the value is a syntax object for a name."
  (example "(define-syntax (m stx) (if (identifier? stx) #''alone #''called)) m" "'alone")
  (lambda (value) (and (syntax? value) (symbol? (syntax-e value)))))

(export syntax-e (SCHEME)
  "The datum of a syntax object, whose parts are still syntax objects."
  (example "(define-syntax (m stx) (cadr (syntax-e stx))) (m 5 6)" "5")
  (lambda (syntax) (%expander 'syntax-e syntax)))

(export syntax->list (SCHEME)
  "The parts of a syntax object that is a list, or else false."
  (example "(define-syntax (m stx) (cadr (syntax->list stx))) (m 5 6)" "5")
  (lambda (syntax) (let ([parts (syntax-e syntax)]) (and (list? parts) parts))))

(export syntax->datum (SCHEME)
  "The datum of a syntax object, with no syntax objects inside."
  (example "(define-syntax (m stx) #`#,(length (syntax->datum stx))) (m a b)" "3")
  (lambda (syntax) (%expander 'syntax->datum syntax)))

(export datum->syntax (SCHEME)
  "A syntax object whose names mean what they would at `context`. It has the place of `place`."
  (example "(define-syntax (m stx) (datum->syntax stx 'it)) (let ([it 4]) (m))" "4")
  (lambda (context datum [place #f] [properties #f]) (%expander 'datum->syntax context datum place)))

(export free-identifier=? (SCHEME)
  "Whether two names have the same binding."
  (example "(define-syntax (m stx) #`#,(free-identifier=? #'car #'cdr)) (m)" "#f")
  (lambda (one other) (%expander 'free-identifier=? one other)))

(export bound-identifier=? (SCHEME)
  "Whether one name would bind the other."
  (example "(define-syntax (m stx) #`#,(bound-identifier=? #'x (cadr (syntax-e stx)))) (m x)" "#f")
  (lambda (one other) (%expander 'bound-identifier=? one other)))

(export identifier-binding (SCHEME)
  "`'lexical` for a local name, a list for another that is bound, and otherwise false."
  (example "(define-syntax (m stx) #`'#,(identifier-binding #'nowhere)) (m)" "#f")
  (lambda (name) (%expander 'identifier-binding name)))

(export check-duplicate-identifier (SCHEME)
  "The first of the names that would be bound by an earlier one, or else false."
  (example "(define-syntax (m stx) #`'#,(check-duplicate-identifier (syntax-e stx))) (m a b a)" "'a")
  (lambda (names)
    (let search ([names names] [seen '()])
      (cond [(null? names) #f]
            [(ormap (lambda (old) (bound-identifier=? old (car names))) seen) (car names)]
            [else (search (cdr names) (cons (car names) seen))]))))

(export generate-temporaries (SCHEME)
  "A new name for each item of a list, or of a syntax object that is one."
  (example "(define-syntax (m stx) #`#,(length (generate-temporaries stx))) (m a)" "2")
  (lambda (items) (map generate-temporary (if (syntax? items) (syntax-e items) items))))

(export generate-temporary (SYNTAX)
  "A name that is like no other."
  (example "(define-syntax (m stx) (let ([t (generate-temporary)]) #`(let ([#,t 1]) #,t))) (m)" "1")
  (lambda ([base 'g])
    (let ([base (if (syntax? base) (syntax-e base) base)])
      (%expander 'generate-temporary (if (symbol? base) base 'temp)))))

(export syntax-line (SCHEME)
  "The line on which a syntax object is written."
  (example "(define-syntax (m stx) #`#,(positive? (syntax-line stx))) (m)" "#t")
  (lambda (syntax) (%expander 'syntax-line syntax)))

(export syntax-column (SCHEME)
  "The column at which a syntax object is written, counted from 0."
  (example "(define-syntax (m stx) #`#,(syntax-column stx))\n (m)" "1")
  (lambda (syntax) (%expander 'syntax-column syntax)))

(export syntax-position (SCHEME)
  "How many characters into its file a syntax object begins, counted from 1."
  (example "(define-syntax (m stx) #`#,(positive? (syntax-position stx))) (m)" "#t")
  (lambda (syntax) (%expander 'syntax-position syntax)))

(export syntax-span (SCHEME)
  "How many characters a syntax object takes up."
  (example "(define-syntax (m stx) #`#,(syntax-span stx)) (m 1)" "5")
  (lambda (syntax) (%expander 'syntax-span syntax)))

(export syntax-source (SCHEME)
  "The path of the file in which a syntax object is written, as that file was named."
  (example "(define-syntax (m stx) #`#,(path? (syntax-source stx))) (m)" "#t")
  (lambda (syntax) (%expander 'syntax-source syntax)))

(export syntax-property (SCHEME)
  "Syntax objects keep no properties, so this gives false, or with a value, the object itself."
  (example "(define-syntax (m stx) (syntax-property #'1 'tag #t)) (m)" "1")
  (case-lambda
    [(syntax key) #f]
    [(syntax key value . preserved) syntax]))

(export syntax-protect (SCHEME)
  "The syntax object itself."
  (example "(define-syntax (m stx) (syntax-protect #'1)) (m)" "1")
  (lambda (syntax) syntax))

(export raise-syntax-error (SCHEME)
  "Refuses a macro's use, at `part` if that is given. With false for the name, it blames the macro."
  (example "(define-syntax (m stx) (raise-syntax-error #f \"not yet\" stx)) (m)" "m: not yet")
  (lambda (name message [form #f] [part #f] . more)
    (%expander 'raise-syntax-error name message form part)))

(export syntax-local-context (SCHEME)
  "Where the macro is used: `'module`, `'expression`, or a list among local definitions."
  (example "(define-syntax (m stx) #`'#,(syntax-local-context)) (m) (list (m))" "'module\n'(expression)")
  (lambda () (%expander 'syntax-local-context)))

(export syntax-local-introduce (SCHEME)
  "Makes a name that the macro wrote visible where the macro is used, and the other way round."
  (example "(define-syntax (m stx) (syntax-local-introduce #'it)) (let ([it 4]) (m))" "4")
  (lambda (syntax) (%expander 'syntax-local-introduce syntax)))

(export syntax-local-value (SCHEME)
  "The value that `define-syntax` gave a name. If there is none, it calls `otherwise` or fails."
  (example "(define-syntax n 5) (define-syntax (m stx) #`#,(syntax-local-value #'n)) (m)" "5")
  (lambda (name [otherwise #f])
    (let ([number (%expander 'syntax-local-value name)])
      (cond [number (hash-ref transformers number)]
            [otherwise (otherwise)]
            [else (raise-syntax-error 'syntax-local-value "this name is not a macro" name)]))))

(export syntax-local-lift-module-end-declaration (SCHEME)
  "Adds a form to the end of the module in which the macro is used."
  (example "(define-syntax (m stx) (syntax-local-lift-module-end-declaration #'2) #'1) (m)" "1\n2")
  (lambda (form) (%expander 'syntax-local-lift-module-end-declaration form)))

;; Macros

(struct set!-transformer (function))
(struct rename-transformer (target))

(export make-set!-transformer (SCHEME)
  "A macro that is also given each `set!` of its name."
  (example "(define-syntax m (make-set!-transformer (lambda (stx) #`'#,stx))) (set! m 1)" "'(set! m 1)")
  (lambda (function) (set!-transformer function)))

(export make-rename-transformer (SCHEME)
  "A macro that is another name for `target`."
  (example "(define-syntax head (make-rename-transformer #'car)) (head '(1 2))" "1")
  (lambda (target) (rename-transformer target)))

(define (renamed form target assignment?)
  (let ([parts (syntax-e form)])
    (cond [assignment? (datum->syntax form (list* (car parts) target (cddr parts)) form)]
          [(pair? parts) (datum->syntax form (cons target (cdr parts)) form)]
          [else target])))

(define transformers (make-hasheq))

(define (%define-transformer! number value) (hash-set! transformers number value))

(define (%transform number form assignment?)
  (let ([value (hash-ref transformers number)])
    (cond [(set!-transformer? value) ((set!-transformer-function value) form)]
          [(rename-transformer? value) (renamed form (rename-transformer-target value) assignment?)]
          [assignment? (raise-syntax-error 'set! "cannot change a macro" form (cadr (syntax-e form)))]
          [(procedure? value) (value form)]
          [else (raise-syntax-error #f "this name stands for a value that only macros can use" form)])))

(define %syntax-rules
  (syntax-rules ()
    [(_ literals [(keyword . pattern) template] ...)
     (lambda (form) (syntax-case form literals [(_ . pattern) (syntax template)] ...))]))

(export syntax-id-rules (SCHEME)
  "Like `syntax-rules`, but a pattern is for the whole use, which may be the name alone or a `set!`."
  (usage "(syntax-id-rules (literal ...) [pattern template] ...)")
  (example "(define-syntax one (syntax-id-rules () [_ 1])) (+ one one)" "2")
  (syntax-rules ()
    [(_ literals [pattern template] ...)
     (set!-transformer (lambda (form) (syntax-case form literals [pattern (syntax template)] ...)))]))

(export define-for-syntax (SCHEME)
  "Defines a function or a value for macros to use."
  (usage "(define-for-syntax name expression)")
  (usage "(define-for-syntax (name variable ...) body ...)")
  (example "(define-for-syntax size 3) (define-syntax (m stx) #`#,size) (m)" "3")
  (syntax-rules ()
    [(_ header body ...) (begin-for-syntax (define header body ...))]))

(export with-syntax (SCHEME)
  "Gives pattern variables to values, which become syntax objects if they are not."
  (usage "(with-syntax ([pattern expression] ...) body ...)")
  (example "(define-syntax (m stx) (with-syntax ([(n ...) '(1 2)]) #'(+ n ...))) (m)" "3")
  (syntax-rules ()
    [(_ ([pattern value] ...) body ...)
     (syntax-case (list (datum->syntax (quote-syntax value) value) ...) ()
       [(pattern ...) (let () body ...)]
       [_ (raise-syntax-error 'with-syntax "a value does not fit its pattern")])]))

(export with-syntax* (SYNTAX)
  "Like `with-syntax`, but each expression can use the pattern variables before it."
  (usage "(with-syntax* ([pattern expression] ...) body ...)")
  (example "(define-syntax (m stx) (with-syntax* ([a 1] [b #'(+ a a)]) #'b)) (m)" "2")
  (syntax-rules ()
    [(_ () body ...) (let () body ...)]
    [(_ (first rest ...) body ...) (with-syntax (first) (with-syntax* (rest ...) body ...))]))

(export syntax/loc (SCHEME)
  "Like `syntax`, but the result has the place of another syntax object."
  (usage "(syntax/loc place template)")
  (example "(define-syntax (m stx) (syntax/loc stx (+ 1 2))) (m)" "3")
  (syntax-rules ()
    [(_ place template) (%expander 'syntax/loc place (syntax template))]))

(export quasisyntax/loc (SCHEME)
  "Like `quasisyntax`, but the result has the place of another syntax object."
  (usage "(quasisyntax/loc place template)")
  (example "(define-syntax (m stx) (quasisyntax/loc stx (+ 1 #,2))) (m)" "3")
  (syntax-rules ()
    [(_ place template) (%expander 'syntax/loc place (quasisyntax template))]))

;; racket/syntax

(export format-symbol (SYNTAX)
  "Like `format`, but it makes a symbol, and shows a name's syntax object as the name."
  (example "(format-symbol \"make-~a\" 'dot)" "'make-dot")
  (lambda (pattern . parts)
    (define (plain part) (if (syntax? part) (syntax-e part) part))
    (string->symbol (apply format pattern (map plain parts)))))

(export format-id (SYNTAX)
  "Like `format-symbol`, but it makes a name as if that were written at `context`."
  (example "(define-syntax (m stx) (format-id stx \"c~ar\" 'a)) ((m) '(1))" "1")
  (lambda (context pattern #:source [place context] #:props [properties #f] #:subs? [parts? #f] . parts)
    (datum->syntax context (apply format-symbol pattern parts) place)))

;; syntax/stx

(define (%opened value) (if (syntax? value) (syntax-e value) value))

(export stx-null? (SYNTAX)
  "Whether the value is the empty list, or a syntax object for it."
  (example "(stx-null? '())" "#t")
  (lambda (value) (null? (%opened value))))

(export stx-pair? (SYNTAX)
  "Whether the value is a pair, or a syntax object for one."
  (example "(stx-pair? '(1))" "#t")
  (lambda (value) (pair? (%opened value))))

(export stx-list? (SYNTAX)
  "Whether the value is a list, or a syntax object for one."
  (example "(stx-list? '(1))" "#t")
  (lambda (value) (list? (%opened value))))

(export stx->list (SYNTAX)
  "The items of a list or of a syntax object for one, or else false."
  (example "(stx->list '(1))" "'(1)")
  (lambda (value) (and (stx-list? value) (%opened value))))

(export stx-car (SYNTAX)
  "The first part of a pair, or of a syntax object for one."
  (example "(stx-car '(1 2))" "1")
  (lambda (pair) (car (%opened pair))))

(export stx-cdr (SYNTAX)
  "The rest of a pair, or of a syntax object for one."
  (example "(stx-cdr '(1 2))" "'(2)")
  (lambda (pair) (cdr (%opened pair))))

(export stx-map (SYNTAX)
  "Like `map`, for lists and for syntax objects that are lists."
  (example "(stx-map add1 '(1 2))" "'(2 3)")
  (lambda (function . lists) (apply map function (map %opened lists))))

;; syntax/parse

(export syntax-parser (SYNTAX)
  "A function that does `syntax-parse` on its argument."
  (usage "(syntax-parser option ... [pattern directive ... body ...] ...)")
  (example "(define-syntax m (syntax-parser [(_ x:id) #''x])) (m a)" "'a")
  (syntax-rules ()
    [(_ . clauses) (lambda (form) (syntax-parse form . clauses))]))

(export define-syntax-parser (SYNTAX)
  "Defines a macro by the clauses of a `syntax-parse`."
  (usage "(define-syntax-parser name option ... [pattern directive ... body ...] ...)")
  (example "(define-syntax-parser m [(_ x:id) #''x]) (m a)" "'a")
  (syntax-rules ()
    [(_ name . clauses) (define-syntax name (syntax-parser . clauses))]))

(export define-syntax-parse-rule (SYNTAX)
  "Like `define-syntax-rule`, with the patterns and the directives of `syntax-parse`."
  (usage "(define-syntax-parse-rule (name pattern ...) directive ... template)")
  (example "(define-syntax-parse-rule (m x:id ...+) '(x ...)) (m a b)" "'(a b)")
  (syntax-rules ()
    [(_ (name . pattern) directive ... template)
     (define-syntax-parser name [(_ . pattern) directive ... (syntax template)])]))

(export define-simple-macro (SYNTAX)
  "The older name of `define-syntax-parse-rule`."
  (usage "(define-simple-macro (name pattern ...) directive ... template)")
  (example "(define-simple-macro (m x:id) 'x) (m a)" "'a")
  (syntax-rules ()
    [(_ . parts) (define-syntax-parse-rule . parts)]))
