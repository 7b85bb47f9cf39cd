#lang htdp/isl+
;; A little Prolog: unification and depth-first search over quoted rules.
(define-struct variable (name depth))

(define (rename term depth)
  (cond [(cons? term) (cons (rename (first term) depth) (rename (rest term) depth))]
        [(member? term '(X Y Z H T R)) (make-variable term depth)]
        [else term]))

(define (same? a b) (and (symbol=? (variable-name a) (variable-name b)) (= (variable-depth a) (variable-depth b))))

(define (walk term bindings)
  (local [(define (find more)
            (cond [(empty? more) term]
                  [(same? term (first (first more))) (walk (second (first more)) bindings)]
                  [else (find (rest more))]))]
    (if (variable? term) (find bindings) term)))

(define (unify left right bindings)
  (if (false? bindings)
      #false
      (local [(define a (walk left bindings)) (define b (walk right bindings))]
        (cond [(and (variable? a) (variable? b) (same? a b)) bindings]
              [(variable? a) (cons (list a b) bindings)]
              [(variable? b) (cons (list b a) bindings)]
              [(and (cons? a) (cons? b)) (unify (rest a) (rest b) (unify (first a) (first b) bindings))]
              [(equal? a b) bindings]
              [else #false]))))

(define rules
  '(((pick X (pair X T) T))
    ((pick X (pair H T) (pair H R)) (pick X T R))
    ((order nil nil))
    ((order X (pair H T)) (pick H X R) (order R T))))

(define (proofs goals bindings depth)
  (if (empty? goals)
      1
      (foldl + 0 (map (lambda (rule)
                        (local [(define fresh (rename rule depth))
                                (define more (unify (first goals) (first fresh) bindings))]
                          (if (false? more) 0 (proofs (append (rest fresh) (rest goals)) more (add1 depth)))))
                      rules))))

(proofs (rename (list (list 'order (foldr (lambda (n l) (list 'pair n l)) 'nil (build-list 8 add1)) 'Y)) 0) '() 1)
