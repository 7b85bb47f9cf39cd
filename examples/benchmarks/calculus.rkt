#lang htdp/isl+
;; Numerical methods as functions on functions.
(define (sum term a next b)
  (local [(define (add a total) (if (> a b) total (add (next a) (+ total (term a)))))]
    (add a 0)))

(define (integral f a b dx)
  (* dx (sum f (+ a (/ dx 2)) (lambda (x) (+ x dx)) b)))

(define (derivative f) (lambda (x) (/ (- (f (+ x #i0.00001)) (f x)) #i0.00001)))

(define (fixed-point f guess)
  (local [(define next (f guess))]
    (if (< (abs (- next guess)) 0.000001) next (fixed-point f next))))

(define (newton f guess)
  (fixed-point (lambda (x) (- x (/ (f x) ((derivative f) x)))) guess))

(define (polynomial coefficients)
  (lambda (x) (foldr (lambda (c higher) (+ c (* x higher))) 0 coefficients)))

(define curves
  (list (polynomial '(1 0 -2 3))
        (lambda (x) (* (sin x) (exp (- x))))
        (derivative (lambda (x) (sqrt (+ 1 (sqr x)))))))

(define (whole x) (inexact->exact (round x)))

(foldl + 0 (map (lambda (f) (whole (* 1000 (integral f 0 4 #i0.000001)))) curves))
(foldl + 0 (build-list 300000 (lambda (n) (whole (newton (lambda (x) (- (* x x x) n 1)) 10)))))
