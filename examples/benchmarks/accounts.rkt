#lang htdp/asl
;; Objects as closures that dispatch on a message and keep their state in assigned variables.
(define (make-account opening)
  (local [(define balance opening)
          (define history 0)
          (define (deposit amount)
            (begin (set! balance (+ balance amount)) (set! history (add1 history)) balance))
          (define (withdraw amount)
            (if (> amount balance) #false (deposit (- amount))))]
    (lambda (message)
      (cond [(symbol=? message 'balance) balance]
            [(symbol=? message 'deposit) deposit]
            [(symbol=? message 'withdraw) withdraw]
            [(symbol=? message 'history) history]
            [else (error 'account "unknown message")]))))

(define (with-fee account fee)
  (lambda (message)
    (if (symbol=? message 'withdraw)
        (lambda (amount) ((account 'withdraw) (+ amount fee)))
        (account message))))

(define accounts
  (build-vector 100 (lambda (i) (if (even? i) (make-account 1000) (with-fee (make-account 100000) 1)))))

(define (transfer from to amount)
  (when (number? ((from 'withdraw) amount))
    ((to 'deposit) (add1 amount))))

(define (trade n seed)
  (unless (zero? n)
    (begin (transfer (vector-ref accounts (modulo seed 100))
                     (vector-ref accounts (modulo (quotient seed 100) 100))
                     (modulo seed 37))
           (trade (sub1 n) (modulo (* seed 75) 65537)))))

(define (total message) (foldl + 0 (map (lambda (a) (a message)) (vector->list accounts))))

(begin (trade 15000000 1) (total 'balance))
(total 'history)
