#lang htdp/isl+
;; An interpreter for S-expressions that first turns the program into closures.
(define (position name names)
  (if (eq? name (first names)) 0 (add1 (position name (rest names)))))

(define operators (list (list '+ +) (list '- -) (list '* *) (list '< <) (list '= =)))

(define (translate x names)
  (cond [(number? x) (lambda (env) x)]
        [(symbol? x) (local [(define i (position x names))] (lambda (env) (list-ref env i)))]
        [(eq? (first x) 'if)
         (local [(define parts (map (lambda (part) (translate part names)) (rest x)))
                 (define test (first parts))
                 (define yes (second parts))
                 (define no (third parts))]
           (lambda (env) (if (test env) (yes env) (no env))))]
        [(eq? (first x) 'lambda)
         (local [(define body (translate (third x) (append (second x) names)))]
           (lambda (env) (lambda (arguments) (body (append arguments env)))))]
        [(cons? (assq (first x) operators))
         (local [(define operator (second (assq (first x) operators)))
                 (define left (translate (second x) names))
                 (define right (translate (third x) names))]
           (lambda (env) (operator (left env) (right env))))]
        [else
         (local [(define callee (translate (first x) names))
                 (define operands (map (lambda (part) (translate part names)) (rest x)))]
           (lambda (env) ((callee env) (map (lambda (operand) (operand env)) operands))))]))

(define tak
  '(lambda (self x y z)
     (if (< y x)
         (self self (self self (- x 1) y z) (self self (- y 1) z x) (self self (- z 1) x y))
         z)))

((translate (list tak tak 27 18 9) '()) '())
