#lang htdp/isl+
;; Tic-tac-toe, searched to the end, on a list of strings.
(define lines '((0 1 2) (3 4 5) (6 7 8) (0 3 6) (1 4 7) (2 5 8) (0 4 8) (2 4 6)))

(define (wins? board player)
  (ormap (lambda (line) (andmap (lambda (i) (string=? (list-ref board i) player)) line)) lines))

(define (opponent player) (if (string=? player "X") "O" "X"))

(define (place board i player)
  (if (zero? i) (cons player (rest board)) (cons (first board) (place (rest board) (sub1 i) player))))

(define (moves board player)
  (map (lambda (i) (place board i player))
       (filter (lambda (i) (string=? (list-ref board i) " ")) (build-list 9 identity))))

(define (score board player)
  (cond [(wins? board (opponent player)) -1]
        [(not (member? " " board)) 0]
        [else (apply max (map (lambda (next) (- (score next (opponent player)))) (moves board player)))]))

(define blank (build-list 9 (lambda (i) " ")))

(foldl + 0 (map (lambda (player) (score blank player)) '("X" "O" "X")))
