#lang htdp/isl+
;; Matrices as lists of rows, with `map` over several lists and `apply`.
(define (transpose m) (apply map list m))
(define (dot u v) (apply + (map * u v)))

(define (multiply a b)
  (local [(define columns (transpose b))]
    (map (lambda (row) (map (lambda (column) (modulo (dot row column) 10007)) columns)) a)))

(define (power m n)
  (cond [(= n 1) m]
        [(even? n) (power (multiply m m) (quotient n 2))]
        [else (multiply m (power m (sub1 n)))]))

(define (without l i)
  (if (zero? i) (rest l) (cons (first l) (without (rest l) (sub1 i)))))

(define (determinant m)
  (if (= (length m) 1)
      (first (first m))
      (foldl + 0 (build-list (length m)
                             (lambda (i)
                               (* (expt -1 i)
                                  (list-ref (first m) i)
                                  (determinant (map (lambda (row) (without row i)) (rest m)))))))))

(define (grid n) (build-list n (lambda (i) (build-list n (lambda (j) (modulo (+ (* i i j) (* 3 j j) i) 11))))))

(foldl + 0 (map (lambda (row) (apply max row)) (power (grid 100) 100000)))
(determinant (grid 10))
