;; The list abstractions of the teaching levels.
;;
;; Each is a small wrapper that checks its arguments, around a local loop that only calls the
;; function it was given. The optimiser inlines the wrapper and fits the loop to that function.
;; Several lists at once are the rare case, and go to the general functions in lists.rkt.

(export map (FROM_ISL)
  "A list of a function's results for each item of a list, or of several lists side by side."
  (example "(map add1 (list 1 2))" "(list 2 3)")
  (example "(map + (list 1 2) (list 10 20))" "(list 11 22)")
  (case-lambda
    [(function items)
     (unless (%accepts? function 1) (%fail-function 'map 1 function))
     (unless (%finite-list? items) (%fail-list 'map 2 items))
     (%map function items)]
    [(function items others)
     (check-traversal 'map function 0 (list items others))
     (%map-two function items others)]
    [(function . lists)
     (check-traversal 'map function 0 lists)
     (%map-rows function lists)]))

(export foldl (FROM_ISL)
  "Combines each item, from first to last, with the result so far, which starts as the base."
  (example "(foldl cons '() (list 1 2))" "(list 2 1)")
  (case-lambda
    [(function base items)
     (unless (%accepts? function 2) (%fail-function 'foldl 2 function))
     (unless (%finite-list? items) (%fail-list 'foldl 3 items))
     (%foldl function base items)]
    [(function base . lists)
     (check-traversal 'foldl function 1 lists)
     (%foldl-rows function base lists)]))

(export foldr (FROM_ISL)
  "Combines each item, from last to first, with the result so far, which starts as the base."
  (example "(foldr cons '() (list 1 2))" "(list 1 2)")
  (case-lambda
    [(function base items)
     (unless (%accepts? function 2) (%fail-function 'foldr 2 function))
     (unless (%finite-list? items) (%fail-list 'foldr 3 items))
     (%foldr function base items)]
    [(function base . lists)
     (check-traversal 'foldr function 1 lists)
     (%foldr-rows function base lists)]))

;; `bases` counts the arguments between the function and the lists.
(define (check-traversal name function bases lists)
  (when (null? lists) (%fail name "expects (at least) one list argument, given none"))
  (let ([count (+ bases (length lists))])
    (unless (%accepts? function count) (%fail-function name count function)))
  (let loop ([lists lists] [position (+ bases 2)])
    (when (pair? lists)
      (unless (%finite-list? (car lists)) (%fail-list name position (car lists)))
      (loop (cdr lists) (+ position 1)))))

(export filter (FROM_ISL)
  "The items of a list for which a test holds."
  (example "(filter odd? (list 1 2 3))" "(list 1 3)")
  (case-lambda
    [(test items)
     (check-test 'filter test items)
     (let loop ([items items])
       (cond [(null? items) '()]
             [(%answer 'filter test (test (car items))) (cons (car items) (loop (cdr items)))]
             [else (loop (cdr items))]))]
    [(test . lists) (%fail 'filter "expected only 2 arguments, found ~a" (+ (length lists) 1))]))

(export andmap (FROM_ISL)
  "Whether a test holds for every item of a list, or of several lists side by side."
  (example "(andmap odd? (list 1 3))" "#true")
  (case-lambda
    [(test items)
     (check-test 'andmap test items)
     (let loop ([items items])
       (or (null? items) (and (%answer 'andmap test (test (car items))) (loop (cdr items)))))]
    [(test . lists) (%andmap-rows (checked-test 'andmap test lists) lists)]))

(export ormap (FROM_ISL)
  "Whether a test holds for some item of a list, or of several lists side by side."
  (example "(ormap even? (list 1 3))" "#false")
  (case-lambda
    [(test items)
     (check-test 'ormap test items)
     (let loop ([items items])
       (and (pair? items) (or (%answer 'ormap test (test (car items))) (loop (cdr items)))))]
    [(test . lists) (%ormap-rows (checked-test 'ormap test lists) lists)]))

;; What `test` returned, which must be a boolean.
(define (%answer name test answer)
  (if (boolean? answer) answer (%fail-answer name test answer)))

(define (check-test name test items)
  (unless (%accepts? test 1)
    (%fail name "first argument must be a function that accepts one argument, given ~e" test))
  (unless (%finite-list? items)
    (%fail name "expected a list for the 2nd argument, given ~e" items)))

;; Checks a test of several lists, and returns one whose answers are checked too.
(define (checked-test name test lists)
  (define count (length lists))
  (cond [(= count 1) (check-test name test (car lists))]
        [(not (%accepts? test count))
         (%fail name "first argument must be a function that accepts ~a arguments, given ~e"
                count test)]
        [(= count 0) (%fail name "expects at least 2 arguments, but found only 1")])
  (let loop ([lists lists] [position 2])
    (when (pair? lists)
      (unless (%finite-list? (car lists))
        (%fail name "expected a list for the ~a argument, given ~e"
               (%ordinal position) (car lists)))
      (loop (cdr lists) (+ position 1))))
  (lambda row (%answer name test (%apply test row))))

(export build-list (FROM_ISL SCHEME)
  "A list of a function's results for 0, 1 and so on, up to but not including a number."
  (example "(build-list 3 sqr)" "(list 0 1 4)")
  (lambda (count function)
    (%check-builder 'build-list count function)
    (%build-list count function)))

(define (%build-list count function)
  (let loop ([index 0])
    (if (< index count) (cons (function index) (loop (+ index 1))) '())))

(define (%check-builder name count function)
  (%check-natural name count)
  (%check-function name function 1))

(export build-string (FROM_ISL)
  "A string of a function's results for 0, 1 and so on, up to but not including a number."
  (example "(build-string 3 (compose integer->char add1))" "\"\\u0001\\u0002\\u0003\"")
  (lambda (count function)
    (unless (%accepts? function 1)
      (%fail 'build-string
             "second argument must be a function that accepts one argument, given ~e" function))
    (unless (and (integer? count) (>= count 0))
      (%fail 'build-string "first argument must be a natural number, given ~e" count))
    (%check-natural 'build-string count)
    (list->string
     (let loop ([index 0])
       (if (< index count)
           (cons (character-from function index (function index)) (loop (+ index 1)))
           '())))))

(define (character-from function index result)
  (if (char? result)
      result
      (%fail 'build-string
             "the second argument must be a function that produces a character, ~
              given ~e, which produced ~e when given ~e"
             function result index)))

(export build-string (SCHEME)
  "A string of a function's results for 0, 1 and so on, up to but not including a number."
  (example "(build-string 2 (lambda (i) #\\a))" "\"aa\"")
  (lambda (count function)
    (%check-builder 'build-string count function)
    (list->string (%build-list count function))))

(export argmax (FROM_ISL RACKET_LIST)
  "The first item of a list for which a function gives the greatest number."
  (example "(argmax abs (list 2 -3 3))" "-3")
  (lambda (score items) (best 'argmax > score items)))

(export argmin (FROM_ISL RACKET_LIST)
  "The first item of a list for which a function gives the least number."
  (example "(argmin abs (list -2 3 2))" "-2")
  (lambda (score items) (best 'argmin < score items)))

(define (best name better? score items)
  (%check-function name score 1)
  (unless (and (pair? items) (%finite-list? items))
    (%fail name "expects a non-empty list, given ~e" items))
  (let loop ([winner (car items)]
             [record (real-score name (score (car items)))]
             [items (cdr items)])
    (if (null? items)
        winner
        (let ([points (real-score name (score (car items)))])
          (if (better? points record)
              (loop (car items) points (cdr items))
              (loop winner record (cdr items)))))))

(define (real-score name points)
  (if (real? points)
      points
      (%fail name "expects a function that produces real numbers, but it produced ~e" points)))

(export memf (FROM_ISL SCHEME)
  "The part of a list that begins with the first item for which a test holds, or #false."
  (example "(memf even? (list 1 2 3))" "(list 2 3)")
  (lambda (test items)
    (%check-function 'memf test 1)
    (%find-tail 'memf test items)))
