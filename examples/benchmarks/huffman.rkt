#lang htdp/isl+
;; Huffman coding, with a leftist heap for the queue.
(define-struct leaf (symbol weight))
(define-struct branch (left right weight))
(define-struct heap (rank item left right))

(define (weight t) (if (leaf? t) (leaf-weight t) (branch-weight t)))
(define (rank h) (if (heap? h) (heap-rank h) 0))
(define (join item a b)
  (if (< (rank a) (rank b)) (make-heap (add1 (rank a)) item b a) (make-heap (add1 (rank b)) item a b)))
(define (meld a b)
  (cond [(false? a) b]
        [(false? b) a]
        [(<= (weight (heap-item a)) (weight (heap-item b)))
         (join (heap-item a) (heap-left a) (meld (heap-right a) b))]
        [else (join (heap-item b) (heap-left b) (meld a (heap-right b)))]))
(define (push item h) (meld (make-heap 1 item #false #false) h))
(define (pop h) (meld (heap-left h) (heap-right h)))

(define (grow h)
  (local [(define others (pop h))]
    (if (false? others)
        (heap-item h)
        (grow (push (make-branch (heap-item h) (heap-item others) (+ (weight (heap-item h)) (weight (heap-item others))))
                    (pop others))))))

(define (codes t path)
  (if (leaf? t)
      (list (reverse path))
      (append (codes (branch-left t) (cons 0 path)) (codes (branch-right t) (cons 1 path)))))

(define (decode bits t root)
  (cond [(leaf? t) (cons (leaf-symbol t) (if (empty? bits) '() (decode bits root root)))]
        [(zero? (first bits)) (decode (rest bits) (branch-left t) root)]
        [else (decode (rest bits) (branch-right t) root)]))

(define (trial k)
  (local [(define tree (grow (foldl push #false (build-list 5000 (lambda (i) (make-leaf i (add1 (modulo (* i i k) 997))))))))
          (define message (foldr append '() (codes tree '())))]
    (+ (length message) (first (decode message tree tree)))))

(foldl + 0 (build-list 150 trial))
