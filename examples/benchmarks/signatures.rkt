#lang htdp/isl+
;; A signature on every function, over recursive data, lists, a predicate and functions.
(define-struct node (key left right))
(define Tree (signature (mixed False (NodeOf Natural Tree Tree))))

(: insert (Natural Tree -> Tree))
(define (insert key t)
  (cond [(false? t) (make-node key #false #false)]
        [(< key (node-key t)) (make-node (node-key t) (insert key (node-left t)) (node-right t))]
        [else (make-node (node-key t) (node-left t) (insert key (node-right t)))]))

(: flatten (Tree (ListOf Natural) -> (ListOf Natural)))
(define (flatten t after)
  (if (false? t) after (flatten (node-left t) (cons (node-key t) (flatten (node-right t) after)))))

(: keep ((Natural -> Boolean) (ListOf Natural) -> (ListOf Natural)))
(define (keep wanted? l)
  (cond [(empty? l) '()]
        [(wanted? (first l)) (cons (first l) (keep wanted? (rest l)))]
        [else (keep wanted? (rest l))]))

(: numbers (Natural Natural -> (ListOf Natural)))
(define (numbers count seed)
  (if (zero? count) '() (cons seed (numbers (sub1 count) (modulo (+ (* seed 1103) 12345) 1000003)))))

(: checksum ((ListOf Natural) -> Natural))
(define (checksum l) (foldl (lambda (n total) (modulo (+ n (* 31 total)) 1000003)) 0 l))

(: trial ((combined Natural (predicate positive?)) -> Natural))
(define (trial seed)
  (checksum (keep (lambda (n) (even? (+ n seed))) (flatten (foldl insert #false (numbers 2000 seed)) '()))))

(foldl + 0 (build-list 1000 (lambda (i) (trial (add1 i)))))
