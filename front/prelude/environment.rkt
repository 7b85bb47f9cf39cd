;; What a program can learn of the system around it.

(export time-apply (SCHEME)
  "Applies a function to a list. Returns a list of its results, the milliseconds twice, and 0."
  (example "(let-values ([(results cpu real gc) (time-apply + '(1 2))]) results)" "'(3)")
  (lambda (function arguments)
    (let* ([start (current-milliseconds)]
           [results (call-with-values (lambda () (apply function arguments)) list)]
           [elapsed (- (current-milliseconds) start)])
      (values results elapsed elapsed 0))))

(export collect-garbage (SCHEME)
  "Does nothing, since memory is collected as it is needed."
  (example "(void? (collect-garbage))" "#t")
  (lambda ([request 'major]) (void)))

(export current-command-line-arguments (SCHEME)
  "An empty vector, since a program is given no arguments."
  (example "(current-command-line-arguments)" "'#()")
  (lambda () #()))

(export version (SCHEME)
  "The version of Racket that this level follows."
  (example "(version)" "\"8.7\"")
  (lambda () "8.7"))

(export current-process-milliseconds (SCHEME)
  "A count of milliseconds, for timing. It follows the clock, not the processor."
  (example "(exact-integer? (current-process-milliseconds))" "#t")
  (lambda ([scope #f]) (current-milliseconds)))

(export current-inexact-monotonic-milliseconds (SCHEME)
  "The same as current-inexact-milliseconds."
  (example "(inexact? (current-inexact-monotonic-milliseconds))" "#t")
  (lambda () (current-inexact-milliseconds)))
