#lang htdp/asl
;; A machine with a stack, registers and a program counter, all assigned in place.
(define program
  (vector '(push 0) '(store 1)
          '(load 0) '(jump-if-zero 17)
          '(load 1) '(load 0) '(copy) '(multiply) '(add) '(push 1000003) '(remainder) '(store 1)
          '(load 0) '(push -1) '(add) '(store 0) '(jump 2)
          '(load 1) '(halt)))

(define registers (make-vector 2 0))
(define stack '())
(define counter 0)

(define (push! value) (set! stack (cons value stack)))
(define (pop!) (let ([top (first stack)]) (begin (set! stack (rest stack)) top)))
(define (binary! operate) (let* ([b (pop!)] [a (pop!)]) (push! (operate a b))))

(define (execute! instruction)
  (case (first instruction)
    [(push) (push! (second instruction))]
    [(load) (push! (vector-ref registers (second instruction)))]
    [(store) (vector-set! registers (second instruction) (pop!))]
    [(copy) (push! (first stack))]
    [(add) (binary! +)]
    [(multiply) (binary! *)]
    [(remainder) (binary! remainder)]
    [(jump) (set! counter (second instruction))]
    [(jump-if-zero) (when (zero? (pop!)) (set! counter (second instruction)))]))

(define (run)
  (let ([instruction (vector-ref program counter)])
    (if (eq? (first instruction) 'halt)
        (pop!)
        (begin (set! counter (add1 counter)) (execute! instruction) (run)))))

(begin (vector-set! registers 0 6000000) (run))
