#lang htdp/isl+

(define (sum numbers) (if (empty? numbers) 0 (foldr + 0 (rest (reverse numbers)))))
(define (mirror items) (reverse items))
