#lang racket
;; Each rule of indentation, as DrRacket 8.7's own indenter lays it out.
(define (sum l)
  ; a comment on a line of its own
  (cond
    [(empty? l) 0]
    [else (+ (first l)
             (sum (rest l)))]))
(cond [a 1]
      [b
       2])
(define
  (f x)
  x)
(lambda
    (x)
  x)
(let ([a 1]
      [b 2])
  a
  b)
(local
  [(define a 1)]
  a)
(big-bang 0
  [on-tick add1]
  [to-draw render])
(f
 1 2
 3)
(f   1
     2 3
     4
     )
(
 f 1
   2)
(... (first l)
     (rest l))
(f ...
 a)
(f ... a
   b)
(f ... (a
        b)
 c)
(#:key 1
 #:other 2)
(rule a
 -----
 b)
(--- a
 b)
(for/fold ([a 0])
          ([b l])
  a)
(for/list ([b l])
  b)
(with-output-to-string
  f)
(with-anything a
  b)
(begin0 a
        b)
(default-value 1
  2)
'(1 2
    3)
('f 1
    2)
#(1 2
    3)
#(
 1)
#hash((a . 1)
      (b . 2))
(list #\( #\; #\" #\space
      "a string \" (
   that goes on" 1
                 |odd ( name| #rx"[(]"
                 2)
(f #| a comment (
     that #| goes |# on |# 1
                           2)
(f #| first |# 1
   2)
(f #;(gone
      too) 1
           2)
(f #;
   gone
   1)
(f a
   '
   b c
   d)
((g 1) 2
       3)
((g
  1) 2
     3)
("λ😀" 1
      2)
(list #<<END
  (text
END
      1)
