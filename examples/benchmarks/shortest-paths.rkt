#lang htdp/asl
;; Dijkstra's algorithm on a map of towns, with a binary heap in a vector.
(define-struct road (to miles))
(define-struct trip (town miles))

(define towns 20000)

(define (roads-from town)
  (build-list 5 (lambda (k) (make-road (modulo (+ (* town (+ k 2)) k 1) towns) (sqrt (+ 1 (modulo (* town k) 50)))))))

(define roads (build-vector towns roads-from))

(define (distances start)
  (local [(define best (make-vector towns #false))
          (define heap (make-vector (* 5 towns) #false))
          (define count 0)
          (define (shorter? i j) (< (trip-miles (vector-ref heap i)) (trip-miles (vector-ref heap j))))
          (define (swap! i j)
            (let ([kept (vector-ref heap i)])
              (begin (vector-set! heap i (vector-ref heap j)) (vector-set! heap j kept))))
          (define (rise! i)
            (let ([parent (quotient (sub1 i) 2)])
              (when (and (> i 0) (shorter? i parent)) (begin (swap! i parent) (rise! parent)))))
          (define (sink! i)
            (let* ([left (+ i i 1)]
                   [child (if (and (< (add1 left) count) (shorter? (add1 left) left)) (add1 left) left)])
              (when (and (< child count) (shorter? child i)) (begin (swap! i child) (sink! child)))))
          (define (add! t) (begin (vector-set! heap count t) (set! count (add1 count)) (rise! (sub1 count))))
          (define (take!) (begin (set! count (sub1 count)) (swap! 0 count) (sink! 0) (vector-ref heap count)))
          (define (explore)
            (unless (zero? count)
              (let ([t (take!)])
                (begin
                  (when (false? (vector-ref best (trip-town t)))
                    (begin
                      (vector-set! best (trip-town t) (trip-miles t))
                      (for-each (lambda (r) (add! (make-trip (road-to r) (+ (trip-miles t) (road-miles r)))))
                                (vector-ref roads (trip-town t)))))
                  (explore)))))]
    (begin (add! (make-trip start 0)) (explore) (filter number? (vector->list best)))))

(foldl + 0 (build-list 80 (lambda (start) (inexact->exact (floor (foldl max 0 (distances start)))))))
