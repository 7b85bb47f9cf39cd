#lang htdp/isl+
;; A simulation whose numbers begin exact and become inexact, so that each field holds both kinds.
(define-struct particle (position velocity))

(define (plus a b) (make-posn (+ (posn-x a) (posn-x b)) (+ (posn-y a) (posn-y b))))
(define (minus a b) (make-posn (- (posn-x a) (posn-x b)) (- (posn-y a) (posn-y b))))
(define (scale k a) (make-posn (* k (posn-x a)) (* k (posn-y a))))
(define (size a) (sqrt (+ (sqr (posn-x a)) (sqr (posn-y a)))))

(define (pull p other)
  (local [(define gap (minus (particle-position other) (particle-position p)))
          (define distance (max 5 (size gap)))]
    (scale (/ #i20 (expt distance 3)) gap)))

(define (move p all)
  (local [(define force (foldl (lambda (other sum) (plus (pull p other) sum)) (make-posn 0 0) all))
          (define velocity (plus (scale 0.99 (particle-velocity p)) force))]
    (make-particle (plus (particle-position p) velocity) velocity)))

(define (simulate all steps)
  (if (zero? steps) all (simulate (map (lambda (p) (move p all)) all) (sub1 steps))))

(define ring
  (build-list 40 (lambda (i) (make-particle (make-posn (* 100 (cos (add1 i))) (* 3 i)) (make-posn 0 0)))))

(length (filter (lambda (p) (< (size (particle-position p)) 1000)) (simulate ring 4000)))
