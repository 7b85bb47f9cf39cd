;; The small libraries that run tests or count them: rackunit/text-ui, rackunit/log, htdp/testing.

(export run-tests (COURSE)
  "Runs a suite of rackunit's, prints a line of totals unless the mode is quiet, and gives how many tests did not pass."
  (example "(require rackunit) (run-tests (test-suite \"all\" (check-true #t)) 'quiet)" "0")
  (lambda (test [mode 'normal])
    (unless (or (test-suite? test) (test-case? test))
      (raise-argument-error 'run-tests "(or/c test-case? test-suite?)" test))
    (unless (memq mode '(quiet normal verbose))
      (raise-argument-error 'run-tests "(or/c 'quiet 'normal 'verbose)" mode))
    (let* ([endings (fold-test-results cons '() test #:run %run-test)]
           [tally (lambda (ending) (count (lambda (it) (eq? it ending)) endings))]
           [unsuccessful (- (length endings) (tally 'success))])
      (unless (eq? mode 'quiet)
        (fprintf (if (zero? unsuccessful) (current-output-port) (current-error-port))
                 "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run~n"
                 (tally 'success) (tally 'failure) (tally 'error) (length endings)))
      unsuccessful)))

(export test-log (COURSE)
  "A pair of how many of rackunit's tests have failed so far, and how many have run."
  (example "(test-log)" "'(0 . 0)")
  (lambda (#:display? [display? #f] #:exit? [exit? #f])
    (let ([failed (unbox %failures-counted)] [total (unbox %tests-counted)])
      (when (and display? (positive? total))
        (if (zero? failed)
            (printf "~a test~a passed~n" total (if (= total 1) "" "s"))
            (eprintf "~a/~a test failures~n" failed total)))
      (when (and exit? (positive? failed)) (exit 1))
      (cons failed total))))

(export test-log! (COURSE)
  "Counts a test, which has failed if the value is #f."
  (example "(test-log! #t) (test-log)" "'(0 . 1)")
  (lambda (passed?)
    (%with-contents %test-form 'test-log!
                    (lambda () (%run-test #f (lambda () (unless passed? (fail-check))))))
    (void)))

(export test-log-enabled? (COURSE)
  "A parameter for whether tests are counted."
  (example "(test-log-enabled?)" "#t")
  %counting?)

(export generate-report (COURSE)
  "The same as test."
  (example "(generate-report)" "")
  test)
