;; `racket/file` and `racket/port`: files and ports as wholes.

(export file->bytes (RACKET)
  "The bytes of a file."
  (example "(and (file-exists? \"data.txt\") (file->bytes \"data.txt\"))" "#f")
  (lambda (file #:mode [mode 'binary]) (%file->bytes file)))

(export file->value (RACKET)
  "The first datum in a file, as read finds it."
  (example "(and (file-exists? \"data.txt\") (file->value \"data.txt\"))" "#f")
  (lambda (file #:mode [mode 'binary]) (read (open-input-file file #:mode mode))))

(export display-to-file (RACKET)
  "Displays a value in a file. #:exists is as for open-output-file."
  (example "(and #f (display-to-file \"text\" \"new.txt\"))" "#f")
  (lambda (value file #:mode [mode 'binary] #:exists [exists 'error])
    (call-with-output-file file (lambda (port) (display value port)) #:exists exists)))

(export write-to-file (RACKET)
  "Writes a value in a file. #:exists is as for open-output-file."
  (example "(and #f (write-to-file '(1 2) \"new.txt\"))" "#f")
  (lambda (value file #:mode [mode 'binary] #:exists [exists 'error])
    (call-with-output-file file (lambda (port) (write value port)) #:exists exists)))

(export display-lines-to-file (RACKET)
  "Displays each item of a list on a line of a file."
  (example "(and #f (display-lines-to-file '(1 2) \"new.txt\"))" "#f")
  (lambda (lines file #:separator [separator "\n"] #:mode [mode 'binary] #:exists [exists 'error])
    (call-with-output-file file
                           (lambda (port) (display-lines lines port #:separator separator))
                           #:exists exists)))

(export display-lines (RACKET)
  "Displays each item of a list, and then a line break or the #:separator."
  (example "(display-lines '(1 2) #:separator \";\")" "1;2;")
  (lambda (lines [port (current-output-port)] #:separator [separator "\n"])
    (%check-list 'display-lines lines)
    (for-each (lambda (line) (display line port) (display separator port)) lines)))

(export copy-port (RACKET)
  "Writes all that is left in an input port to output ports."
  (example "(copy-port (open-input-string \"a\") (current-output-port))" "a")
  (lambda (from to . more)
    (let ([text (port->string from)])
      (for-each (lambda (port) (write-string text port)) (cons to more)))))

(export port? (SCHEME)
  "Whether the value is an input port or an output port."
  (example "(port? (current-input-port))" "#t")
  (lambda (value) (or (input-port? value) (output-port? value))))

(export call-with-output-file* (SCHEME)
  "Like call-with-output-file, but also closes the file if the function raises or escapes."
  (example "(and #f (call-with-output-file* \"new.txt\" newline))" "#f")
  (lambda (file action #:mode [mode 'binary] #:exists [exists 'error])
    (let ([port (open-output-file file #:exists exists)])
      (dynamic-wind void (lambda () (action port)) (lambda () (close-output-port port))))))

(export port-count-lines! (SCHEME)
  "Does nothing, since no function reports a place in a port."
  (example "(void? (port-count-lines! (current-input-port)))" "#t")
  (lambda (port)
    (unless (port? port) (%fail 'port-count-lines! "expects a port, given ~e" port))))
