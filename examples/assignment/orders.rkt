#lang htdp/isl+
;; An assignment that uses the course's helper file. Try: htdpc test examples/assignment/orders.rkt

(require rackunit)
(require "course.rkt")

(provide price total largest)

;; A Size is one of these strings.
(define-enumeration size "small" "medium" "large")

(check-true (size? "small"))
(check-false (size? "huge"))

;; An Order is (make-order Size Natural), a number of cups of one size.
(define-struct order [size cups])

(define BREAKFAST (list (make-order "small" 2) (make-order "large" 1)))

;; Size -> Natural
;; The price of one cup, in cents.
(examples price
  ["small" => 250]
  ["medium" => 300]
  ["large" => 375])

(define (price size)
  (cond [(string=? size "small") 250]
        [(string=? size "medium") 300]
        [(string=? size "large") 375]))

;; Order -> Natural
(define (cost order)
  (* (order-cups order) (price (order-size order))))

;; [List-of Order] -> Natural
;; The price of all the orders, in cents.
(examples total
  ['() => 0]
  [BREAKFAST => 875])

(define (total orders)
  (foldr + 0 (map cost orders)))

;; [Non-empty-list-of Order] -> Order
;; The first of the orders that cost the most.
(examples largest
  [BREAKFAST => (make-order "small" 2)])

(define (largest orders)
  (argmax cost orders))
