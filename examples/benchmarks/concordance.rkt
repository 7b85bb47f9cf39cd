#lang htdp/isl+
;; Counting words in a search tree of strings, and ranking them.
(define-struct entry (word count))
(define-struct branch (entry left right))

(define syllables '("ba" "con" "de" "ful" "ing" "ly" "mo" "ness" "per" "ra" "tion" "un" "ver"))

(define (word n)
  (if (< n 13) (list-ref syllables n) (string-append (list-ref syllables (modulo n 13)) (word (quotient n 13)))))

(define (text size) (build-list size (lambda (i) (word (modulo (* i i 31) 4999)))))

(define (record w t)
  (cond [(false? t) (make-branch (make-entry w 1) #false #false)]
        [(string=? w (entry-word (branch-entry t)))
         (make-branch (make-entry w (add1 (entry-count (branch-entry t)))) (branch-left t) (branch-right t))]
        [(string<? w (entry-word (branch-entry t)))
         (make-branch (branch-entry t) (record w (branch-left t)) (branch-right t))]
        [else (make-branch (branch-entry t) (branch-left t) (record w (branch-right t)))]))

(define (entries t)
  (if (false? t) '() (append (entries (branch-left t)) (list (branch-entry t)) (entries (branch-right t)))))

(define (line e) (string-append (entry-word e) ": " (number->string (entry-count e)) "\n"))

(define (report size)
  (apply string-append
         (map line (sort (entries (foldl record #false (text size)))
                         (lambda (a b) (> (entry-count a) (entry-count b)))))))

(foldl + 0 (build-list 40 (lambda (k) (string-length (report (+ 25000 k))))))
