#lang racket/gui
;; Makes the files in this folder with DrRacket's editor library: `xvfb-run racket make-samples.rkt`.
;; The library writes only version 0111, so the older versions are respelled from that.
(require framework 2htdp/image (prefix-in old: htdp/image)
         (only-in xml/text-snipclass text-box%))

(define HEADER
  (string-append
   ";; The first three lines of this file were inserted by DrRacket. They record metadata\n"
   ";; about the language level of this file in a form that our tools can easily process.\n"
   "#reader(lib \"htdp-beginner-abbr-reader.ss\" \"lang\")((modname sample) (read-case-sensitive #t)"
   " (teachpacks ((lib \"image.rkt\" \"teachpack\" \"2htdp\"))))\n"))

;; Long enough that the format writes it once and then refers to it.
(define LONG (format "~s" (make-string 90 #\λ)))

(define (fill editor . items)
  (for ([item items])
    (send editor insert (if (string? item) item (send item copy))))
  editor)

(define (comment . items)
  (define box (new comment-box:snip%))
  (apply fill (send box get-editor) items)
  box)

(define (picture scale)
  (define bitmap (make-bitmap 6 4 #:backing-scale scale))
  (define canvas (send bitmap make-dc))
  (send canvas set-background "blue")
  (send canvas clear)
  (make-object image-snip% bitmap))

(define (run text) (make-object string-snip% text))

(define collapsed
  (new racket:sexp-snip% [left-bracket #\(] [right-bracket #\)] [saved-snips (list (run LONG))]))

(define (save . items)
  (define file (make-temporary-file))
  (send (apply fill (new racket:text%) items) save-file file 'standard)
  (begin0 (file->bytes file) (delete-file file)))

(define sample
  (save HEADER
        (comment "A comment of\ntwo lines, with " (comment "another") " and " collapsed) "\n"
        "(define PICTURE " (picture 1) ")\n"
        "(define DENSE " (picture 2) ")\n"
        "(define SHAPE " (beside (square 10 "solid" "red") (square 4 "outline" "green")) ")\n"
        "\t(+" (number-snip:make-fraction-snip 1/3 #f) (comment "inline") "1)\n"
        "(string-length\n" LONG "\n)\n"
        "(list (image-width PICTURE) (image-height DENSE) (image-width SHAPE))\n"
        "(check-expect PICTURE (rectangle 6 4 \"solid\" \"blue\"))\n"
        "(check-expect SHAPE (beside (square 10 \"solid\" \"red\") (square 4 \"outline\" \"green\")))\n"
        (comment "This one\nfails.") " (check-expect 1 2)\n"))

;; The numbers and byte strings of a file, with each long string boxed together with its id.
(define (tokens file)
  (define in (open-input-bytes file))
  (regexp-match #rx#"## " in)
  (for/list ([token (in-port (λ (in)
                               (match (regexp-try-match #px#"^\\s*\\((\\d+) (\\d+)\n" in)
                                 [(list _ id length)
                                  (define (number digits) (read (open-input-bytes digits)))
                                  (begin0 (box (cons (number id) (read-bytes (number length) in)))
                                          (read-bytes 2 in))]
                                 [#f (read in)]))
                             in)])
    token))

;; A style is the only place where 32 numbers follow a string.
(define (without-alphas tokens)
  (match tokens
    ['() '()]
    [(cons (? bytes? face) more)
     #:when (and (> (length more) 32) (andmap number? (take more 32)))
     (define settings (for/list ([n more] [index 32] #:unless (memv index '(17 21 25 29))) n))
     (cons face (append settings (without-alphas (drop more 32))))]
    [(cons token more) (cons token (without-alphas more))]))

(define (respell version file)
  (define strings (make-hash))
  (define (pieces bytes) (regexp-match* #px#".{1,16}" bytes))
  (with-output-to-bytes
   (λ ()
     (printf "#reader(lib\"read.ss\"\"wxme\")WXME0~a ## \n" version)
     (for/fold ([previous #f]) ([token (without-alphas (tokens file))])
       (match token
         [(box (cons id bytes))
          (hash-set! strings id bytes)
          (case version
            [(108) (writeln (pieces bytes))]
            [(109) (writeln (cons id (pieces bytes)))]
            [(110) (printf "\n(~a ~a\n" id (bytes-length bytes)) (write-bytes bytes) (display "\n) ")])]
         [(app (λ (id) (hash-ref strings id #f)) (? bytes? bytes))
          #:when (and (= version 108) (equal? previous (bytes-length bytes)))
          (writeln (pieces bytes))]
         [(? bytes?) (writeln token)]
         [_ (printf "~s " token)])
       token))))

(define (put name bytes) (display-to-file bytes name #:exists 'truncate))

(put "sample-0111.rkt" sample)
(for ([version '(108 109 110)])
  (put (format "sample-0~a.rkt" version) (respell version sample)))

(define (collapse . items)
  (define (snip item) (if (string? item) (run item) item))
  (new racket:sexp-snip% [left-bracket #\(] [right-bracket #\)] [saved-snips (map snip items)]))

(define (boxed box . items)
  (apply fill (send box get-editor) items)
  box)

;; Only DrRacket itself has the boxes that can be saved. Each writes one setting and its editor.
(define (box-maker name)
  (define kind (new snip-class%))
  (send kind set-classname (format "~s" `(lib ,name "xml")))
  (send kind set-version 1)
  (send (get-the-snip-class-list) add kind)
  (λ (set? . items)
    (apply boxed
           (new (class editor-snip%
                  (super-new)
                  (send this set-snipclass kind)
                  (define/override (copy) this)
                  (define/override (write out)
                    (send out put (if set? 0 1))
                    (send (send this get-editor) write-to-file out))))
           items)))

(define xml (box-maker "xml-snipclass.ss"))
(define code (box-maker "scheme-snipclass.ss"))

(put "boxes.rkt"
     (save "#lang htdp/isl+\n"
           (collapse "(list #\\; 1 ; one" "\n" "#| \" |# \"a;" "\n" "b\" "
                     (number-snip:make-fraction-snip 1/3 #f) (collapse "(+ 1 2)") (comment "no") ")")
           "\n" (boxed (new text-box%) "two \"quoted\"\nlines\\") "\n"
           (xml #t "<ul z='1' a=\"&lt;\">\n <Li>a &amp; b&nbsp;&#65;</Li> <!-- c --><br/>"
                (code #f "(+ 1\n2)") (code #t "(list " (xml #f "<p> </p>") ")") "</ul>")
           "\n(check-expect 1 2)\n"))
(put "unclosed.rkt" (save "#lang htdp/isl+\n(list 1\n   " (xml #t "<p>") ")\n"))
(put "old-image.rkt" (save "#lang htdp/bsl\n(+ 1\n   " (collapse "(f " (old:circle 1 'solid 'red) ")") ")\n"))
