;; picturing-programs: the turns, reflections and crops that it adds to 2htdp/image, and its
;; functions for input and output.

(define (check who fits? expected place given)
  (unless fits? (%fail who "expected <~a> as ~a argument, given: ~e" expected place given)))

(define (picture who value)
  (check who (image? value) "image" "first" value)
  value)

(export show-it (PICTURING)
  "The image itself. It serves as the `to-draw` of a world whose state is an image."
  (example "(image-width (show-it pic:book))" "67")
  (lambda (image) (%check-argument 'show-it (image? image) "an image" "first" image)))

(export rotate-cw (PICTURING)
  "Gives an image a quarter turn clockwise."
  (example "(image-width (rotate-cw pic:book))" "39")
  (lambda (image) (rotate -90 (picture 'rotate-cw image))))

(export rotate-ccw (PICTURING)
  "Gives an image a quarter turn anticlockwise."
  (example "(image-width (rotate-ccw pic:book))" "39")
  (lambda (image) (rotate 90 (picture 'rotate-ccw image))))

(export rotate-180 (PICTURING)
  "Gives an image a half turn."
  (example "(image-width (rotate-180 pic:book))" "67")
  (lambda (image) (rotate 180 (picture 'rotate-180 image))))

(export reflect-horiz (PICTURING)
  "Exchanges an image's left and right, as `flip-horizontal` does."
  (example "(image=? (reflect-horiz pic:book) (flip-horizontal pic:book))" "#true")
  (lambda (image) (flip-horizontal (picture 'reflect-horiz image))))

(export reflect-vert (PICTURING)
  "Exchanges an image's top and bottom, as `flip-vertical` does."
  (example "(image=? (reflect-vert pic:book) (flip-vertical pic:book))" "#true")
  (lambda (image) (flip-vertical (picture 'reflect-vert image))))

;; The image in a mirror that a turn by `degrees` would make level.
(define (mirrored who degrees image)
  (rotate (- degrees) (flip-vertical (rotate degrees (picture who image)))))

(export flip-main (PICTURING)
  "Reflects an image in the diagonal that runs down to the right."
  (example "(image-width (flip-main pic:book))" "39")
  (lambda (image) (mirrored 'flip-main 45 image)))

(export flip-other (PICTURING)
  "Reflects an image in the diagonal that runs up to the right."
  (example "(image-width (flip-other pic:book))" "39")
  (lambda (image) (mirrored 'flip-other -45 image)))

(export reflect-main-diag (PICTURING)
  "Another name for `flip-main`."
  (example "(image-height (reflect-main-diag pic:book))" "67")
  (lambda (image) (mirrored 'reflect-main-diag 45 image)))

(export reflect-other-diag (PICTURING)
  "Another name for `flip-other`."
  (example "(image-height (reflect-other-diag pic:book))" "67")
  (lambda (image) (mirrored 'reflect-other-diag -45 image)))

;; What remains of the image's width or height, as `measure` gives it, without `pixels`.
(define (remaining who measure image pixels)
  (let ([whole (measure (picture who image))])
    (check who (and (integer? pixels) (<= 0 pixels whole))
           (format "natural number <= ~a" whole) "second" pixels)
    (- whole pixels)))

(export crop-left (PICTURING)
  "Cuts some pixels off the left of an image."
  (example "(image-width (crop-left pic:book 7))" "60")
  (lambda (image pixels)
    (let ([width (remaining 'crop-left image-width image pixels)])
      (crop pixels 0 width (image-height image) image))))

(export crop-right (PICTURING)
  "Cuts some pixels off the right of an image."
  (example "(image-width (crop-right pic:book 7))" "60")
  (lambda (image pixels)
    (crop 0 0 (remaining 'crop-right image-width image pixels) (image-height image) image)))

(export crop-top (PICTURING)
  "Cuts some pixels off the top of an image."
  (example "(image-height (crop-top pic:book 9))" "30")
  (lambda (image pixels)
    (let ([height (remaining 'crop-top image-height image pixels)])
      (crop 0 pixels (image-width image) height image))))

(export crop-bottom (PICTURING)
  "Cuts some pixels off the bottom of an image."
  (example "(image-height (crop-bottom pic:book 9))" "30")
  (lambda (image pixels)
    (let ([height (remaining 'crop-bottom image-height image pixels)])
      (crop 0 0 (image-width image) height image))))

(define (check-source-and-action who source action)
  (check who (string? source) "string" "first" source)
  (check who (%accepts? action 0) "0-parameter function" "second" action))

(export with-io-strings (PICTURING)
  "Calls a function of no arguments with a string as its input, and returns what it prints."
  (example "(with-io-strings \"unread\" current-seconds)" "\"\"")
  (lambda (input action)
    (check-source-and-action 'with-io-strings input action)
    (with-output-to-string (lambda () (with-input-from-string input action)))))

(export with-input-from-url (PICTURING)
  "Calls a function of no arguments, during which input comes from a `file:` URL."
  (example "(if #true 0 (with-input-from-url \"file:data.txt\" current-seconds))" "0")
  (lambda (url action)
    (check-source-and-action 'with-input-from-url url action)
    (with-input-from-string (%url-contents 'with-input-from-url url) action)))
