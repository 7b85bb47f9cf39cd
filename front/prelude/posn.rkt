;; Positions, the one structure type that every teaching level has.

(define-struct posn (x y))

(export posn (TEACHING POSN)
  "The name of the structure type, for use in patterns."
  (example "(make-posn 3 4)" "(make-posn 3 4)")
  posn)

(export make-posn (TEACHING POSN)
  "Makes a position from two coordinates, which may be any values."
  (example "(make-posn 3 4)" "(make-posn 3 4)")
  make-posn)

(export posn? (TEACHING POSN)
  "Whether the value is a position."
  (example "(posn? (make-posn 3 4))" "#true")
  posn?)

(export posn-x (TEACHING POSN)
  "The first coordinate of a position."
  (example "(posn-x (make-posn 3 4))" "3")
  posn-x)

(export posn-y (TEACHING POSN)
  "The second coordinate of a position."
  (example "(posn-y (make-posn 3 4))" "4")
  posn-y)

(export set-posn-x! (ASL POSN)
  "Changes the first coordinate of a position."
  (example "(let ([p (make-posn 3 4)]) (begin (set-posn-x! p 5) p))" "(make-posn 5 4)")
  set-posn-x!)

(export set-posn-y! (ASL POSN)
  "Changes the second coordinate of a position."
  (example "(let ([p (make-posn 3 4)]) (begin (set-posn-y! p 5) p))" "(make-posn 3 5)")
  set-posn-y!)

(export Posn (FROM_ISL_PLUS POSN)
  "The signature of positions."
  (example "(: p Posn) (define p (make-posn 3 4)) p" "(make-posn 3 4)")
  (%named-signature "Posn" (%test-signature #f #f posn?)))

(export PosnOf (FROM_ISL_PLUS POSN)
  "The signature of positions, given those of the two coordinates."
  (example "(: p (PosnOf Natural Real)) (define p (make-posn 3 -4)) p" "(make-posn 3 -4)")
  (lambda (x y)
    (%seldom)
    (%mutable-record-signature posn? make-posn
                               (list (%field-signature "the x of" posn-x x)
                                     (%field-signature "the y of" posn-y y)))))
