;; Handlers, escapes and dynamic-wind, which are all made of catchers.

(define catch (%catch-function))

;; What is being raised. It stays here only until the next catcher has it.
(define held #f)

;; Calls `action` under a catcher of `kind`. If that takes something, the result is that of
;; `recover`, which is given the caught error and the value that was raised with it.
(define (%try kind action recover)
  (let ([%results (catch kind (lambda () (begin0 (action) (%leave-catcher!))))])
    (if (%caught? %results)
        (let ([value held])
          (set! held #f)
          (recover %results value))
        %results)))

;; Sends on what `%try` has caught.
(define (%pass-on caught value)
  (set! held value)
  (%raise-again caught #f))

;; What a handler sees.
(define (%raised-value caught value)
  (let ([type (%caught-type caught)])
    (if (eq? type 'raise)
        value
        (%make-exception type (%caught-message caught) (%caught-marks caught)))))

(export raise (SCHEME)
  "Gives any value to the nearest handler that wants it. With none, the program stops."
  (example "(with-handlers ([symbol? list]) (raise 'trouble))" "'(trouble)")
  (lambda (value [barrier? #t])
    (set! held value)
    (if (and (exn? value) (string? (exn-message value)))
        (%raise-exception (exn-message value) (exn-continuation-marks value))
        (%raise-value value))))

(export with-handlers (SCHEME)
  "Evaluates the body. If that raises a value, the handler of the first predicate to accept it gives the result."
  (usage "(with-handlers ([predicate handler] ...) body ...)")
  (example "(with-handlers ([exn:fail? exn-message]) (/ 1 0))" "\"/: division by zero\"")
  (syntax-rules ()
    [(_ ([predicate handler] ...) first more ...)
     (handle (list (cons predicate handler) ...) (lambda () first more ...))]))

(export with-handlers* (SCHEME)
  "The same as with-handlers."
  (usage "(with-handlers* ([predicate handler] ...) body ...)")
  (example "(with-handlers* ([number? add1]) (raise 1))" "2")
  (syntax-rules ()
    [(_ ([predicate handler] ...) first more ...)
     (handle (list (cons predicate handler) ...) (lambda () first more ...))]))

(define (handle clauses body)
  (%try 'exceptions
        body
        (lambda (caught payload)
          (let ([value (%raised-value caught payload)])
            (let choose ([clauses clauses])
              (cond [(null? clauses) (set! held value) (%raise-again caught #t)]
                    [((caar clauses) value) ((cdar clauses) value)]
                    [else (choose (cdr clauses))]))))))

(export call-with-exception-handler (SCHEME)
  "Calls a function. The handler is given whatever that raises, and either escapes or gives the value for the next handler."
  (example "(let/ec k (call-with-exception-handler k (lambda () (raise 'up))))" "'up")
  (lambda (handler body)
    (%check-function 'call-with-exception-handler handler 1)
    (%check-function 'call-with-exception-handler body 0)
    (%try 'exceptions
          body
          (lambda (caught payload)
            (let* ([value (%raised-value caught payload)] [next (handler value)])
              (cond [(eq? next value) (set! held value) (%raise-again caught #t)]
                    [else (raise next)]))))))

(export dynamic-wind (SCHEME)
  "Calls three functions in turn, and gives the second's result. The third runs even if the second raises or escapes."
  (example "(let/ec k (dynamic-wind void (lambda () (k 1)) (lambda () (display 'out))))" "out1")
  (lambda (before action after)
    (before)
    (begin0 (%try 'exits action (lambda (caught value) (after) (%pass-on caught value)))
            (after))))

(export call-with-escape-continuation (SCHEME)
  "Calls a function with a continuation: a function that makes this call return its arguments at once."
  (example "(call-with-escape-continuation (lambda (k) (+ 1 (k 5))))" "5")
  (lambda (receiver) (call-with-exit 'call-with-escape-continuation receiver #f)))

(export call/ec (SCHEME)
  "The same as call-with-escape-continuation."
  (example "(call/ec (lambda (k) (+ 1 (k 5))))" "5")
  call-with-escape-continuation)

(export call-with-current-continuation (SCHEME)
  "Like call-with-escape-continuation. To use the continuation after this call has returned is an error."
  (example "(call-with-current-continuation (lambda (k) (+ 1 (k 5))))" "5")
  (lambda (receiver) (call-with-exit 'call-with-current-continuation receiver #t)))

(export call/cc (SCHEME)
  "The same as call-with-current-continuation."
  (example "(call/cc (lambda (k) (+ 1 (k 5))))" "5")
  call-with-current-continuation)

(export let/ec (SCHEME)
  "Evaluates the body with a name for a function that leaves it at once, with its arguments as the result."
  (usage "(let/ec name body ...)")
  (example "(let/ec return (for-each return '(1 2)) 'none)" "1")
  (syntax-rules ()
    [(_ name first more ...) (call/ec (lambda (name) first more ...))]))

(export let/cc (SCHEME)
  "Like let/ec. To use the continuation after the body has returned is an error."
  (usage "(let/cc name body ...)")
  (example "(let/cc return (for-each return '(1 2)) 'none)" "1")
  (syntax-rules ()
    [(_ name first more ...) (call/cc (lambda (name) first more ...))]))

(define (call-with-exit name receiver full?)
  (%check-function name receiver 1)
  (%try 'escape
        (lambda ()
          (let ([serial (%catcher-serial)])
            (receiver (lambda results
                        (set! held results)
                        (%escape serial full?)))))
        (lambda (caught results) (%apply values results))))
