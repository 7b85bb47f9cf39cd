;; The parts of 2htdp/batch-io and 2htdp/web-io that call the program or walk an X-expression.

(export read-csv-file/rows (BATCH_IO)
  "Applies `process` to each row of a file of comma-separated values, a list of strings."
  (example "(define (sizes file) (read-csv-file/rows file length)) (simulate-file sizes \"a,b\")"
           "(cons 2 '())")
  (functions process)
  (lambda (file process)
    (%check-handler 'read-csv-file/rows 1 "second" process)
    (map process (%read-csv-rows file))))

(export simulate-file (BATCH_IO)
  "Applies `reader` to the name of a file, kept in memory, that has the given lines."
  (example "(simulate-file read-lines \"one\" \"two\")" "(cons \"one\" (cons \"two\" '()))")
  (functions reader)
  (lambda (reader . lines)
    (define (terminated line)
      (%check-argument 'simulate-file (string? line) "a sequence of strings" "" line)
      (string-append line "\n"))
    (%check-handler 'simulate-file 1 "reader" reader)
    (reader (%simulate-file (apply string-append (map terminated lines))))))

(export xexpr? (BATCH_IO)
  "Whether the value is an X-expression. If it is not, prints the part that is to blame."
  (example "(xexpr? (list 'p \"hello\"))" "#true")
  (lambda (value)
    (let ([blamed (misfit value number?)])
      (when blamed (pretty-print (list (car blamed) 'occurs 'in value)))
      (not blamed))))

(export xexpr-as-string (BATCH_IO)
  "An X-expression as XML, with each element and each text on an indented line."
  (example "(xexpr-as-string (list 'p \"hello\"))" "\"<p>\\n  hello\\n</p>\"")
  (lambda (xexpr)
    (%check-argument 'xexpr->string (and (pair? xexpr) (xexpr? xexpr) (not (misfit xexpr code?)))
                     "a xexpr" "first" xexpr)
    (substring (markup xexpr "\n" "  " " />") 1)))

(export show-in-browser (WEB_IO)
  "Returns an X-expression as XML, and opens it in the browser unless the program is under test."
  (example "(if #true \"<p>hi</p>\" (show-in-browser (list 'p \"hi\")))" "\"<p>hi</p>\"")
  (lambda (xexpr)
    (%check-argument 'show-in-browser (not (misfit xexpr code?)) "a X-expression" "first" xexpr)
    (let ([page (markup xexpr "" "" "/>")])
      (%show-page page)
      page)))

;; A list of the first part that is no X-expression, or #f. Numbers must pass `entity?`.
(define (misfit value entity?)
  (cond [(or (string? value) (symbol? value) (entity? value)) #f]
        [(and (pair? value) (list? value) (symbol? (car value)))
         (ormap (lambda (part) (misfit part entity?)) (element-body value))]
        [else (list value)]))

(define (code? value)
  (and (exact-integer? value) (< 0 value #x110000)))

(define (attribute? value)
  (and (list? value) (= (length value) 2) (symbol? (car value)) (string? (cadr value))))

(define (has-attributes? element)
  (and (pair? (cdr element)) (list? (cadr element)) (andmap attribute? (cadr element))))

(define (element-body element)
  (if (has-attributes? element) (cddr element) (cdr element)))

;; Each tag and each text follows `margin`, which grows by `step` inside an element.
(define (markup xexpr margin step void-end)
  (define (write-attribute attribute)
    (printf " ~a=\"~a\"" (car attribute) (%escape-markup (cadr attribute) #t)))
  (define (write-element element margin)
    (printf "~a<~a" margin (car element))
    (when (has-attributes? element) (for-each write-attribute (cadr element)))
    (cond [(and (null? (element-body element)) (void-element? (car element))) (display void-end)]
          [else (display ">")
                (for-each (lambda (part) (write-part part (string-append margin step)))
                          (element-body element))
                (printf "~a</~a>" margin (car element))]))
  (define (write-part part margin)
    (cond [(string? part) (printf "~a~a" margin (%escape-markup part #f))]
          [(symbol? part) (printf "&~a;" part)]
          [(number? part) (printf "&#~a;" part)]
          [else (write-element part margin)]))
  (with-output-to-string (lambda () (write-part xexpr margin))))

(define (void-element? name)
  (member (string-downcase (symbol->string name))
          '("area" "base" "basefont" "br" "col" "frame" "hr" "img" "input" "isindex" "link" "meta"
            "param")))
