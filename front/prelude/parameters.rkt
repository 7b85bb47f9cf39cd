;; Parameters. Each keeps its value in a box, which the runtime restores when an error unwinds.

;; Given this, a parameter answers with its box and its guard.
(define reveal (box 'reveal))

(export make-parameter (SCHEME)
  "A function that gives a value, or changes it if given one. The guard converts each new value."
  (example "(let ([width (make-parameter 80)]) (width 40) (width))" "40")
  (lambda (value [guard #f] [name 'parameter-procedure])
    (when guard (%check-function 'make-parameter guard 1))
    (let ([cell (box value)])
      (define parameter-procedure
        (case-lambda
          [() (unbox cell)]
          [(new) (if (eq? new reveal)
                     (cons cell guard)
                     (set-box! cell (if guard (guard new) new)))]))
      parameter-procedure)))

(export parameter? (SCHEME)
  "Whether the value is a parameter."
  (example "(parameter? current-output-port)" "#t")
  (lambda (value)
    (or (made-parameter? value)
        (eq? value current-input-port)
        (eq? value current-output-port)
        (eq? value current-error-port))))

(define (made-parameter? value)
  (%library-function? value 'parameter-procedure))

(export parameterize (SCHEME)
  "Gives parameters other values until the body returns, raises or escapes."
  (usage "(parameterize ([parameter value] ...) body ...)")
  (example "(let ([p (make-parameter 1)]) (list (parameterize ([p 2]) (p)) (p)))" "'(2 1)")
  (syntax-rules ()
    [(_ ([parameter value] ...) first more ...)
     (call-with-settings (list (cons parameter value) ...) (lambda () first more ...))]))

(export parameterize* (SCHEME)
  "Like parameterize, but each value is computed with the earlier parameters already changed."
  (usage "(parameterize* ([parameter value] ...) body ...)")
  (example "(let ([p (make-parameter 1)]) (parameterize* ([p 2] [p (+ (p) 1)]) (p)))" "3")
  (syntax-rules ()
    [(_ () first more ...) (let () first more ...)]
    [(_ (setting others ...) first more ...)
     (parameterize (setting) (parameterize* (others ...) first more ...))]))

;; Calls `body` with one of the prelude's own parameters changed, whatever its guard would say.
(define (%with-unguarded parameter value body)
  (%with-contents (car (parameter reveal)) value body))

;; The same for a box.
(define (%with-contents cell value body)
  (%bind-box! cell value)
  (begin0 (body) (%unbind-box!)))

;; Every guard runs before any parameter changes.
(define (call-with-settings settings body)
  (let enter ([changes (map (lambda (it) (change (car it) (cdr it))) settings)])
    (if (null? changes)
        (body)
        (let ([undo ((car changes))])
          (begin0 (enter (cdr changes)) (undo))))))

;; A function that changes the parameter, and returns the function that changes it back.
(define (change parameter value)
  (define (redirection port redirect restore)
    (lambda () (redirect port) restore))
  (cond
    [(made-parameter? parameter)
     (let* ([parts (parameter reveal)]
            [value (if (cdr parts) ((cdr parts) value) value)])
       (lambda () (%bind-box! (car parts) value) %unbind-box!))]
    [(eq? parameter current-input-port)
     (redirection (as-input value) %redirect-input %restore-input)]
    [(eq? parameter current-output-port)
     (redirection (as-output 'current-output-port value) %redirect-output %restore-output)]
    [(eq? parameter current-error-port)
     (redirection (as-output 'current-error-port value) %redirect-errors %restore-errors)]
    [else (%fail 'parameterize "expects a parameter, given ~e" parameter)]))

;;; The current ports, which the runtime keeps. To set one replaces its latest redirection.

(export current-input-port (SCHEME)
  "A parameter for the port that read and its kin use by default."
  (example "(input-port? (current-input-port))" "#t")
  (case-lambda
    [() (%input-port)]
    [(port) (as-input port) (%restore-input) (%redirect-input port)]))

(export current-output-port (SCHEME)
  "A parameter for the port that display and its kin use by default."
  (example "(display 5 (current-output-port))" "5")
  (case-lambda
    [() (%output-port)]
    [(port) (as-output 'current-output-port port) (%restore-output) (%redirect-output port)]))

(export current-error-port (SCHEME)
  "A parameter for the port for error messages."
  (example "(output-port? (current-error-port))" "#t")
  (case-lambda
    [() (%error-port)]
    [(port) (as-output 'current-error-port port) (%restore-errors) (%redirect-errors port)]))

(define (as-input port)
  (if (input-port? port) port (%fail 'current-input-port "expects an input-port, given ~e" port)))

(define (as-output name port)
  (if (output-port? port) port (%fail name "expects an output-port, given ~e" port)))
