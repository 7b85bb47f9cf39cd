#lang htdp/isl+

(define (sum numbers) (foldr + 0 numbers))
(define (mirror items) (reverse items))
