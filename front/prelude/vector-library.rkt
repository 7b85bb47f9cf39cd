;; The rest of `racket/vector`.

(export vector-map! (RACKET)
  "Like vector-map, but puts the results in the first vector, and returns that."
  (example "(vector-map! add1 (vector 1 2))" "'#(2 3)")
  (lambda (function elements . more)
    (unless (andmap (lambda (other) (= (vector-length other) (vector-length elements))) more)
      (%fail 'vector-map! "all vectors must have same size"))
    (do ([index 0 (+ index 1)]) ((= index (vector-length elements)) elements)
      (vector-set! elements index
                   (apply function (%map (lambda (it) (vector-ref it index)) (cons elements more)))))))

(export vector-set*! (RACKET)
  "Like vector-set!, for any number of positions, each followed by its element."
  (example "(let ([v (vector 1 2)]) (vector-set*! v 0 'a 1 'b) v)" "'#(a b)")
  (lambda (elements . changes)
    (when (odd? (length changes)) (%fail 'vector-set*! "the last position does not have an element"))
    (do ([changes changes (cddr changes)]) ((null? changes))
      (vector-set! elements (car changes) (cadr changes)))))

(export vector-filter-not (RACKET)
  "A vector of the elements for which a test does not hold."
  (example "(vector-filter-not odd? #(1 2 3))" "'#(2)")
  (lambda (test elements) (list->vector (filter-not test (vector->list elements)))))

(export vector-memq (RACKET)
  "The position of the first element that is eq? to a value, or #f."
  (example "(vector-memq 'b #(a b))" "1")
  (lambda (element elements) (index-of (vector->list elements) element eq?)))

(export vector-memv (RACKET)
  "The position of the first element that is eqv? to a value, or #f."
  (example "(vector-memv 2 #(1 2))" "1")
  (lambda (element elements) (index-of (vector->list elements) element eqv?)))

(export vector-argmin (RACKET)
  "The first element for which a function gives the least number."
  (example "(vector-argmin abs #(-2 1))" "1")
  (lambda (score elements) (argmin score (some-elements 'vector-argmin elements))))

(export vector-argmax (RACKET)
  "The first element for which a function gives the greatest number."
  (example "(vector-argmax abs #(-2 1))" "-2")
  (lambda (score elements) (argmax score (some-elements 'vector-argmax elements))))

(define (some-elements name elements)
  (if (and (vector? elements) (> (vector-length elements) 0))
      (vector->list elements)
      (%fail name "expects a non-empty vector, given ~e" elements)))

;; How many elements there are besides `count` of them.
(define (%elements-besides name elements count)
  (unless (vector? elements) (%fail name "expects a vector, given ~e" elements))
  (%check-natural name count)
  (when (> count (vector-length elements)) (%fail name "index is out of range"))
  (- (vector-length elements) count))

(export vector-take-right (RACKET)
  "A new vector of the last so many elements."
  (example "(vector-take-right #(a b c) 2)" "'#(b c)")
  (lambda (elements count)
    (vector-copy elements (%elements-besides 'vector-take-right elements count))))

(export vector-drop-right (RACKET)
  "A new vector of all but the last so many elements."
  (example "(vector-drop-right #(a b c) 2)" "'#(a)")
  (lambda (elements count)
    (vector-copy elements 0 (%elements-besides 'vector-drop-right elements count))))

(export vector-split-at (RACKET)
  "Returns both vector-take and vector-drop."
  (example "(call-with-values (lambda () (vector-split-at #(a b c) 1)) list)" "'(#(a) #(b c))")
  (lambda (elements count)
    (%elements-besides 'vector-split-at elements count)
    (values (vector-copy elements 0 count) (vector-copy elements count))))

(export vector-split-at-right (RACKET)
  "Returns both vector-drop-right and vector-take-right."
  (example "(call-with-values (lambda () (vector-split-at-right #(a b c) 1)) list)" "'(#(a b) #(c))")
  (lambda (elements count)
    (vector-split-at elements (%elements-besides 'vector-split-at-right elements count))))

(export vector-sort (RACKET)
  "A new vector of the elements, or some of them, in the order that a comparison gives."
  (example "(vector-sort #(2 3 1) <)" "'#(1 2 3)")
  (lambda (elements before? [start 0] [end (vector-length elements)]
                    #:key [key #f] #:cache-keys? [cache? #f])
    (%check-function 'vector-sort before? 2)
    (list->vector
     (sort (vector->list (vector-copy elements start end)) before? #:key key #:cache-keys? cache?))))

(export vector-sort! (RACKET)
  "Like vector-sort, but changes the vector."
  (example "(let ([v (vector 2 1)]) (vector-sort! v <) v)" "'#(1 2)")
  (lambda (elements before? [start 0] [end (vector-length elements)]
                    #:key [key #f] #:cache-keys? [cache? #f])
    (vector-copy! elements start
                  (vector-sort elements before? start end #:key key #:cache-keys? cache?))))
