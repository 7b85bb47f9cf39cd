;; Named values of the teaching levels.

(export empty (TEACHING RACKET_LIST)
  "The list with no items."
  (example "empty" "'()")
  '())

(export null (TEACHING SCHEME)
  "Another name for the list with no items."
  (example "null" "'()")
  '())

(export true (TEACHING RACKET_BOOL)
  "Another name for #true."
  (example "true" "#true")
  #t)

(export false (TEACHING RACKET_BOOL)
  "Another name for #false."
  (example "false" "#false")
  #f)

(export pi (TEACHING RACKET_MATH)
  "The ratio of a circle's circumference to its diameter, as an inexact number."
  (example "pi" "#i3.141592653589793")
  3.141592653589793)

(export pi.f (RACKET_MATH)
  "The same as pi, since there is only one size of inexact number."
  (example "(round (inexact->exact pi.f))" "3")
  pi)

(export e (TEACHING)
  "The base of the natural logarithm, as an inexact number."
  (example "e" "#i2.718281828459045")
  2.718281828459045)

(export eof (TEACHING SCHEME)
  "The value that stands for the end of a file."
  (example "(eof-object? eof)" "#true")
  (%eof))
