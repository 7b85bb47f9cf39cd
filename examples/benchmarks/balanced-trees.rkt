#lang htdp/isl
;; An AVL tree, with insertion and removal.
(define-struct tree (key height left right))

(define (height t) (if (empty? t) 0 (tree-height t)))
(define (node key left right) (make-tree key (add1 (max (height left) (height right))) left right))
(define (lean t) (- (height (tree-left t)) (height (tree-right t))))

(define (turn-right t)
  (local [(define l (tree-left t))]
    (node (tree-key l) (tree-left l) (node (tree-key t) (tree-right l) (tree-right t)))))

(define (turn-left t)
  (local [(define r (tree-right t))]
    (node (tree-key r) (node (tree-key t) (tree-left t) (tree-left r)) (tree-right r))))

(define (balance t)
  (cond [(> (lean t) 1)
         (turn-right (if (< (lean (tree-left t)) 0) (node (tree-key t) (turn-left (tree-left t)) (tree-right t)) t))]
        [(< (lean t) -1)
         (turn-left (if (> (lean (tree-right t)) 0) (node (tree-key t) (tree-left t) (turn-right (tree-right t))) t))]
        [else t]))

(define (insert key t)
  (cond [(empty? t) (node key '() '())]
        [(< key (tree-key t)) (balance (node (tree-key t) (insert key (tree-left t)) (tree-right t)))]
        [(> key (tree-key t)) (balance (node (tree-key t) (tree-left t) (insert key (tree-right t))))]
        [else t]))

(define (least t) (if (empty? (tree-left t)) (tree-key t) (least (tree-left t))))

(define (delete key t)
  (cond [(empty? t) t]
        [(< key (tree-key t)) (balance (node (tree-key t) (delete key (tree-left t)) (tree-right t)))]
        [(> key (tree-key t)) (balance (node (tree-key t) (tree-left t) (delete key (tree-right t))))]
        [(empty? (tree-right t)) (tree-left t)]
        [else (local [(define next (least (tree-right t)))]
                (balance (node next (tree-left t) (delete next (tree-right t)))))]))

(define (size t) (if (empty? t) 0 (+ 1 (size (tree-left t)) (size (tree-right t)))))

(define (shuffle n t)
  (if (zero? n) t (shuffle (sub1 n) (delete (modulo (* n 7) 20011) (insert (modulo (* n n) 20011) t)))))

(size (shuffle 1000000 '()))
