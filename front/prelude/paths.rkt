;; Paths and folders.

(define (spelling name path)
  (if (or (path? path) (path-string? path))
      (%path-spelling path)
      (%fail name "expects a path-string, given ~e" path)))

(define (rooted? name path)
  (not (equal? (%path-root (spelling name path)) "")))

(export absolute-path? (SCHEME)
  "Whether a path begins at the root."
  (example "(absolute-path? \"/a\")" "#t")
  (lambda (path) (rooted? 'absolute-path? path)))

(export complete-path? (SCHEME)
  "The same as absolute-path?."
  (example "(complete-path? \"a\")" "#f")
  (lambda (path) (rooted? 'complete-path? path)))

(export relative-path? (SCHEME)
  "Whether a path does not begin at the root."
  (example "(relative-path? \"a\")" "#t")
  (lambda (path) (not (rooted? 'relative-path? path))))

(export path->complete-path (SCHEME)
  "A relative path joined to a folder, or else to the current one."
  (example "(path->complete-path \"b\" \"/a\")" "#<path:/a/b>")
  (lambda (path [base (current-directory)])
    (if (absolute-path? path) (build-path path) (build-path base path))))

(export path->directory-path (SCHEME)
  "The path with a slash at its end."
  (example "(path->directory-path \"a\")" "#<path:a/>")
  (lambda (path)
    (let ([text (spelling 'path->directory-path path)])
      (string->path (if (string-suffix? text "/") text (string-append text "/"))))))

(export path->bytes (SCHEME)
  "The byte string that spells a path."
  (example "(path->bytes (build-path \"a\"))" "#\"a\"")
  (lambda (path) (string->bytes/utf-8 (path->string path))))

(export bytes->path (SCHEME)
  "The path that a byte string spells."
  (example "(bytes->path #\"a\")" "#<path:a>")
  (lambda (bytes) (string->path (bytes->string/utf-8 bytes))))

(export path<? (SCHEME)
  "Whether the paths are in increasing order."
  (example "(path<? (build-path \"a\") (build-path \"b\"))" "#t")
  (lambda (path . more) (apply bytes<? (%map path->bytes (cons path more)))))

;; The position after the last `mark` in the text, or 0.
(define (after-last mark text)
  (let loop ([end (string-length text)])
    (if (or (= end 0) (char=? (string-ref text (- end 1)) mark)) end (loop (- end 1)))))

(define (element text)
  (case text [(".") 'same] [("..") 'up] [else (string->path text)]))

;; The folder, with its slash, and the last element, without one.
(define (halves name path)
  (let* ([text (string-trim (spelling name path) "/" #:left? #f #:repeat? #t)]
         [start (after-last #\/ text)])
    (cons (substring text 0 start) (substring text start))))

(define (names-folder? name path)
  (let ([text (spelling name path)])
    (pair? (member (substring text (after-last #\/ text)) '("" "." "..")))))

(export split-path (SCHEME)
  "Three values: a path's folder or 'relative, its last element, and whether that must be a folder."
  (example "(call-with-values (lambda () (split-path \"a/b\")) list)" "'(#<path:a/> #<path:b> #f)")
  (lambda (path)
    (let ([parts (halves 'split-path path)] [root (%path-root (spelling 'split-path path))])
      (if (< (string-length (car parts)) (string-length root))
          (values #f (string->path root) #t)
          (values (if (equal? (car parts) "") 'relative (string->path (car parts)))
                  (element (cdr parts))
                  (names-folder? 'split-path path))))))

(export explode-path (SCHEME)
  "A list of the elements of a path."
  (example "(explode-path \"../a\")" "'(up #<path:a>)")
  (lambda (path)
    (let* ([text (spelling 'explode-path path)]
           [root (%path-root text)]
           [names (string-split (substring text (string-length root)) "/")])
      (%map element (remove* '("") (cons root names))))))

(export file-name-from-path (RACKET)
  "The last element of a path, or #f if it names a folder."
  (example "(file-name-from-path \"a/b.txt\")" "#<path:b.txt>")
  (lambda (path)
    (and (not (names-folder? 'file-name-from-path path))
         (string->path (cdr (halves 'file-name-from-path path))))))

(export path-only (RACKET)
  "A path without the name of its file, or #f if nothing is left."
  (example "(path-only \"a/b.txt\")" "#<path:a/>")
  (lambda (path)
    (let ([folder (if (names-folder? 'path-only path) path (car (halves 'path-only path)))])
      (and (not (equal? folder "")) (build-path folder)))))

(export find-relative-path (RACKET)
  "The way from the folder `base` to the path, or the path itself if they have no beginning in common."
  (example "(find-relative-path \"/a/b\" \"/a/c/d\")" "#<path:../c/d>")
  (lambda (base path #:more-than-root? [more-than-root? #f] #:more-than-same? [more-than-same? #t]
                #:normalize-case? [normalize-case? #t])
    (let loop ([from (explode-path base)] [to (explode-path path)] [shared 0])
      (cond [(and (pair? from) (pair? to) (equal? (car from) (car to)))
             (loop (cdr from) (cdr to) (+ shared 1))]
            [(and (null? from) (null? to)) (if more-than-same? path (build-path 'same))]
            [(<= shared (if more-than-root? 1 0)) path]
            [else (apply build-path (append (map (lambda (part) 'up) from) to))]))))

(export simple-form-path (RACKET)
  "A path made complete, and simplified."
  (example "(simple-form-path \"/a/../b\")" "#<path:/b>")
  (lambda (path) (simplify-path (path->complete-path path))))

;; What comes before the extension, and the extension with its dot, or "".
(define (stem-and-extension name path)
  (let* ([parts (halves name path)]
         [file (cdr parts)]
         [dot (- (after-last #\. file) 1)]
         [end (if (> dot 0) dot (string-length file))])
    (cons (string-append (car parts) (substring file 0 end)) (substring file end))))

(define (extension-text extension)
  (if (bytes? extension) (bytes->string/utf-8 extension) extension))

(export path-get-extension (RACKET)
  "The extension of a path as a byte string, or #f."
  (example "(path-get-extension \"a.txt\")" "#\".txt\"")
  (lambda (path)
    (let ([extension (cdr (stem-and-extension 'path-get-extension path))])
      (and (non-empty-string? extension)
           (not (names-folder? 'path-get-extension path))
           (string->bytes/utf-8 extension)))))

(export path-has-extension? (RACKET)
  "Whether a path's file has this extension."
  (example "(path-has-extension? \"a.txt\" \".txt\")" "#t")
  (lambda (path extension)
    (let ([file (file-name-from-path path)] [text (extension-text extension)])
      (and file (string-suffix? (substring (path->string file) 1) text)))))

(export path-replace-extension (SCHEME)
  "A path with another extension."
  (example "(path-replace-extension \"a.txt\" \".csv\")" "#<path:a.csv>")
  (lambda (path extension)
    (string->path (string-append (car (stem-and-extension 'path-replace-extension path))
                                 (extension-text extension)))))

(export path-add-extension (SCHEME)
  "A path with one more extension. The dot of the old one becomes a _."
  (example "(path-add-extension \"a.txt\" \".gz\")" "#<path:a_txt.gz>")
  (lambda (path extension [separator "_"])
    (let ([parts (stem-and-extension 'path-add-extension path)])
      (string->path (string-append (car parts)
                                   (string-replace (cdr parts) "." (extension-text separator))
                                   (extension-text extension))))))

;; Folders.

(export directory-list (SCHEME)
  "A sorted list of the paths in a folder. With #:build?, each begins with the folder's."
  (example "(list? (directory-list))" "#t")
  (lambda ([folder (current-directory)] #:build? [build? #f])
    (%map (lambda (name) (if build? (build-path folder name) name)) (%directory-list folder))))

(export make-directory* (RACKET)
  "Makes a folder and those above it, unless they are there."
  (example "(void? (make-directory* \".\"))" "#t")
  (lambda (folder)
    (unless (directory-exists? folder)
      (make-parent-directory* folder)
      (make-directory folder))))

(export make-parent-directory* (RACKET)
  "Makes the folders above a path, unless they are there."
  (example "(void? (make-parent-directory* \"a.txt\"))" "#t")
  (lambda (path)
    (let ([parent (car (halves 'make-parent-directory* path))])
      (unless (equal? parent "") (make-directory* parent)))))

(export make-temporary-file (RACKET)
  "Makes a new empty file, and returns its path. Its name does not follow the template."
  (example "(let ([f (make-temporary-file)]) (begin0 (file-size f) (delete-file f)))" "0")
  (lambda ([template #f])
    (let ([path (%temporary-path)])
      (close-output-port (open-output-file path))
      path)))

(define (%runtime-path path folder)
  (simplify-path (path->complete-path path (path->complete-path folder))))
