#lang htdp/isl+
;; Conway's Game of Life, on a list of the living cells.
(define offsets
  (list (make-posn -1 -1) (make-posn 0 -1) (make-posn 1 -1) (make-posn -1 0)
        (make-posn 1 0) (make-posn -1 1) (make-posn 0 1) (make-posn 1 1)))

(define (neighbours cell)
  (map (lambda (d) (make-posn (+ (posn-x cell) (posn-x d)) (+ (posn-y cell) (posn-y d)))) offsets))

(define (crowd cell world) (length (filter (lambda (n) (member? n world)) (neighbours cell))))

(define (distinct cells)
  (foldr (lambda (cell kept) (if (member? cell kept) kept (cons cell kept))) '() cells))

(define (lives? cell world)
  (local [(define count (crowd cell world))]
    (or (= count 3) (and (= count 2) (member? cell world)))))

(define (tick world)
  (filter (lambda (cell) (lives? cell world)) (distinct (apply append (map neighbours world)))))

(define (after n world) (if (zero? n) world (after (sub1 n) (tick world))))

(length (after 200 (list (make-posn 1 0) (make-posn 2 0) (make-posn 0 1) (make-posn 1 1) (make-posn 1 2))))
