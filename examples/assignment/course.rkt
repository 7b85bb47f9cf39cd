#lang racket
;; A course's helper file. Students require it and do not change it.

(require rackunit
         (for-syntax racket/syntax syntax/parse))

(provide provide examples define-enumeration)

;; (examples function [argument ... => result] ...)
;; Tests the function after the file's last definition, so its examples can come first.
(define-syntax (examples stx)
  (syntax-parse stx
    #:datum-literals (=>)
    [(_ function:id (~and row [argument:expr ... => result:expr]) ...+)
     (for ([row (syntax->list #'(row ...))]
           [operands (syntax->list #'(((function argument ...) result) ...))])
       (syntax-local-lift-module-end-declaration
        (quasisyntax/loc row (check-equal? #,@operands))))
     #'(void)]))

;; (define-enumeration name "choice" ...)
;; Defines name?, which recognises the choices.
(define-syntax (define-enumeration stx)
  (syntax-parse stx
    [(_ name:id choice:str ...+)
     #:with predicate (format-id #'name "~a?" #'name)
     #'(define (predicate value)
         (and (member value '(choice ...)) #t))]))
