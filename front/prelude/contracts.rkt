;; racket/contract. A flat contract is a predicate, and any other is a `contract`: a test for what can
;; be checked at once, and a function that checks a value and wraps it for what comes later.

(struct contract (name test wrap))

;; How many arguments the function must take. `most` is false if there is no limit.
(struct arrow contract (least most))

;; The name to blame, and whether the value came to its owner rather than from it.
(struct blame (name incoming?))

(define request (blame #f #f))

;; The predicate can be asked for a `contract`, whose `wrap` finds the part of a value that is wrong.
(define (flat-with name test wrap)
  (define (flat-contract value)
    (if (eq? value request) (contract name test wrap) (and (test value) #t)))
  flat-contract)

(define (flat name test)
  (flat-with name test (lambda (value culprit) value)))

(define flat-number (%function-number (flat #f #f)))

(define (description predicate)
  (and (eqv? (%function-number predicate) flat-number) (predicate request)))

(define (name-of it)
  (cond [(contract? it) (contract-name it)]
        [(description it) => contract-name]
        [else (or (object-name it) '???)]))

;; A predicate or a `contract` for the value, or false.
(define (as-contract value)
  (cond [(or (contract? value) (%accepts? value 1)) value]
        [(number? value) (flat value (lambda (it) (and (number? it) (= it value))))]
        [(or (symbol? value) (boolean? value) (char? value) (string? value) (keyword? value)
             (null? value))
         (flat (if (or (symbol? value) (null? value)) (list 'quote value) value)
               (lambda (it) (equal? it value)))]
        [else #f]))

(define (coerce owner value)
  (or (as-contract value) (%fail owner "expects a contract, given ~e" value)))

(define (coerce-all owner all)
  (map (lambda (it) (coerce owner it)) all))

(define (coerce-flat owner value)
  (let ([it (coerce owner value)])
    (if (contract? it) (%fail owner "expects a flat-contract, given ~e" value) it)))

(define (passes? it value)
  (if (contract? it) ((contract-test it) value) (it value)))

;; The value, wrapped if there is more to check later.
(define (enforce it value culprit)
  (cond [(contract? it) ((contract-wrap it) value culprit)]
        [(it value) value]
        [else (let ([details (description it)])
                (when details ((contract-wrap details) value culprit))
                (violation (format "~s" (name-of it)) value culprit))]))

(define (violation expected value culprit)
  (if (blame-incoming? culprit)
      (raise-argument-error (blame-name culprit) expected value)
      (%fail (blame-name culprit) "broke its own contract\n  promised: ~a\n  produced: ~e"
             expected value)))

(define (require-function value fits? culprit)
  (unless (procedure? value) (violation "a procedure" value culprit))
  (unless (fits? value) (violation "a procedure that accepts the contract's arguments" value culprit)))

(define (breach complaint culprit)
  (%fail (blame-name culprit) "~a\n  ~a"
         (if (blame-incoming? culprit) "contract violation" "broke its own contract")
         complaint))

(define (opposite culprit)
  (blame (blame-name culprit) (not (blame-incoming? culprit))))

(define (%attach-contract it value name)
  (enforce (coerce name it) value (blame name #f)))

(define (%attach-to-argument it value name)
  (enforce (coerce name it) value (blame name #t)))

;; A contract that is made of `parts`, and is flat if they are.
(define (compound owner parts test wrap)
  (let ([name (cons owner (map name-of parts))])
    (if (ormap contract? parts) (contract name test wrap) (flat-with name test wrap))))

;;; Functions

;; Each of `keywords` is a list of a symbol, whether it is required, and its contract.
(define (%arrow required optional keywords rest results before after)
  (let* ([fixed (coerce-all '-> (append required optional))]
         [keywords (map (lambda (it) (list (car it) (cadr it) (coerce '-> (caddr it)))) keywords)]
         [rest (and rest (coerce '-> rest))]
         [results (and results (coerce-all '-> results))]
         [least (length required)]
         [most (and (not rest) (length fixed))])
    (define (fits? value)
      (and (takes? value least most) (takes-keywords? value keywords)))
    (define (wrap function culprit)
      (define caller (opposite culprit))
      (define (call given arguments)
        (when (and before (not (before))) (breach "#:pre condition" caller))
        (let ([arguments (enforce-arguments fixed rest arguments caller)]
              [given (enforce-keywords keywords given caller)])
          (if results
              (let ([returned (%values->list (%call-with-keywords function given arguments))])
                (when (and after (not (after))) (breach "#:post condition" culprit))
                (give (enforce-results results returned culprit)))
              (%call-with-keywords function given arguments))))
      (require-function function fits? culprit)
      (if (null? keywords)
          (with-arity least most (blame-name culprit) (lambda (arguments) (call '() arguments)))
          (lambda (#:%every [given '()] . arguments)
            (check-count least most (blame-name culprit) arguments)
            (call given arguments))))
    (arrow (append '(->) (map name-of fixed) (if results (map name-of results) '(any)))
           fits? wrap least most)))

(define (%simple-arrow arguments result)
  (%arrow arguments '() '() #f (list result) #f #f))

(define (give results)
  (if (and (pair? results) (null? (cdr results))) (car results) (%apply values results)))

(define (takes? value least most)
  (and (%accepts? value least) (%accepts? value (or most MANY))))

;; A function that takes this many arguments takes any number.
(define MANY 1000000)

(define (takes-keywords? function keywords)
  (or (null? keywords)
      (let ([accepted (%keywords-of function)])
        (or (memq '%every accepted) (andmap (lambda (it) (memq (car it) accepted)) keywords)))))

;; A function that gives `call` a list of its arguments.
(define (with-arity least most name call)
  (case (and (eqv? least most) least)
    [(0) (lambda () (call '()))]
    [(1) (lambda (a) (call (list a)))]
    [(2) (lambda (a b) (call (list a b)))]
    [(3) (lambda (a b c) (call (list a b c)))]
    [else (lambda arguments (check-count least most name arguments) (call arguments))]))

(define (check-count least most name arguments)
  (let ([count (length arguments)])
    (unless (<= least count (or most count))
      (%fail name "arity mismatch;\n its contract does not allow ~a arguments" count))))

(define (enforce-arguments fixed rest arguments caller)
  (cond [(and (pair? fixed) (pair? arguments))
         (cons (enforce (car fixed) (car arguments) caller)
               (enforce-arguments (cdr fixed) rest (cdr arguments) caller))]
        [(and rest (null? fixed)) (enforce rest arguments caller)]
        [else '()]))

(define (enforce-keywords keywords given caller)
  (for ([it (in-list keywords)] #:when (cadr it))
    (%required-keyword given (car it) (blame-name caller)))
  (for/list ([entry (in-list given)])
    (let ([allowed (assq (car entry) keywords)])
      (unless allowed (breach (format "unexpected keyword: #:~a" (car entry)) caller))
      (cons (car entry) (enforce (caddr allowed) (cdr entry) caller)))))

(define (check-result-count expected returned culprit)
  (unless (= (length expected) (length returned))
    (%fail (blame-name culprit) "~a;\n expected ~a value~a, returned ~a"
           (if (blame-incoming? culprit) "contract violation" "broke its own contract")
           (length expected) (if (= (length expected) 1) "" "s") (length returned))))

(define (enforce-results results returned culprit)
  (check-result-count results returned culprit)
  (enforce-arguments results #f returned culprit))

;; Each contract and condition is a list of a function and the positions of the values that it needs.
(define (%dependent-arrow arguments before results after checks-results?)
  (define count (length arguments))
  (define (evaluate part known)
    (%apply (car part) (map (lambda (at) (list-ref known at)) (cdr part))))
  ;; The contracts that need nothing come first, so that the others get values of the right kind.
  (define (enforce-all parts conditions complaint earlier given culprit)
    (let* ([attempt (lambda (independent? given)
                      (for/list ([part (in-list parts)] [value (in-list given)])
                        (if (eq? independent? (null? (cdr part)))
                            (enforce (coerce '->i (evaluate part (append earlier given))) value culprit)
                            value)))]
           [checked (attempt #f (attempt #t given))])
      (for ([condition (in-list conditions)])
        (unless (evaluate condition (append earlier checked)) (breach complaint culprit)))
      checked))
  (define (fits? value) (%accepts? value count))
  (define (wrap function culprit)
    (require-function function fits? culprit)
    (with-arity
     count count (blame-name culprit)
     (lambda (given)
       (let ([given (enforce-all arguments before "#:pre condition" '() given (opposite culprit))])
         (if checks-results?
             (let ([returned (%values->list (%apply function given))])
               (check-result-count results returned culprit)
               (give (enforce-all results after "#:post condition" given returned culprit)))
             (%apply function given))))))
  (arrow '(->i ...) fits? wrap count count))

(export case-> (RACKET)
  "The contract for a function with one of these `->` contracts for each number of arguments."
  (example "(contract? (case-> (-> real?) (-> real? real?)))" "#t")
  (lambda cases
    (for ([it (in-list cases)])
      (unless (arrow? it) (%fail 'case-> "expects a contract made with ->, given ~e" it)))
    (contract
     (cons 'case-> (map name-of cases))
     (lambda (value) (andmap (lambda (it) (passes? it value)) cases))
     (lambda (function culprit)
       (let ([versions (map (lambda (it) (enforce it function culprit)) cases)])
         (lambda arguments
           (let* ([count (length arguments)]
                  [version (for/first ([it (in-list cases)] [version (in-list versions)]
                                       #:when (<= (arrow-least it) count (or (arrow-most it) count)))
                             version)])
             (unless version (check-count 1 0 (blame-name culprit) arguments))
             (%apply version arguments))))))))

(export predicate/c (RACKET)
  "The contract for a function from any value to a boolean."
  (example "(contract? predicate/c)" "#t")
  (%simple-arrow (list any/c) boolean?))

(export procedure-arity-includes/c (RACKET)
  "The contract for functions that take this many arguments."
  (example "((procedure-arity-includes/c 2) cons)" "#t")
  (lambda (count)
    (%check-natural 'procedure-arity-includes/c count)
    (flat (list 'procedure-arity-includes/c count) (lambda (value) (%accepts? value count)))))

;;; Logic

(export any/c (RACKET)
  "The contract that every value satisfies."
  (example "(any/c 1)" "#t")
  (flat 'any/c (lambda (_) #t)))

(export none/c (RACKET)
  "The contract that no value satisfies."
  (example "(none/c 1)" "#f")
  (flat 'none/c (lambda (_) #f)))

(export false/c (RACKET)
  "The contract that only false satisfies, which is false itself."
  (example "((or/c false/c real?) #f)" "#t")
  #f)

(export or/c (RACKET)
  "The contract for values that satisfy one of these. The flat ones are tried first."
  (example "((or/c string? 'none) 'none)" "#t")
  (lambda all
    (let ([all (coerce-all 'or/c all)])
      (choice 'or/c (append (filter procedure? all) (filter contract? all))))))

(export first-or/c (RACKET)
  "Like or/c, but the contracts are tried in order."
  (example "((first-or/c 1 2) 3)" "#f")
  (lambda all (choice 'first-or/c (coerce-all 'first-or/c all))))

(define (choice owner all)
  (define (fitting value) (findf (lambda (it) (passes? it value)) all))
  (compound owner all fitting
            (lambda (value culprit)
              (let ([it (fitting value)])
                (if it
                    (enforce it value culprit)
                    (violation (format "~s" (cons owner (map name-of all))) value culprit))))))

(export and/c (RACKET)
  "The contract for values that satisfy all of these."
  (example "((and/c real? positive?) 'a)" "#f")
  (lambda all
    (let ([all (coerce-all 'and/c all)])
      (compound 'and/c all
                (lambda (value) (andmap (lambda (it) (passes? it value)) all))
                (lambda (value culprit) (foldl (lambda (it value) (enforce it value culprit)) value all))))))

(export not/c (RACKET)
  "The contract for values that do not satisfy a flat one."
  (example "((not/c 0) 1)" "#t")
  (lambda (unwanted)
    (let ([unwanted (coerce-flat 'not/c unwanted)])
      (flat (list 'not/c (name-of unwanted)) (lambda (value) (not (unwanted value)))))))

(export one-of/c (RACKET)
  "The contract for values that are eqv? to one of these."
  (example "((one-of/c 'a 1) 1)" "#t")
  (lambda choices (apply or/c choices)))

(export symbols (RACKET)
  "The contract for these symbols."
  (example "((symbols 'a 'b) 'c)" "#f")
  (lambda choices (apply or/c choices)))

;;; Numbers, characters and strings

(export =/c (RACKET)
  "The contract for real numbers equal to a bound."
  (example "((=/c 1) 1)" "#t")
  (lambda (bound) (comparison '=/c = bound)))

(export </c (RACKET)
  "The contract for real numbers below a bound."
  (example "((</c 1) 1)" "#f")
  (lambda (bound) (comparison '</c < bound)))

(export >/c (RACKET)
  "The contract for real numbers above a bound."
  (example "((>/c 1) 1)" "#f")
  (lambda (bound) (comparison '>/c > bound)))

(export <=/c (RACKET)
  "The contract for real numbers no greater than a bound."
  (example "((<=/c 1) 1)" "#t")
  (lambda (bound) (comparison '<=/c <= bound)))

(export >=/c (RACKET)
  "The contract for real numbers no less than a bound."
  (example "((>=/c 1) 1)" "#t")
  (lambda (bound) (comparison '>=/c >= bound)))

(define (comparison owner holds? bound)
  (%check-real owner bound)
  (flat (list owner bound) (lambda (value) (and (real? value) (holds? value bound)))))

(define (interval owner low high)
  (%check-real owner low)
  (%check-real owner high)
  (flat (list owner low high) (lambda (value) (and (real? value) (<= low value high)))))

(export between/c (RACKET)
  "The contract for real numbers from `low` to `high`."
  (example "((between/c 0 1) 1)" "#t")
  (lambda (low high) (interval 'between/c low high)))

(export real-in (RACKET)
  "The same as between/c."
  (example "((real-in 0 1) 2)" "#f")
  (lambda (low high) (interval 'real-in low high)))

(export integer-in (RACKET)
  "The contract for exact integers from `low` to `high`. False stands for no limit."
  (example "((integer-in 1 #f) 5)" "#t")
  (lambda (low high)
    (let ([within? (interval 'integer-in (or low -inf.0) (or high +inf.0))])
      (flat (list 'integer-in low high) (lambda (value) (and (exact-integer? value) (within? value)))))))

(export natural-number/c (RACKET)
  "The contract for exact integers from 0 on."
  (example "(natural-number/c -1)" "#f")
  (flat 'natural-number/c exact-nonnegative-integer?))

(export char-in (RACKET)
  "The contract for characters from `low` to `high`."
  (example "((char-in #\\a #\\z) #\\q)" "#t")
  (lambda (low high)
    (flat (list 'char-in low high) (lambda (value) (and (char? value) (char<=? low value high))))))

(export string-len/c (RACKET)
  "The contract for strings with fewer than `limit` characters."
  (example "((string-len/c 2) \"ab\")" "#f")
  (lambda (limit)
    (%check-real 'string-len/c limit)
    (flat (list 'string-len/c limit)
          (lambda (value) (and (string? value) (< (string-length value) limit))))))

;;; Lists

(export listof (RACKET)
  "The contract for lists whose items satisfy a contract."
  (example "((listof real?) '(1 a))" "#f")
  (lambda (item) (uniform-list 'listof item list?)))

(export non-empty-listof (RACKET)
  "Like listof, for lists that have an item."
  (example "((non-empty-listof real?) '())" "#f")
  (lambda (item) (uniform-list 'non-empty-listof item non-empty-list)))

(define non-empty-list (flat '(and/c list? pair?) (lambda (it) (and (pair? it) (list? it)))))

(define (uniform-list owner item fits?)
  (let ([item (coerce owner item)])
    (compound owner (list item)
              (lambda (value) (and (fits? value) (all-pass? item value)))
              (lambda (value culprit)
                (map (lambda (it) (enforce item it culprit)) (enforce fits? value culprit))))))

(define (all-pass? it items)
  (andmap (lambda (value) (passes? it value)) items))

(define (each-passes? all items)
  (and (list? items) (= (length all) (length items)) (andmap passes? all items)))

(export list/c (RACKET)
  "The contract for lists with one item for each of these contracts."
  (example "((list/c 'at real?) '(at 1))" "#t")
  (lambda all
    (let ([all (coerce-all 'list/c all)])
      (compound 'list/c all
                (lambda (value) (each-passes? all value))
                (lambda (value culprit)
                  (unless (and (list? value) (= (length value) (length all)))
                    (violation (format "a list of ~a elements" (length all)) value culprit))
                  (enforce-arguments all #f value culprit))))))

(export cons/c (RACKET)
  "The contract for pairs whose two parts satisfy these."
  (example "((cons/c real? null?) '(1))" "#t")
  (lambda (head tail)
    (let ([head (coerce 'cons/c head)] [tail (coerce 'cons/c tail)])
      (compound 'cons/c (list head tail)
                (lambda (value) (and (pair? value) (passes? head (car value)) (passes? tail (cdr value))))
                (lambda (value culprit)
                  (enforce pair? value culprit)
                  (cons (enforce head (car value) culprit) (enforce tail (cdr value) culprit)))))))

;;; Containers. Their contents are checked as they cross the boundary, and are not wrapped.

;; `contents` gives a pair of a contract and a value for each thing in a container, or false.
(define (container owner parts contents)
  (let ([parts (coerce-all owner parts)])
    (flat-with (cons owner (map name-of parts))
               (lambda (value)
                 (let ([all (contents value parts)])
                   (and all (andmap (lambda (it) (passes? (car it) (cdr it))) all))))
               (lambda (value culprit)
                 (for ([it (in-list (or (contents value parts) '()))])
                   (enforce (car it) (cdr it) culprit))))))

(define (all-with it items)
  (map (lambda (item) (cons it item)) items))

(define (each-with all items)
  (and items (= (length all) (length items)) (map cons all items)))

(define (has-mutability? value immutable)
  (or (eq? immutable 'dont-care) (eq? (immutable? value) immutable)))

(export vectorof (RACKET)
  "The contract for vectors whose elements satisfy a contract."
  (example "((vectorof real? #:flat? #t) #(1))" "#t")
  (lambda (element #:immutable [immutable 'dont-care] #:flat? [flat? #f])
    (container 'vectorof (list element)
               (lambda (value parts)
                 (and (vector? value) (has-mutability? value immutable)
                      (all-with (car parts) (vector->list value)))))))

(export vector/c (RACKET)
  "The contract for vectors with one element for each of these contracts."
  (example "((vector/c real? #:flat? #t) #(1 2))" "#f")
  (lambda (#:immutable [immutable 'dont-care] #:flat? [flat? #f] . all)
    (container 'vector/c all
               (lambda (value parts)
                 (and (vector? value) (has-mutability? value immutable)
                      (each-with parts (vector->list value)))))))

(export box/c (RACKET)
  "The contract for boxes whose contents satisfy a contract."
  (example "((box/c real? #:flat? #t) (box 1))" "#t")
  (lambda (contents #:immutable [immutable 'dont-care] #:flat? [flat? #f])
    (container 'box/c (list contents)
               (lambda (value parts)
                 (and (box? value) (has-mutability? value immutable)
                      (each-with parts (list (unbox value))))))))

(export hash/c (RACKET)
  "The contract for tables whose keys and values satisfy these."
  (example "((hash/c symbol? real? #:flat? #t) (hash 'a 1))" "#t")
  (lambda (key value #:immutable [immutable 'dont-care] #:flat? [flat? #f])
    (container 'hash/c (list key value)
               (lambda (table parts)
                 (and (hash? table) (has-mutability? table immutable)
                      (append (all-with (car parts) (hash-keys table))
                              (all-with (cadr parts) (hash-values table))))))))

;; `fields-of` gives a list of an instance's fields, and false for any other value.
(define (%structure-contract name fields-of . all)
  (container name all (lambda (value parts) (each-with parts (fields-of value)))))

;;; Recursion

(export recursive-contract (RACKET)
  "A contract that is evaluated when it is first needed, so that it can refer to itself."
  (usage "(recursive-contract contract)")
  (usage "(recursive-contract contract #:flat)")
  (example "(define tree/c (or/c real? (listof (recursive-contract tree/c #:flat)))) (tree/c '(1 (2)))" "#t")
  (syntax-rules ()
    [(_ expression #:flat option ...) (delayed (lambda () expression) #t)]
    [(_ expression option ...) (delayed (lambda () expression) #f)]))

(define (delayed make flat?)
  (define made #f)
  (define (target)
    (unless made (set! made (coerce 'recursive-contract (make))))
    made)
  (define (test value) (passes? (target) value))
  (if flat?
      (flat 'recursive-contract test)
      (contract 'recursive-contract test
                (lambda (value culprit) (enforce (target) value culprit)))))

(export flat-rec-contract (RACKET)
  "The flat contract for values that satisfy one of these, which can use its name."
  (usage "(flat-rec-contract name contract ...)")
  (example "((flat-rec-contract tree real? (cons/c tree tree)) '(1 . 2))" "#t")
  (syntax-rules ()
    [(_ name alternative ...)
     (letrec ([name (flat 'name (delayed (lambda () (or/c alternative ...)) #t))]) name)]))

;;; Contracts as values

(export contract (RACKET)
  "A value under a contract, between a party that supplies it and one that uses it."
  (example "(contract real? 1 'supplier 'user)" "1")
  (lambda (it value supplier user [name #f] [place #f])
    (%attach-contract it value (string->symbol (format "~a" (or name supplier))))))

(export contract? (RACKET)
  "Whether the value can serve as a contract."
  (example "(map contract? (list 1 odd? cons))" "'(#t #t #f)")
  (lambda (value) (and (as-contract value) #t)))

(export flat-contract? (RACKET)
  "Whether the value is a contract that can be checked at once."
  (example "(flat-contract? (-> real?))" "#f")
  (lambda (value) (procedure? (as-contract value))))

(export flat-contract (RACKET)
  "A flat contract from a predicate."
  (example "((flat-contract odd?) 1)" "#t")
  (lambda (test) (coerce-flat 'flat-contract test)))

(export flat-contract-predicate (RACKET)
  "The predicate of a flat contract."
  (example "((flat-contract-predicate 1) 1)" "#t")
  (lambda (it) (coerce-flat 'flat-contract-predicate it)))

(export flat-named-contract (RACKET)
  "A flat contract with a name for its errors."
  (example "((flat-named-contract 'odd odd?) 1)" "#t")
  (lambda (name test [generator #f]) (flat name (coerce-flat 'flat-named-contract test))))

(export contract-name (RACKET)
  "What errors call a contract."
  (example "(contract-name (listof real?))" "'(listof real?)")
  (lambda (it) (name-of (coerce 'contract-name it))))

(export contract-first-order-passes? (RACKET)
  "Whether a value satisfies as much of a contract as can be checked at once."
  (example "(contract-first-order-passes? (-> real?) car)" "#f")
  (lambda (it value) (and (passes? (coerce 'contract-first-order-passes? it) value) #t)))
