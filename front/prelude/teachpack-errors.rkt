;; htdp/error: the checks with which a helper file words its errors as a teachpack does.

(export tp-error (COURSE)
  "Fails with a message that begins with `name`, and goes on as `format` would."
  (example "(check-error (tp-error 'area \"no ~a\" \"sides\") \"area: no sides\")" "")
  (lambda (name pattern . values) (%raise (format "~a: ~a" name (apply format pattern values)))))

(export tp-exn? (COURSE)
  "Always false: as in Racket, these checks raise ordinary errors."
  (example "(tp-exn? 1)" "#false")
  (lambda (value) #f))

(export number->ord (COURSE)
  "A number as an ordinal. The suffix goes by the last digit alone, as in Racket."
  (example "(number->ord 2)" "\"2nd\"")
  (lambda (n)
    (if (zero? n)
        "zeroth"
        (format "~a~a" n (case (modulo n 10) [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"])))))

(define (place-in-words place)
  (cond [(string? place) place]
        [(and (exact-integer? place) (<= 1 place 10))
         (list-ref '(first second third fourth fifth sixth seventh eighth ninth tenth) (- place 1))]
        [else (number->ord place)]))

(define (with-article noun)
  (let* ([noun (format "~a" noun)]
         [vowel? (and (non-empty-string? noun) (memv (string-ref noun 0) (string->list "aeiou")))])
    (string-append (if vowel? "an " "a ") noun)))

(define (counted-arguments count)
  (format "~a argument~a" (if (= count 0) "no" count) (if (<= count 1) "" "s")))

(export check-arg (COURSE)
  "Fails unless `fits?` is true. `place` is a word such as \"first\", or a number from 1."
  (example "(check-error (check-arg 'f #false \"image\" 2 7)
             \"f: expects an image as second argument, given 7\")" "")
  (lambda (name fits? expected place given)
    (unless fits?
      (tp-error name "expects ~a as ~a argument, given ~e"
                (with-article expected) (place-in-words place) given))))

(export check-color (COURSE)
  "Fails unless `given` is a string or a symbol."
  (example "(check-error (check-color 'paint 1 5))" "")
  (lambda (name place given)
    (check-arg name (or (string? given) (symbol? given)) "color" place given)))

(export check-list-list (COURSE)
  "Fails if `complaint` is a string."
  (example "(check-error (check-list-list 'grid \"the rows differ\" #false '()))" "")
  (lambda (name complaint test given)
    (when (string? complaint) (tp-error name "~a\nin ~e" complaint given))))

(export check-arity (COURSE)
  "Fails unless the list of arguments has `count` items."
  (example "(check-error (check-arity 'f 2 (list 1)) \"f: expects 2 arguments, but found only 1\")" "")
  (lambda (name count arguments)
    (let ([found (length arguments)])
      (cond [(> found count)
             (tp-error name "expects ~a~a, but found ~a"
                       (if (> count 0) "only " "") (counted-arguments count) found)]
            [(< found count)
             (tp-error name "expects ~a, but found ~a" (counted-arguments count)
                       (if (> found 0) (format "only ~a" found) "none"))]))))

(define (arity-in-words function)
  (define most-tried 64)
  (let ([counts (filter (lambda (count) (%accepts? function count)) (RACKET_LIST:range (+ most-tried 1)))])
    (cond [(or (null? counts) (memv most-tried counts)) "variable number of arguments"]
          [(pair? (cdr counts)) (format "multiple arities (~s)" counts)]
          [else (format "~a argument~a" (car counts) (if (= (car counts) 1) "" "s"))])))

(export check-proc (COURSE)
  "Fails unless `given` is a function of `count` arguments, which `expected` says in words."
  (example "(check-error (check-proc 'plot 5 1 \"first\" \"one argument\"))" "")
  (lambda (name given count place expected)
    (let ([place (if (number? place) (number->ord place) place)])
      (cond [(not (procedure? given))
             (tp-error name "expected a function as ~a argument; given ~e" place given)]
            [(not (%accepts? given count))
             (tp-error name "expected function of ~a as ~a argument; given function of ~a "
                       expected place (arity-in-words given))]))))

(export check-result (COURSE)
  "Returns `given` if it passes the test. Otherwise it fails, and shows `shown` if there is one."
  (example "(check-result 'size number? \"number\" 3)" "3")
  (functions test)
  (lambda (name test expected given . shown)
    (if (test given)
        given
        (tp-error name "is expected to return ~a, but it returned ~e"
                  (with-article expected) (if (pair? shown) (car shown) given)))))

(export check-fun-res (COURSE)
  "A function like `function`, whose results go through `check-result`."
  (example "(define next (check-fun-res add1 number? \"number\")) (check-proc 'f next 1 1 \"one\")" "")
  (functions function test)
  (lambda (function test expected)
    (lambda arguments
      (check-result (object-name function) test expected (apply function arguments)))))

(export check-dependencies (COURSE)
  "Fails as `tp-error` does, unless `met?` is true."
  (example "(check-error (check-dependencies 'draw #false \"call ~a first\" 'start))" "")
  (lambda (name met? pattern . values)
    (unless met? (apply tp-error name pattern values))))

(export find-non (COURSE)
  "The first item that fails the test, or `#false`."
  (example "(find-non number? (list 1 'a))" "'a")
  (functions test)
  (lambda (test items) (findf (lambda (item) (not (test item))) items)))
