#lang htdp/asl
;; Infinite streams made of thunks.
(define-struct stream (head later))

(define (tail s) ((stream-later s)))
(define (from n) (make-stream n (lambda () (from (add1 n)))))
(define (smap f s) (make-stream (f (stream-head s)) (lambda () (smap f (tail s)))))
(define (keep ok? s)
  (if (ok? (stream-head s))
      (make-stream (stream-head s) (lambda () (keep ok? (tail s))))
      (keep ok? (tail s))))
(define (zip f s t)
  (make-stream (f (stream-head s) (stream-head t)) (lambda () (zip f (tail s) (tail t)))))
(define (nth s n) (if (zero? n) (stream-head s) (nth (tail s) (sub1 n))))

(define (sieve s)
  (local [(define p (stream-head s))]
    (make-stream p (lambda () (sieve (keep (lambda (n) (not (zero? (remainder n p)))) (tail s)))))))

(nth (sieve (from 2)) 4000)
(nth (zip + (smap sqr (from 1)) (keep odd? (from 1))) 8000000)
