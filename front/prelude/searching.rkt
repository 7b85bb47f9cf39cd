;; Finding and removing items, by a test or an equality that the caller supplies.

(export assoc (TEACHING SCHEME)
  "In a list of lists, the first one that begins with an item equal? to the key, or #false."
  (example "(assoc 2 (list (list 1 'a) (list 2 'b)))" "(cons 2 (cons 'b '()))")
  (case-lambda
    [(key entries) (%assoc key entries)]
    [(key entries same?)
     (%check-function 'assoc same? 2)
     (find-entry 'assoc (lambda (other) (same? key other)) entries)]))

(export assf (SCHEME)
  "In a list of pairs, the first one that begins with an item for which a test holds, or #f."
  (example "(assf even? '((1 . a) (2 . b)))" "'(2 . b)")
  (lambda (test entries)
    (%check-function 'assf test 1)
    (find-entry 'assf test entries)))

(define (find-entry name test entries)
  (define (wanted? entry)
    (if (pair? entry)
        (test (car entry))
        (%fail name "non-pair found in list~n  non-pair: ~e~n  list: ~e" entry entries)))
  (find name wanted? entries))

(export findf (SCHEME)
  "The first item of a list for which a test holds, or #f."
  (example "(findf even? '(1 2 4))" "2")
  (lambda (test items)
    (%check-function 'findf test 1)
    (find 'findf test items)))

(define (find name test items)
  (let ([tail (%find-tail name test items)])
    (and tail (car tail))))

(export member (SCHEME)
  "The list from the first item that is equal? to the value, or #f. Another equality may follow."
  (example "(member 2 '(1 2 3))" "'(2 3)")
  (case-lambda
    [(item items) (%member item items)]
    [(item items same?)
     (%check-function 'member same? 2)
     (%find-tail 'member (lambda (other) (same? item other)) items)]))

(export remove (SCHEME)
  "The list without the first item that is equal? to the value. Another equality may follow."
  (example "(remove 1 '(1 2 1))" "'(2 1)")
  (lambda (item items [same? equal?]) (without-first 'remove item items same?)))

(export remq (SCHEME)
  "The list without the first item that is eq? to the value."
  (example "(remq 'a '(a b a))" "'(b a)")
  (lambda (item items) (without-first 'remq item items eq?)))

(export remv (SCHEME)
  "The list without the first item that is eqv? to the value."
  (example "(remv 1 '(1 2 1))" "'(2 1)")
  (lambda (item items) (without-first 'remv item items eqv?)))

(define (without-first name item items same?)
  (%check-list name items)
  (%check-function name same? 2)
  (%remove-first (lambda (other) (same? item other)) items))

(define (%remove-first test items)
  (let loop ([items items])
    (cond [(null? items) '()]
          [(test (car items)) (cdr items)]
          [else (cons (car items) (loop (cdr items)))])))

(export remove* (SCHEME)
  "The second list without the items equal? to one in the first. Another equality may follow."
  (example "(remove* '(1 2) '(1 2 3 1))" "'(3)")
  (lambda (unwanted items [same? equal?]) (without-any 'remove* unwanted items same?)))

(export remq* (SCHEME)
  "The second list without the items that are eq? to one in the first."
  (example "(remq* '(a) '(a b a))" "'(b)")
  (lambda (unwanted items) (without-any 'remq* unwanted items eq?)))

(export remv* (SCHEME)
  "The second list without the items that are eqv? to one in the first."
  (example "(remv* '(1) '(1 2 1))" "'(2)")
  (lambda (unwanted items) (without-any 'remv* unwanted items eqv?)))

(define (without-any name unwanted items same?)
  (%check-list name unwanted)
  (%check-list name items)
  (%check-function name same? 2)
  (%filter (lambda (item) (not (%find-tail name (lambda (other) (same? other item)) unwanted)))
           items))
