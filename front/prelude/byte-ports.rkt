;; Byte strings and ports. A port carries text, so these take only whole UTF-8.

(define (decoded name bytes)
  (unless (bytes? bytes) (%fail name "expects a bytes, given ~e" bytes))
  (let ([text (bytes->string/utf-8 bytes #\?)])
    (if (bytes=? (string->bytes/utf-8 text) bytes)
        text
        (%fail name "ports for bytes that are not UTF-8 are not supported, given ~e" bytes))))

(define (encoded text)
  (if (eof-object? text) text (string->bytes/utf-8 text)))

(export open-input-bytes (SCHEME)
  "A port that reads a byte string."
  (example "(read (open-input-bytes #\"12\"))" "12")
  (lambda (bytes) (open-input-string (decoded 'open-input-bytes bytes))))

(export open-output-bytes (SCHEME)
  "A port that gathers what is written to it, for get-output-bytes."
  (example "(get-output-bytes (open-output-bytes))" "#\"\"")
  (lambda () (open-output-string)))

(export get-output-bytes (SCHEME)
  "All that has been written to a port from open-output-bytes."
  (example "(let ([out (open-output-bytes)]) (write 'a out) (get-output-bytes out))" "#\"a\"")
  (lambda (port) (encoded (get-output-string port))))

(export write-bytes (SCHEME)
  "Prints a byte string, and returns its length."
  (example "(write-bytes #\"length \")" "length 7")
  (lambda (bytes [port (current-output-port)])
    (write-string (decoded 'write-bytes bytes) port)
    (bytes-length bytes)))

(export write-byte (SCHEME)
  "Prints one byte, which is ASCII."
  (example "(write-byte 65)" "A")
  (lambda (byte [port (current-output-port)]) (display (decoded 'write-byte (bytes byte)) port)))

(export peek-byte (SCHEME)
  "The byte that comes next in a port, or eof."
  (example "(peek-byte (open-input-string \"A\"))" "65")
  (lambda ([port (current-input-port)])
    (let ([next (peek-char port)])
      (if (eof-object? next) next (bytes-ref (encoded (string next)) 0)))))

(export read-byte (SCHEME)
  "Reads one byte, which is ASCII, or returns eof."
  (example "(read-byte (open-input-string \"A\"))" "65")
  (lambda ([port (current-input-port)])
    (let ([next (peek-byte port)])
      (unless (eof-object? next) (decoded 'read-byte (bytes next)))
      (read-char port)
      next)))

(export read-bytes-line (SCHEME)
  "Like read-line, but gives a byte string."
  (example "(read-bytes-line (open-input-string \"a\"))" "#\"a\"")
  (lambda ([port (current-input-port)] [mode 'linefeed]) (encoded (read-line port mode))))

(export port->bytes (RACKET)
  "Reads all that is left, as one byte string."
  (example "(port->bytes (open-input-string \"a\"))" "#\"a\"")
  (lambda ([port (current-input-port)]) (encoded (port->string port))))

(export with-output-to-bytes (RACKET)
  "Like with-output-to-string, but gives a byte string."
  (example "(with-output-to-bytes (lambda () (display 1)))" "#\"1\"")
  (lambda (action) (encoded (with-output-to-string action))))

(export call-with-output-bytes (RACKET)
  "Like call-with-output-string, but gives a byte string."
  (example "(call-with-output-bytes (lambda (out) (write 1 out)))" "#\"1\"")
  (lambda (action) (encoded (call-with-output-string action))))

(export bytes-join (RACKET)
  "Joins a list of byte strings, with a separator between them."
  (example "(bytes-join '(#\"a\" #\"b\") #\",\")" "#\"a,b\"")
  (lambda (parts separator) (apply bytes-append (add-between parts separator))))

(export bytes-append* (RACKET)
  "Joins byte strings, the last few of which come in a list."
  (example "(bytes-append* #\"a\" '(#\"b\"))" "#\"ab\"")
  (lambda (first . more) (apply bytes-append (apply list* first more))))

(export with-input-from-bytes (RACKET)
  "Like with-input-from-string, for a byte string."
  (example "(with-input-from-bytes #\"12\" read)" "12")
  (lambda (bytes action) (with-input-from-string (decoded 'with-input-from-bytes bytes) action)))

(export call-with-input-bytes (RACKET)
  "Calls a function with a port that reads a byte string."
  (example "(call-with-input-bytes #\"12\" read)" "12")
  (lambda (bytes action) (action (open-input-bytes bytes))))
