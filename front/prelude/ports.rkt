;; Running a function with a port. If it fails, the driver undoes any redirection.

(export with-input-from-string (ASL RACKET PICTURING)
  "Calls a function of no arguments, during which input comes from a string."
  (example "(with-input-from-string \"12 b\" read)" "12")
  (lambda (string action)
    (unless (string? string)
      (%fail 'with-input-from-string "expects a string as 1st argument, given ~e" string))
    (%check-function 'with-input-from-string action 0)
    (reading (open-input-string string) action)))

(export with-input-from-file (ASL SCHEME PICTURING)
  "Calls a function of no arguments, during which input comes from a file."
  (example "(if #true 0 (with-input-from-file \"data.txt\" read))" "0")
  (lambda (file action #:mode [mode 'binary])
    (check-file 'with-input-from-file file action 0)
    (reading (open-input-file file #:mode mode) action)))

(define (reading port action)
  (%redirect-input port)
  (begin0 (action) (%restore-input)))

(export with-output-to-string (ASL RACKET PICTURING)
  "Calls a function of no arguments, and returns what it prints as a string."
  (example "(with-output-to-string (lambda () (display 12)))" "\"12\"")
  (lambda (action)
    (%check-function 'with-output-to-string action 0)
    (let ([port (open-output-string)])
      (writing port action)
      (get-output-string port))))

(export with-output-to-file (ASL SCHEME PICTURING)
  "Calls a function of no arguments, during which output goes to a file. The file must be new."
  (example "(if #true 0 (with-output-to-file \"new.txt\" newline))" "0")
  (lambda (file action #:mode [mode 'binary] #:exists [exists 'error])
    (check-file 'with-output-to-file file action 0)
    (writing (open-output-file file #:exists exists) action)))

(define (writing port action)
  (%redirect-output port)
  (begin0 (action) (%restore-output) (close-output-port port)))

(define (check-path name file)
  (unless (path-string? file) (%fail name "expects a path-string, given ~e" file)))

(define (check-file name file action count)
  (check-path name file)
  (%check-function name action count))

(export open-input-file (SCHEME)
  "A port that reads a file."
  (example "(and (file-exists? \"data.txt\") (read (open-input-file \"data.txt\")))" "#f")
  (lambda (file #:mode [mode 'binary])
    (check-path 'open-input-file file)
    (if (eq? mode 'text) (%open-text-file file) (%open-input-file file))))

(export open-output-file (SCHEME)
  "A port that writes a file. The file must be new, unless #:exists is 'append, 'replace or 'truncate."
  (example "(and #f (open-output-file \"new.txt\"))" "#f")
  (lambda (file #:mode [mode 'binary] #:exists [exists 'error])
    (check-path 'open-output-file file)
    (unless (symbol? exists) (%fail 'open-output-file "expects a symbol, given ~e" exists))
    (%open-output-file file exists)))

(export call-with-input-file (SCHEME)
  "Calls a function with a port that reads a file."
  (example "(and (file-exists? \"data.txt\") (call-with-input-file \"data.txt\" read))" "#f")
  (lambda (file action #:mode [mode 'binary])
    (check-file 'call-with-input-file file action 1)
    (action (open-input-file file #:mode mode))))

(export call-with-output-file (SCHEME)
  "Calls a function with a port that writes a new file, and then closes it."
  (example "(and #f (call-with-output-file \"new.txt\" newline))" "#f")
  (lambda (file action #:mode [mode 'binary] #:exists [exists 'error])
    (check-file 'call-with-output-file file action 1)
    (let ([port (open-output-file file #:exists exists)])
      (begin0 (action port) (close-output-port port)))))

(export call-with-input-file* (SCHEME)
  "Another name for call-with-input-file."
  (example "(and (file-exists? \"data.txt\") (call-with-input-file* \"data.txt\" read))" "#f")
  call-with-input-file)

(export call-with-input-string (RACKET)
  "Calls a function with a port that reads a string."
  (example "(call-with-input-string \"12\" read)" "12")
  (lambda (string action) (action (open-input-string string))))

(export call-with-output-string (RACKET)
  "Calls a function with a port, and returns what it writes there as a string."
  (example "(call-with-output-string (lambda (out) (write 'a out)))" "\"a\"")
  (lambda (action)
    (let ([port (open-output-string)])
      (action port)
      (get-output-string port))))

(export port->list (RACKET)
  "A list of all that a reading function gets from a port before eof."
  (example "(port->list read (open-input-string \"1 b\"))" "'(1 b)")
  (lambda ([next read] [port (current-input-port)])
    (let loop ()
      (let ([item (next port)])
        (if (eof-object? item) '() (cons item (loop)))))))

(export port->lines (RACKET)
  "A list of the lines that are left in a port."
  (example "(port->lines (open-input-string \"a\\nb\"))" "'(\"a\" \"b\")")
  (lambda ([port (current-input-port)] #:line-mode [ending 'any] #:close? [close? #f])
    (begin0 (port->list (lambda (port) (read-line port ending)) port)
            (when close? (close-input-port port)))))

(export file->string (RACKET)
  "The text of a file."
  (example "(and (file-exists? \"data.txt\") (file->string \"data.txt\"))" "#f")
  (lambda (file #:mode [mode 'binary]) (port->string (open-input-file file #:mode mode))))

(export file->lines (RACKET)
  "A list of the lines of a file."
  (example "(and (file-exists? \"data.txt\") (file->lines \"data.txt\"))" "#f")
  (lambda (file #:mode [mode 'binary] #:line-mode [ending 'any])
    (port->lines (open-input-file file #:mode mode) #:line-mode ending)))

(export file->list (RACKET)
  "A list of the data in a file, as read finds them."
  (example "(and (file-exists? \"data.txt\") (file->list \"data.txt\"))" "#f")
  (lambda (file [next read] #:mode [mode 'binary])
    (port->list next (open-input-file file #:mode mode))))
