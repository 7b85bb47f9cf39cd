#lang htdp/isl+

(define (sum numbers) (foldr + 0 (map abs numbers)))
(define (mirror items) (reverse items))
