;; The structure types of exceptions.

(struct exn (message continuation-marks) #:transparent)
(struct exn:fail exn () #:transparent)
(struct exn:fail:contract exn:fail () #:transparent)
(struct exn:fail:contract:arity exn:fail:contract () #:transparent)
(struct exn:fail:contract:divide-by-zero exn:fail:contract () #:transparent)
(struct exn:fail:contract:non-fixnum-result exn:fail:contract () #:transparent)
(struct exn:fail:contract:continuation exn:fail:contract () #:transparent)
(struct exn:fail:contract:variable exn:fail:contract (id) #:transparent)
(struct exn:fail:syntax exn:fail (exprs) #:transparent)
(struct exn:fail:read exn:fail (srclocs) #:transparent)
(struct exn:fail:read:eof exn:fail:read () #:transparent)
(struct exn:fail:filesystem exn:fail () #:transparent)
(struct exn:fail:filesystem:exists exn:fail:filesystem () #:transparent)
(struct exn:fail:network exn:fail () #:transparent)
(struct exn:fail:out-of-memory exn:fail () #:transparent)
(struct exn:fail:unsupported exn:fail () #:transparent)
(struct exn:fail:user exn:fail () #:transparent)
(struct exn:break exn (continuation) #:transparent)
(struct exn:misc:match exn:fail ())

;; The exception for an error of the runtime, which names its type.
(define (%make-exception type message marks)
  (case type
    [(exn:fail:contract) (exn:fail:contract message marks)]
    [(exn:fail:contract:arity) (exn:fail:contract:arity message marks)]
    [(exn:fail:contract:divide-by-zero) (exn:fail:contract:divide-by-zero message marks)]
    [(exn:fail:contract:continuation) (exn:fail:contract:continuation message marks)]
    [(exn:fail:filesystem) (exn:fail:filesystem message marks)]
    [(exn:fail:filesystem:exists) (exn:fail:filesystem:exists message marks)]
    [(exn:fail:user) (exn:fail:user message marks)]
    [(exn:fail:contract:variable)
     (exn:fail:contract:variable message marks (%subject-of message))]
    [(exn:fail:read) (exn:fail:read message marks '())]
    [(exn:fail:read:eof) (exn:fail:read:eof message marks '())]
    [(exn:misc:match) (exn:misc:match message marks)]
    [else (exn:fail message marks)]))

(export exn (SCHEME)
  "The type of exception that all others extend."
  (example "(exn-message (exn \"no\" (current-continuation-marks)))" "\"no\"")
  exn)

(export make-exn (SCHEME)
  "The same as exn."
  (example "(exn? (make-exn \"no\" (current-continuation-marks)))" "#t")
  exn)

(export exn? (SCHEME)
  "Whether the value is an exn."
  (example "(exn? 'no)" "#f")
  exn?)

(export exn-message (SCHEME)
  "The message field of an exn."
  (example "(exn-message (exn \"no\" (current-continuation-marks)))" "\"no\"")
  exn-message)

(export exn-continuation-marks (SCHEME)
  "The continuation marks field of an exn."
  (example "(string? (exn-continuation-marks (exn \"no\" (current-continuation-marks))))" "#f")
  exn-continuation-marks)

(export exn:fail (SCHEME)
  "The type of exception for an error."
  (example "(exn-message (exn:fail \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail)

(export make-exn:fail (SCHEME)
  "The same as exn:fail."
  (example "(exn? (make-exn:fail \"no\" (current-continuation-marks)))" "#t")
  exn:fail)

(export exn:fail? (SCHEME)
  "Whether the value is an exn:fail."
  (example "(exn:fail? 'no)" "#f")
  exn:fail?)

(export exn:fail:contract (SCHEME)
  "The type of exception for the misuse of a function or a form."
  (example "(exn-message (exn:fail:contract \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:contract)

(export make-exn:fail:contract (SCHEME)
  "The same as exn:fail:contract."
  (example "(exn? (make-exn:fail:contract \"no\" (current-continuation-marks)))" "#t")
  exn:fail:contract)

(export exn:fail:contract? (SCHEME)
  "Whether the value is an exn:fail:contract."
  (example "(exn:fail:contract? 'no)" "#f")
  exn:fail:contract?)

(export exn:fail:contract:arity (SCHEME)
  "The type of exception for the wrong number of arguments or values."
  (example "(exn-message (exn:fail:contract:arity \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:contract:arity)

(export make-exn:fail:contract:arity (SCHEME)
  "The same as exn:fail:contract:arity."
  (example "(exn? (make-exn:fail:contract:arity \"no\" (current-continuation-marks)))" "#t")
  exn:fail:contract:arity)

(export exn:fail:contract:arity? (SCHEME)
  "Whether the value is an exn:fail:contract:arity."
  (example "(exn:fail:contract:arity? 'no)" "#f")
  exn:fail:contract:arity?)

(export exn:fail:contract:divide-by-zero (SCHEME)
  "The type of exception for a division by zero."
  (example "(exn-message (exn:fail:contract:divide-by-zero \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:contract:divide-by-zero)

(export make-exn:fail:contract:divide-by-zero (SCHEME)
  "The same as exn:fail:contract:divide-by-zero."
  (example "(exn? (make-exn:fail:contract:divide-by-zero \"no\" (current-continuation-marks)))" "#t")
  exn:fail:contract:divide-by-zero)

(export exn:fail:contract:divide-by-zero? (SCHEME)
  "Whether the value is an exn:fail:contract:divide-by-zero."
  (example "(exn:fail:contract:divide-by-zero? 'no)" "#f")
  exn:fail:contract:divide-by-zero?)

(export exn:fail:contract:non-fixnum-result (SCHEME)
  "The type of exception for a result that is too large for a fixnum."
  (example "(exn-message (exn:fail:contract:non-fixnum-result \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:contract:non-fixnum-result)

(export make-exn:fail:contract:non-fixnum-result (SCHEME)
  "The same as exn:fail:contract:non-fixnum-result."
  (example "(exn? (make-exn:fail:contract:non-fixnum-result \"no\" (current-continuation-marks)))" "#t")
  exn:fail:contract:non-fixnum-result)

(export exn:fail:contract:non-fixnum-result? (SCHEME)
  "Whether the value is an exn:fail:contract:non-fixnum-result."
  (example "(exn:fail:contract:non-fixnum-result? 'no)" "#f")
  exn:fail:contract:non-fixnum-result?)

(export exn:fail:contract:continuation (SCHEME)
  "The type of exception for a jump to a continuation that is gone."
  (example "(exn-message (exn:fail:contract:continuation \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:contract:continuation)

(export make-exn:fail:contract:continuation (SCHEME)
  "The same as exn:fail:contract:continuation."
  (example "(exn? (make-exn:fail:contract:continuation \"no\" (current-continuation-marks)))" "#t")
  exn:fail:contract:continuation)

(export exn:fail:contract:continuation? (SCHEME)
  "Whether the value is an exn:fail:contract:continuation."
  (example "(exn:fail:contract:continuation? 'no)" "#f")
  exn:fail:contract:continuation?)

(export exn:fail:contract:variable (SCHEME)
  "The type of exception for a variable that is used too early."
  (example "(exn-message (exn:fail:contract:variable \"no\" (current-continuation-marks) 'x))" "\"no\"")
  exn:fail:contract:variable)

(export make-exn:fail:contract:variable (SCHEME)
  "The same as exn:fail:contract:variable."
  (example "(exn? (make-exn:fail:contract:variable \"no\" (current-continuation-marks) 'x))" "#t")
  exn:fail:contract:variable)

(export exn:fail:contract:variable? (SCHEME)
  "Whether the value is an exn:fail:contract:variable."
  (example "(exn:fail:contract:variable? 'no)" "#f")
  exn:fail:contract:variable?)

(export exn:fail:contract:variable-id (SCHEME)
  "The id field of an exn:fail:contract:variable."
  (example "(string? (exn:fail:contract:variable-id (exn:fail:contract:variable \"no\" (current-continuation-marks) 'x)))" "#f")
  exn:fail:contract:variable-id)

(export exn:fail:syntax (SCHEME)
  "The type of exception for a syntax error."
  (example "(exn-message (exn:fail:syntax \"no\" (current-continuation-marks) '()))" "\"no\"")
  exn:fail:syntax)

(export make-exn:fail:syntax (SCHEME)
  "The same as exn:fail:syntax."
  (example "(exn? (make-exn:fail:syntax \"no\" (current-continuation-marks) '()))" "#t")
  exn:fail:syntax)

(export exn:fail:syntax? (SCHEME)
  "Whether the value is an exn:fail:syntax."
  (example "(exn:fail:syntax? 'no)" "#f")
  exn:fail:syntax?)

(export exn:fail:syntax-exprs (SCHEME)
  "The exprs field of an exn:fail:syntax."
  (example "(string? (exn:fail:syntax-exprs (exn:fail:syntax \"no\" (current-continuation-marks) '())))" "#f")
  exn:fail:syntax-exprs)

(export exn:fail:read (SCHEME)
  "The type of exception for text that cannot be read."
  (example "(exn-message (exn:fail:read \"no\" (current-continuation-marks) '()))" "\"no\"")
  exn:fail:read)

(export make-exn:fail:read (SCHEME)
  "The same as exn:fail:read."
  (example "(exn? (make-exn:fail:read \"no\" (current-continuation-marks) '()))" "#t")
  exn:fail:read)

(export exn:fail:read? (SCHEME)
  "Whether the value is an exn:fail:read."
  (example "(exn:fail:read? 'no)" "#f")
  exn:fail:read?)

(export exn:fail:read-srclocs (SCHEME)
  "The srclocs field of an exn:fail:read."
  (example "(string? (exn:fail:read-srclocs (exn:fail:read \"no\" (current-continuation-marks) '())))" "#f")
  exn:fail:read-srclocs)

(export exn:fail:read:eof (SCHEME)
  "The type of exception for text that ends too early."
  (example "(exn-message (exn:fail:read:eof \"no\" (current-continuation-marks) '()))" "\"no\"")
  exn:fail:read:eof)

(export make-exn:fail:read:eof (SCHEME)
  "The same as exn:fail:read:eof."
  (example "(exn? (make-exn:fail:read:eof \"no\" (current-continuation-marks) '()))" "#t")
  exn:fail:read:eof)

(export exn:fail:read:eof? (SCHEME)
  "Whether the value is an exn:fail:read:eof."
  (example "(exn:fail:read:eof? 'no)" "#f")
  exn:fail:read:eof?)

(export exn:fail:filesystem (SCHEME)
  "The type of exception for trouble with a file."
  (example "(exn-message (exn:fail:filesystem \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:filesystem)

(export make-exn:fail:filesystem (SCHEME)
  "The same as exn:fail:filesystem."
  (example "(exn? (make-exn:fail:filesystem \"no\" (current-continuation-marks)))" "#t")
  exn:fail:filesystem)

(export exn:fail:filesystem? (SCHEME)
  "Whether the value is an exn:fail:filesystem."
  (example "(exn:fail:filesystem? 'no)" "#f")
  exn:fail:filesystem?)

(export exn:fail:filesystem:exists (SCHEME)
  "The type of exception for a file that is already there."
  (example "(exn-message (exn:fail:filesystem:exists \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:filesystem:exists)

(export make-exn:fail:filesystem:exists (SCHEME)
  "The same as exn:fail:filesystem:exists."
  (example "(exn? (make-exn:fail:filesystem:exists \"no\" (current-continuation-marks)))" "#t")
  exn:fail:filesystem:exists)

(export exn:fail:filesystem:exists? (SCHEME)
  "Whether the value is an exn:fail:filesystem:exists."
  (example "(exn:fail:filesystem:exists? 'no)" "#f")
  exn:fail:filesystem:exists?)

(export exn:fail:network (SCHEME)
  "The type of exception for trouble with a network."
  (example "(exn-message (exn:fail:network \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:network)

(export make-exn:fail:network (SCHEME)
  "The same as exn:fail:network."
  (example "(exn? (make-exn:fail:network \"no\" (current-continuation-marks)))" "#t")
  exn:fail:network)

(export exn:fail:network? (SCHEME)
  "Whether the value is an exn:fail:network."
  (example "(exn:fail:network? 'no)" "#f")
  exn:fail:network?)

(export exn:fail:out-of-memory (SCHEME)
  "The type of exception for a lack of memory, which htdpc treats as a limit and never raises."
  (example "(exn-message (exn:fail:out-of-memory \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:out-of-memory)

(export make-exn:fail:out-of-memory (SCHEME)
  "The same as exn:fail:out-of-memory."
  (example "(exn? (make-exn:fail:out-of-memory \"no\" (current-continuation-marks)))" "#t")
  exn:fail:out-of-memory)

(export exn:fail:out-of-memory? (SCHEME)
  "Whether the value is an exn:fail:out-of-memory."
  (example "(exn:fail:out-of-memory? 'no)" "#f")
  exn:fail:out-of-memory?)

(export exn:fail:unsupported (SCHEME)
  "The type of exception for a feature that is missing."
  (example "(exn-message (exn:fail:unsupported \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:unsupported)

(export make-exn:fail:unsupported (SCHEME)
  "The same as exn:fail:unsupported."
  (example "(exn? (make-exn:fail:unsupported \"no\" (current-continuation-marks)))" "#t")
  exn:fail:unsupported)

(export exn:fail:unsupported? (SCHEME)
  "Whether the value is an exn:fail:unsupported."
  (example "(exn:fail:unsupported? 'no)" "#f")
  exn:fail:unsupported?)

(export exn:fail:user (SCHEME)
  "The type of exception for an error that is meant for the end user."
  (example "(exn-message (exn:fail:user \"no\" (current-continuation-marks)))" "\"no\"")
  exn:fail:user)

(export make-exn:fail:user (SCHEME)
  "The same as exn:fail:user."
  (example "(exn? (make-exn:fail:user \"no\" (current-continuation-marks)))" "#t")
  exn:fail:user)

(export exn:fail:user? (SCHEME)
  "Whether the value is an exn:fail:user."
  (example "(exn:fail:user? 'no)" "#f")
  exn:fail:user?)

(export exn:break (SCHEME)
  "The type of exception for Ctrl-C, which htdpc treats as a limit and never raises."
  (example "(exn-message (exn:break \"no\" (current-continuation-marks) (let/ec k k)))" "\"no\"")
  exn:break)

(export make-exn:break (SCHEME)
  "The same as exn:break."
  (example "(exn? (make-exn:break \"no\" (current-continuation-marks) (let/ec k k)))" "#t")
  exn:break)

(export exn:break? (SCHEME)
  "Whether the value is an exn:break."
  (example "(exn:break? 'no)" "#f")
  exn:break?)

(export exn:break-continuation (SCHEME)
  "The continuation field of an exn:break."
  (example "(string? (exn:break-continuation (exn:break \"no\" (current-continuation-marks) (let/ec k k))))" "#f")
  exn:break-continuation)

(export exn:misc:match? (RACKET)
  "Whether the value is the exception for a match that no clause fits."
  (example "(with-handlers ([exn:misc:match? exn?]) (match 1 [2 'two]))" "#t")
  exn:misc:match?)
