#lang htdp/isl+
;; Text taken apart and put together, with substrings and with lists of characters.
(define (shift c n)
  (if (char-alphabetic? c)
      (integer->char (+ 65 (modulo (+ (- (char->integer (char-upcase c)) 65) n) 26)))
      c))

(define (caesar s n) (list->string (map (lambda (c) (shift c n)) (string->list s))))

(define (occurrences part s)
  (local [(define size (string-length part))
          (define (from i)
            (cond [(> (+ i size) (string-length s)) 0]
                  [(string=? part (substring s i (+ i size))) (add1 (from (add1 i)))]
                  [else (from (add1 i))]))]
    (from 0)))

(define (words characters word)
  (cond [(empty? characters) (list (list->string (reverse word)))]
        [(char-whitespace? (first characters))
         (cons (list->string (reverse word)) (words (rest characters) '()))]
        [else (words (rest characters) (cons (first characters) word))]))

(define (initials s)
  (foldr (lambda (word more) (string-append (substring word 0 1) more))
         ""
         (sort (words (string->list s) '()) string<?)))

(define sentence "the quick brown fox jumps over the lazy dog and then the dog sleeps in the sun")

(define (score n)
  (local [(define secret (caesar sentence n))]
    (+ (occurrences "THE" secret) (string-length (initials secret)))))

(foldl + 0 (build-list 120000 score))
