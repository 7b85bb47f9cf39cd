#lang htdp/isl+
;; Continuation-passing style: every call is a tail call, and the pending work is a chain of closures.
(define (fib/k n k)
  (if (< n 2)
      (k n)
      (fib/k (- n 1) (lambda (a) (fib/k (- n 2) (lambda (b) (k (+ a b))))))))

(define (map/k f l k)
  (if (empty? l)
      (k '())
      (f (first l) (lambda (x) (map/k f (rest l) (lambda (xs) (k (cons x xs))))))))

(define (product/k l k abort)
  (cond [(empty? l) (k 1)]
        [(zero? (first l)) (abort 0)]
        [else (product/k (rest l) (lambda (p) (k (modulo (* p (first l)) 1000003))) abort)]))

(define numbers (build-list 5000 add1))

(define (round-of i)
  (map/k (lambda (x k) (k (+ x i))) numbers (lambda (l) (product/k l identity identity))))

(fib/k 35 identity)
(foldl + 0 (build-list 2000 round-of))
