#lang htdp/isl+
;; Association lists and the list library: `assq`, `assoc`, `member?`, `append`, `length` and `reverse`.
(define-struct student (name year courses))

(define credits
  '((algebra 4) (biology 3) (chemistry 4) (drawing 2) (economics 3) (french 3) (geology 2) (history 3)))

(define (courses-for n)
  (filter (lambda (course) (odd? (quotient n (second (assq course credits))))) (map first credits)))

(define students
  (build-list 200 (lambda (n) (make-student (string-append "s" (number->string n)) (modulo n 4) (courses-for n)))))

(define (load s) (foldr + 0 (map (lambda (course) (second (assq course credits))) (student-courses s))))

(define (roster course)
  (map student-name (filter (lambda (s) (member? course (student-courses s))) students)))

(define (tally key counts)
  (cond [(empty? counts) (list (list key 1))]
        [(equal? key (first (first counts))) (cons (list key (add1 (second (first counts)))) (rest counts))]
        [else (cons (first counts) (tally key (rest counts)))]))

(define (report term)
  (local [(define taken (foldr append '() (map student-courses students)))
          (define counts (foldl tally '() (reverse taken)))
          (define course (first (list-ref credits (modulo term (length credits)))))]
    (+ (second (assoc course counts))
       (length (roster course))
       (apply max (map load students)))))

(foldl + 0 (build-list 8000 report))
