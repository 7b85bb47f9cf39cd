#lang htdp/isl+
;; A ray tracer for spheres, with shadows and reflections.
(define-struct vec (x y z))
(define-struct sphere (center radius shine))
(define-struct hit (distance sphere))

(define (v+ a b) (make-vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))
(define (v* k a) (make-vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))
(define (v- a b) (v+ a (v* -1 b)))
(define (dot a b) (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))
(define (unit a) (v* (/ 1 (sqrt (dot a a))) a))

(define scene
  (cons (make-sphere (make-vec 0 -1002 0) 1000 0.2)
        (build-list 8 (lambda (i) (make-sphere (make-vec (* 4 (cos (add1 i))) -1 (+ 12 (* 4 (sin (add1 i))))) 1 0.5)))))

(define light (unit (make-vec 1 3 -2)))

(define (nearest origin direction)
  (foldl (lambda (s best)
           (local [(define offset (v- (sphere-center s) origin))
                   (define along (dot offset direction))
                   (define spare (+ (sqr along) (- (sqr (sphere-radius s)) (dot offset offset))))
                   (define distance (if (negative? spare) 0 (- along (sqrt spare))))]
             (if (and (> distance 0.001) (or (false? best) (< distance (hit-distance best))))
                 (make-hit distance s)
                 best)))
         #false
         scene))

(define (trace origin direction bounces)
  (local [(define h (nearest origin direction))]
    (if (or (false? h) (zero? bounces))
        0.1
        (local [(define point (v+ origin (v* (hit-distance h) direction)))
                (define normal (unit (v- point (sphere-center (hit-sphere h)))))
                (define lit (if (hit? (nearest point light)) 0 (max 0 (dot normal light))))
                (define onward (v- direction (v* (* 2 (dot direction normal)) normal)))]
          (+ lit (* (sphere-shine (hit-sphere h)) (trace point onward (sub1 bounces))))))))

(define (pixel x y)
  (inexact->exact (round (* 100 (trace (make-vec 0 0 0) (unit (make-vec (- x 200) (- 200 y) 400)) 4)))))

(foldl + 0 (build-list 400 (lambda (y) (foldl + 0 (build-list 400 (lambda (x) (pixel x y)))))))
