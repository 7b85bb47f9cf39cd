;; htdp/dir: a folder and everything in it, as structures.

(define-struct dir (name dirs files))
(define-struct file (name size date content))
(define-struct date (year month day hours minutes seconds))

(export create-dir (DIR)
  "The folder at `path`, with all its folders and files. Every file's content is \"\"."
  (example "(dir? (create-dir \".\"))" "#true")
  (lambda (path)
    (%check-argument 'create-dir (string? path) "a string" "first" path)
    (let ([name (%folder-name path)])
      (unless name (%raise (format "create-dir: not a directory: ~e" path)))
      (explore name path))))

(define (explore name path)
  (define (subfolder name) (explore name (string-append path "/" name)))
  (define (entry->file entry)
    (let ([time (caddr entry)])
      (make-file (car entry) (cadr entry)
                 (if (vector? time) (apply make-date (vector->list time)) time)
                 "")))
  (let ([entries (%folder-entries path)])
    (make-dir name
              (map subfolder (filter string? entries))
              (map entry->file (filter pair? entries)))))

(define (check-name who name)
  (%check-argument who (or (string? name) (symbol? name)) "a string or symbol" "first" name))

(define (list-of? kind? value)
  (and (list? value) (andmap kind? value)))

(define (checked-file name size date content)
  (check-name 'make-file name)
  (%check-argument 'make-file (exact-nonnegative-integer? size) "a natural number" "second" size)
  (%check-argument 'make-file (or (date? date) (and (number? date) (zero? date)))
                   "a date (or 0)" "third" date)
  (make-file name size date content))

(export make-dir (DIR)
  "Makes a folder from its name, a list of folders and a list of files."
  (example "(make-dir \"notes\" '() '())" "(make-dir \"notes\" '() '())")
  (lambda (name dirs files)
    (check-name 'make-dir name)
    (%check-argument 'make-dir (list-of? dir? dirs) "a list of dir-s" "second" dirs)
    (%check-argument 'make-dir (list-of? file? files) "a list of file-s" "third" files)
    (make-dir name dirs files)))

(export dir? (DIR)
  "Whether the value is a folder."
  (example "(dir? (make-dir \"notes\" '() '()))" "#true")
  dir?)

(export dir-name (DIR)
  "A folder's name."
  (example "(dir-name (make-dir \"notes\" '() '()))" "\"notes\"")
  dir-name)

(export dir-dirs (DIR)
  "The folders in a folder."
  (example "(dir-dirs (make-dir \"notes\" '() '()))" "'()")
  dir-dirs)

(export dir-files (DIR)
  "The files in a folder."
  (example "(dir-files (make-dir \"notes\" '() '()))" "'()")
  dir-files)

(export make-file (DIR)
  "Makes a file from its name, its size, its date (0 if it is left out) and its content."
  (example "(make-file \"a.txt\" 5 \"hello\")" "(make-file \"a.txt\" 5 0 \"hello\")")
  (case-lambda
    [(name size content) (checked-file name size 0 content)]
    [(name size date content) (checked-file name size date content)]))

(export file? (DIR)
  "Whether the value is a file."
  (example "(file? (make-file \"a.txt\" 5 \"hello\"))" "#true")
  file?)

(export file-name (DIR)
  "A file's name."
  (example "(file-name (make-file \"a.txt\" 5 \"hello\"))" "\"a.txt\"")
  file-name)

(export file-size (DIR)
  "A file's size in bytes."
  (example "(file-size (make-file \"a.txt\" 5 \"hello\"))" "5")
  file-size)

(export file-date (DIR)
  "When a file last changed, or 0 if that is not known."
  (example "(file-date (make-file \"a.txt\" 5 \"hello\"))" "0")
  file-date)

(export file-content (DIR)
  "A file's content."
  (example "(file-content (make-file \"a.txt\" 5 \"hello\"))" "\"hello\"")
  file-content)

(export make-date (DIR)
  "Makes a date from a year, a month, a day, hours, minutes and seconds."
  (example "(make-date 2024 3 14 15 9 26)" "(make-date 2024 3 14 15 9 26)")
  make-date)

(export date-year (DIR)
  "The year of a date."
  (example "(date-year (make-date 2024 3 14 15 9 26))" "2024")
  date-year)

(export date-month (DIR)
  "The month of a date."
  (example "(date-month (make-date 2024 3 14 15 9 26))" "3")
  date-month)

(export date-day (DIR)
  "The day of a date."
  (example "(date-day (make-date 2024 3 14 15 9 26))" "14")
  date-day)

(export date-hours (DIR)
  "The hours of a date."
  (example "(date-hours (make-date 2024 3 14 15 9 26))" "15")
  date-hours)

(export date-minutes (DIR)
  "The minutes of a date."
  (example "(date-minutes (make-date 2024 3 14 15 9 26))" "9")
  date-minutes)

(export date-seconds (DIR)
  "The seconds of a date."
  (example "(date-seconds (make-date 2024 3 14 15 9 26))" "26")
  date-seconds)
