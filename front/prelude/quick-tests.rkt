;; What the quick tests of signatures need. The compiler writes those, in `lower/conformance`.

;; Whether a quick test has failed. Until one does, every value is what its signature says.
(define %in-doubt? #f)

(define (%doubt!)
  (%seldom)
  (set! %in-doubt? #t))

(define (%enforce-in-doubt signature subject value)
  (%seldom)
  (%doubt!)
  (%enforce signature subject value))

;; Only every eighth pair is certified, so a list's tails take at most eight passes over it in all.
;; The first `skips` are not, which spares a short list of plain items the cost of a certificate.
(define (%every-item-passes? test key items skips)
  (let next ([items items] [skips skips])
    (cond [(not (pair? items)) (null? items)]
          [(> skips 0) (and (test (car items)) (next (cdr items) (- skips 1)))]
          [else (or (%certify! items key) (and (test (car items)) (next (cdr items) 7)))])))

;; These two finish a call that a quick wrapper has begun.
(define (%apply-in-doubt signature subject function arguments)
  (%seldom)
  (%apply (%enforce-in-doubt signature subject function) arguments))

(define (%return-in-doubt signature subject result arguments)
  (%seldom)
  (%apply-in-doubt signature subject (lambda ignored result) arguments))

;; A quick wrapper takes `count` arguments, but the function that it wraps may take others too.
(define (%with-every-arity signature subject function count wrapper)
  (if (%accepts-only? function count)
      wrapper
      (lambda arguments
        (if (= (length arguments) count)
            (%apply wrapper arguments)
            (%apply-in-doubt signature subject function arguments)))))
