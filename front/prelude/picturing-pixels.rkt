;; picturing-programs: colours, and images pixel by pixel.

(export real->int (PICTURING)
  "The nearest exact integer."
  (example "(real->int #i3.6)" "4")
  (lambda (number) (inexact->exact (round number))))

(export name->color (PICTURING)
  "The colour that a string or a symbol names, or `#false`."
  (example "(name->color \"orange\")" "(make-color 255 165 0 255)")
  (lambda (name)
    (unless (or (string? name) (symbol? name))
      (refuse 'name->color "a string or symbol" name))
    (%named-color name)))

(define (refuse who expected given)
  (%fail who "Expected ~a, but received ~e" expected given))

(export colorize (PICTURING)
  "A colour as a structure, given that or its name. `#false` is transparent."
  (example "(colorize #false)" "(make-color 0 0 0 0)")
  (lambda (color)
    (cond [(color? color) color]
          [(not color) (make-color 0 0 0 0)]
          [else (or (%named-color color) (refuse 'colorize "a color" color))])))

(export color=? (PICTURING)
  "Whether two colours, or names of colours, are the same. All transparent colours are."
  (example "(color=? \"red\" (make-color 255 0 0))" "#true")
  (lambda (a b)
    (let ([a (colorize a)] [b (colorize b)])
      (or (equal? a b) (= 0 (color-alpha a) (color-alpha b))))))

;; The images that were read last, each with a vector of its colours. A program reads the pixels of
;; a few images many times over.
(define recently-read '())

(define (pixels-of image)
  (let ([known (assq image recently-read)])
    (if known
        (cdr known)
        (let ([pixels (list->vector (image->color-list image))])
          (set! recently-read
                (cons (cons image pixels) (take recently-read (min 3 (length recently-read)))))
          pixels))))

(export get-pixel-color (PICTURING)
  "The colour of one pixel of an image. Outside the image it is transparent."
  (example "(get-pixel-color 1 1 (square 3 \"solid\" \"red\"))" "(make-color 255 0 0 255)")
  (lambda (x y image)
    (let ([width (image-width image)] [height (image-height image)])
      (cond [(and (<= 0 x (- width 1)) (<= 0 y (- height 1)))
             (%check-argument 'get-pixel-color (exact-integer? x) "an exact integer" "first" x)
             (%check-argument 'get-pixel-color (exact-integer? y) "an exact integer" "second" y)
             (vector-ref (pixels-of image) (+ x (* y width)))]
            [else (colorize #f)]))))

;;; Arguments

(define (place position)
  (vector-ref '#("first" "second" "third" "fourth" "fifth" "sixth") position))

(define (check-size who width height)
  (unless (exact-nonnegative-integer? width)
    (refuse who "a natural number as first argument" width))
  (unless (exact-nonnegative-integer? height)
    (refuse who "a natural number as second argument" height)))

(define (check-image who position image)
  (unless (image? image) (refuse who (format "an image as ~a argument" (place position)) image)))

(define (check-function who position function parameters result)
  (unless (%accepts? function (length parameters))
    (%fail who "Expected a function with contract ~a -> ~a as ~a argument"
           (string-join parameters) result (place position))))

(define coordinates '("num(x)" "num(y)"))
(define levels '("num(r)" "num(g)" "num(b)"))

;; Checks the functions for red, green, blue and perhaps alpha, which are the arguments from `first`
;; on. Returns a function that applies each to a list, and lists the results.
(define (channels who first parameters . functions)
  (define positions (RACKET_LIST:range first (+ first (length functions))))
  (for-each (lambda (function position) (check-function who position function parameters "[0-255]"))
            functions positions)
  (lambda (arguments)
    (map (lambda (function position)
           (let ([level (apply function arguments)])
             (if (and (integer? level) (<= 0 level 255))
                 level
                 (%fail who "Expected ~a argument to return integer in range 0-255"
                        (place position)))))
         functions positions)))

;;; Building

(define (build width height color-at)
  (let next ([x 0] [y 0] [colors '()])
    (cond [(or (= y height) (= width 0)) (color-list->bitmap (reverse colors) width height)]
          [(= x width) (next 0 (+ y 1) colors)]
          [else (next (+ x 1) y (cons (colorize (color-at x y)) colors))])))

(export build-image (PICTURING)
  "The image in which each pixel has the colour `(color-at x y)`."
  (example "(get-pixel-color 2 1 (build-image 3 2 (lambda (x y) (make-color x y 0))))"
           "(make-color 2 1 0 255)")
  (functions color-at)
  (lambda (width height color-at)
    (check-size 'build-image width height)
    (check-function 'build-image 2 color-at coordinates "color")
    (build width height color-at)))

(export build-image/extra (PICTURING)
  "The image in which each pixel has the colour `(color-at x y extra)`."
  (example "(get-pixel-color 2 1 (build-image/extra 3 2 make-color 9))" "(make-color 2 1 9 255)")
  (functions color-at)
  (lambda (width height color-at extra)
    (check-size 'build-image/extra width height)
    (check-function 'build-image/extra 2 color-at (append coordinates '("any")) "color")
    (build width height (lambda (x y) (color-at x y extra)))))

(define (build-by-channels who width height . functions)
  (check-size who width height)
  (let ([levels-at (apply channels who 2 coordinates functions)])
    (build width height (lambda (x y) (apply make-color (levels-at (list x y)))))))

(export build3-image (PICTURING)
  "An image from three functions of x and y, which give each pixel's red, green and blue."
  (example "(get-pixel-color 2 1 (build3-image 3 2 + max min))" "(make-color 3 2 1 255)")
  (functions red green blue)
  (lambda (width height red green blue)
    (build-by-channels 'build3-image width height red green blue)))

(export build4-image (PICTURING)
  "Like `build3-image`, with a fourth function for the opacity."
  (example "(color-alpha (get-pixel-color 2 1 (build4-image 3 2 + + + *)))" "2")
  (functions red green blue alpha)
  (lambda (width height red green blue alpha)
    (build-by-channels 'build4-image width height red green blue alpha)))

;;; Mapping and folding

(define (fold-pixels combine start image)
  (let ([width (image-width image)])
    (let next ([colors (image->color-list image)] [x 0] [y 0] [result start])
      (cond [(null? colors) result]
            [(= x width) (next colors 0 (+ y 1) result)]
            [else (next (cdr colors) (+ x 1) y (combine x y (car colors) result))]))))

(define (map-pixels change image)
  (define (add x y color colors) (cons (colorize (change x y color)) colors))
  (color-list->bitmap (reverse (fold-pixels add '() image))
                      (image-width image) (image-height image)))

(define (refuse-arity who expected)
  (%fail who "Expected a function ~a as first argument" expected))

(export map-image (PICTURING)
  "Changes each pixel of an image to `(change color)`, or to `(change x y color)`."
  (example "(get-pixel-color 0 0 (map-image (lambda (c) \"blue\") pic:book))"
           "(make-color 0 0 255 255)")
  (functions change)
  (lambda (change image)
    (check-image 'map-image 1 image)
    (cond [(%accepts? change 3) (map-pixels change image)]
          [(%accepts? change 1) (map-pixels (lambda (x y color) (change color)) image)]
          [else (refuse-arity 'map-image "of one or three parameters, returning a color,")])))

(export map-image/extra (PICTURING)
  "Like `map-image`, with `extra` as a last argument for `change`."
  (example "(get-pixel-color 0 0 (map-image/extra (lambda (c new) new) pic:book 'red))"
           "(make-color 255 0 0 255)")
  (functions change)
  (lambda (change image extra)
    (check-image 'map-image/extra 1 image)
    (cond [(%accepts? change 4) (map-pixels (lambda (x y color) (change x y color extra)) image)]
          [(%accepts? change 2) (map-pixels (lambda (x y color) (change color extra)) image)]
          [else (refuse-arity 'map-image/extra
                              "taking two or four parameters, returning a color,")])))

(export map3-image (PICTURING)
  "Changes each pixel's red, green and blue, by three functions of x, y, red, green and blue."
  (example "(color-red (get-pixel-color 0 0 (map3-image max min min (square 1 255 'blue))))" "255")
  (functions red green blue)
  (lambda (red green blue image)
    (define levels-for (channels 'map3-image 0 (append coordinates levels) red green blue))
    (check-image 'map3-image 3 image)
    (map-pixels (lambda (x y c)
                  (let ([new (levels-for (list x y (color-red c) (color-green c) (color-blue c)))])
                    (make-color (car new) (cadr new) (caddr new) (color-alpha c))))
                image)))

(export map4-image (PICTURING)
  "Like `map3-image`, with a fourth function for the opacity, and that as a sixth argument of each."
  (example "(get-pixel-color 0 0 (map4-image max min min max (square 1 255 'blue)))"
           "(make-color 255 0 0 255)")
  (functions red green blue alpha)
  (lambda (red green blue alpha image)
    (define levels-for
      (channels 'map4-image 0 (append coordinates levels '("num(a)")) red green blue alpha))
    (check-image 'map4-image 4 image)
    (map-pixels (lambda (x y c)
                  (apply make-color (levels-for (list x y (color-red c) (color-green c)
                                                      (color-blue c) (color-alpha c)))))
                image)))

(export fold-image (PICTURING)
  "Combines the pixels, row by row, with `(combine color so-far)` or `(combine x y color so-far)`."
  (example "(fold-image (lambda (c n) (+ n 1)) 0 (square 3 \"solid\" \"red\"))" "9")
  (functions combine)
  (lambda (combine start image)
    (check-image 'fold-image 2 image)
    (cond [(%accepts? combine 4) (fold-pixels combine start image)]
          [(%accepts? combine 2)
           (fold-pixels (lambda (x y color so-far) (combine color so-far)) start image)]
          [else (refuse-arity 'fold-image "of two or four parameters")])))

(export fold-image/extra (PICTURING)
  "Like `fold-image`, with `extra` as a last argument for `combine`."
  (example "(fold-image/extra (lambda (c n step) (+ n step)) 0 (square 3 255 'red) 2)" "18")
  (functions combine)
  (lambda (combine start image extra)
    (check-image 'fold-image/extra 2 image)
    (cond [(%accepts? combine 5)
           (fold-pixels (lambda (x y color so-far) (combine x y color so-far extra)) start image)]
          [(%accepts? combine 3)
           (fold-pixels (lambda (x y color so-far) (combine color so-far extra)) start image)]
          [else (refuse-arity 'fold-image/extra "taking three or five parameters")])))
