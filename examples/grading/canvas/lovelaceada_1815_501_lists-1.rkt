#lang htdp/bsl

;; List-of-numbers -> Number
;; adds up the numbers
(check-expect (sum '()) 0)
(check-expect (sum (list 4 5)) 9)
(define (sum numbers)
  (cond
    [(empty? numbers) 0]
    [else (+ (first numbers) (sum (rest numbers)))]))

;; List -> List
;; the same items, last to first
(check-expect (mirror '()) '())
(check-expect (mirror (list 1 2 3)) (list 3 2 1))
(define (mirror items)
  (cond
    [(empty? items) '()]
    [else (add-at-end (mirror (rest items)) (first items))]))

;; List Any -> List
;; puts item after the last of items
(check-expect (add-at-end (list 1) 2) (list 1 2))
(define (add-at-end items item)
  (cond
    [(empty? items) (list item)]
    [else (cons (first items) (add-at-end (rest items) item))]))
