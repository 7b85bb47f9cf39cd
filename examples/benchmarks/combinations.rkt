#lang htdp/isl+
;; Generating every subset, arrangement and way to make change.
(define (subsets l)
  (if (empty? l)
      (list '())
      (local [(define others (subsets (rest l)))]
        (append others (map (lambda (s) (cons (first l) s)) others)))))

(define (insert-everywhere x l)
  (if (empty? l)
      (list (list x))
      (cons (cons x l) (map (lambda (more) (cons (first l) more)) (insert-everywhere x (rest l))))))

(define (arrangements l)
  (if (empty? l)
      (list '())
      (foldr append '() (map (lambda (a) (insert-everywhere (first l) a)) (arrangements (rest l))))))

(define (change amount coins)
  (cond [(zero? amount) (list '())]
        [(or (negative? amount) (empty? coins)) '()]
        [else (append (map (lambda (way) (cons (first coins) way)) (change (- amount (first coins)) coins))
                      (change amount (rest coins)))]))

(define (sum l) (foldr + 0 l))

(define (puzzle n)
  (+ (length (filter (lambda (s) (= (sum s) (+ 40 n))) (subsets (build-list 16 add1))))
     (length (filter (lambda (a) (< (first a) (second a) (third a))) (arrangements (build-list 8 add1))))
     (length (change (+ 150 n) '(50 25 10 5 1)))))

(sum (build-list 40 puzzle))
