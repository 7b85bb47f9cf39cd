#lang htdp/isl+
;; Regular expressions as data, matched by taking derivatives.
(define-struct either (left right))
(define-struct then (left right))
(define-struct many (inner))

(define (or-else a b)
  (cond [(eq? a 'never) b] [(eq? b 'never) a] [(eq? a b) a] [else (make-either a b)]))

(define (followed a b)
  (cond [(or (eq? a 'never) (eq? b 'never)) 'never] [(eq? a 'nothing) b] [else (make-then a b)]))

(define (optional? p)
  (cond [(symbol? p) (symbol=? p 'nothing)]
        [(char? p) #false]
        [(either? p) (or (optional? (either-left p)) (optional? (either-right p)))]
        [(then? p) (and (optional? (then-left p)) (optional? (then-right p)))]
        [(many? p) #true]))

(define (after c p)
  (cond [(symbol? p) 'never]
        [(char? p) (if (char=? c p) 'nothing 'never)]
        [(either? p) (or-else (after c (either-left p)) (after c (either-right p)))]
        [(many? p) (followed (after c (many-inner p)) p)]
        [(optional? (then-left p))
         (or-else (followed (after c (then-left p)) (then-right p)) (after c (then-right p)))]
        [else (followed (after c (then-left p)) (then-right p))]))

(define (matches? p text) (optional? (foldl after p (string->list text))))

(define (one-of text) (foldr or-else 'never (string->list text)))
(define (literal text) (foldr followed 'nothing (string->list text)))

(define digits (make-many (one-of "0123456789")))
(define lucky (followed digits (followed (or-else (literal "77") (literal "123")) digits)))

(length (filter (lambda (n) (matches? lucky (number->string (* n 1234567)))) (build-list 300000 add1)))
