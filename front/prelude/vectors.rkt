;; Vector functions that call a function.

(export build-vector (ASL SCHEME)
  "A vector of a function's results for 0, 1 and so on, up to but not including a number."
  (example "(build-vector 3 sqr)" "(vector 0 1 4)")
  (lambda (count function)
    (%check-builder 'build-vector count function)
    ;; A number here would make the optimiser expect such numbers among the elements.
    (let ([elements (make-vector count #f)])
      (let loop ([index 0])
        (when (< index count)
          (vector-set! elements index (function index))
          (loop (+ index 1))))
      elements)))

(export vector-map (RACKET)
  "A vector of a function's results for each element of a vector, or of several side by side."
  (example "(vector-map add1 #(1 2))" "'#(2 3)")
  (case-lambda
    [(function elements)
     (build-vector (vector-length elements)
                   (lambda (index) (function (vector-ref elements index))))]
    [(function elements . more)
     (list->vector (%map-rows function (%map vector->list (cons elements more))))]))

(export vector-filter (RACKET)
  "A vector of the elements for which a test holds."
  (example "(vector-filter odd? #(1 2 3))" "'#(1 3)")
  (lambda (test elements) (list->vector (filter test (vector->list elements)))))

(export vector-count (RACKET)
  "The number of elements for which a test holds."
  (example "(vector-count odd? #(1 2 3))" "2")
  (lambda (test elements . more) (apply count test (%map vector->list (cons elements more)))))

(export vector-member (RACKET)
  "The position of the first element that is equal? to a value, or #f."
  (example "(vector-member 'b #(a b))" "1")
  (lambda (element elements)
    (%check-vector 'vector-member elements)
    (let search ([index 0])
      (and (< index (vector-length elements))
           (if (equal? element (vector-ref elements index)) index (search (+ index 1)))))))

(export vector-empty? (RACKET)
  "Whether a vector has no elements."
  (example "(vector-empty? #())" "#t")
  (lambda (elements) (= (vector-length elements) 0)))

(export vector-take (RACKET)
  "A new vector of the first so many elements."
  (example "(vector-take #(a b c) 2)" "'#(a b)")
  (lambda (elements count)
    (%elements-besides 'vector-take elements count)
    (vector-copy elements 0 count)))

(export vector-drop (RACKET)
  "A new vector of all but the first so many elements."
  (example "(vector-drop #(a b c) 2)" "'#(c)")
  (lambda (elements count)
    (%elements-besides 'vector-drop elements count)
    (vector-copy elements count)))
