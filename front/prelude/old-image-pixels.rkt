;; htdp/image: colours, and images pixel by pixel. Its alpha runs from 0 for opaque to 255.

(define-struct color (red green blue))
(define-struct alpha-color (alpha red green blue))

(export make-color (OLD_IMAGE)
  "Makes a colour from its red, green and blue, each from 0 to 255."
  (example "(make-color 10 20 30)" "(make-color 10 20 30)")
  make-color)

(export color? (OLD_IMAGE)
  "Whether the value was made by `make-color`."
  (example "(color? \"red\")" "#false")
  color?)

(export color-red (OLD_IMAGE)
  "The red in a colour."
  (example "(color-red (make-color 10 20 30))" "10")
  color-red)

(export color-green (OLD_IMAGE)
  "The green in a colour."
  (example "(color-green (make-color 10 20 30))" "20")
  color-green)

(export color-blue (OLD_IMAGE)
  "The blue in a colour."
  (example "(color-blue (make-color 10 20 30))" "30")
  color-blue)

(export make-alpha-color (OLD_IMAGE)
  "Makes a colour from its transparency, red, green and blue. An alpha of 0 is opaque."
  (example "(make-alpha-color 0 10 20 30)" "(make-alpha-color 0 10 20 30)")
  make-alpha-color)

(export alpha-color? (OLD_IMAGE)
  "Whether the value was made by `make-alpha-color`."
  (example "(alpha-color? (make-color 10 20 30))" "#false")
  alpha-color?)

(export alpha-color-alpha (OLD_IMAGE)
  "The transparency of a colour that `make-alpha-color` made."
  (example "(alpha-color-alpha (make-alpha-color 0 10 20 30))" "0")
  alpha-color-alpha)

(export alpha-color-red (OLD_IMAGE)
  "The red of a colour that `make-alpha-color` made."
  (example "(alpha-color-red (make-alpha-color 0 10 20 30))" "10")
  alpha-color-red)

(export alpha-color-green (OLD_IMAGE)
  "The green of a colour that `make-alpha-color` made."
  (example "(alpha-color-green (make-alpha-color 0 10 20 30))" "20")
  alpha-color-green)

(export alpha-color-blue (OLD_IMAGE)
  "The blue of a colour that `make-alpha-color` made."
  (example "(alpha-color-blue (make-alpha-color 0 10 20 30))" "30")
  alpha-color-blue)

(export image-color? (OLD_IMAGE)
  "Whether the value is a colour, or a string or symbol that names one."
  (example "(image-color? 'plaid)" "#false")
  (lambda (value) (or (color? value) (and (%named-color value) #t))))

;; The argument as a colour of 2htdp/image.
(define (%old-color who place color)
  (check-arg who (or (color? color) (string? color) (symbol? color)) "image-color" place color)
  (if (color? color)
      (IMAGE:make-color (color-red color) (color-green color) (color-blue color))
      (or (%named-color color) (%fail who "~e is not a valid color name" color))))

(define (check-image who place value) (check-arg who (image? value) "image" place value))

(export image->color-list (OLD_IMAGE)
  "The colours of an image's pixels, row by row, as they look on white."
  (example "(first (image->color-list (rectangle 2 2 'solid 'red)))" "(make-color 255 0 0)")
  (lambda (image)
    (check-image 'image->color-list "first" image)
    (let ([paper (IMAGE:rectangle (image-width image) (image-height image) "solid" "white")])
      (map (lambda (c) (make-color (IMAGE:color-red c) (IMAGE:color-green c) (IMAGE:color-blue c)))
           (IMAGE:image->color-list (IMAGE:overlay/xy image 0 0 paper))))))

(export image->alpha-color-list (OLD_IMAGE)
  "The colours of an image's pixels, row by row, with their transparency."
  (example "(first (image->alpha-color-list (rectangle 2 2 'solid 'red)))"
           "(make-alpha-color 0 255 0 0)")
  (lambda (image)
    (check-image 'image->alpha-color-list "first" image)
    (map (lambda (c)
           (make-alpha-color (- 255 (color-alpha c))
                             (IMAGE:color-red c) (IMAGE:color-green c) (IMAGE:color-blue c)))
         (IMAGE:image->color-list image))))

;; `convert` turns each item into a colour of 2htdp/image.
(define (of-pixels who convert items width height x y)
  (for-each (lambda (side place)
              (check-arg who (and (rational? side) (>= side 0)) "non-negative number" place side))
            (list width height) '(2 3))
  (%check-coordinates who 4 x y)
  (unless (= (* width height) (length items))
    (%fail who "given width times given height is ~a, but the given color list has ~a items"
           (* width height) (length items)))
  (%pin (color-list->bitmap (map convert items) width height) (exact-truncate x) (exact-truncate y)))

(export color-list->image (OLD_IMAGE)
  "The image with these colours, row by row, and its pinhole at (x, y). White is transparent."
  (example "(image-width (color-list->image (list 'red 'blue) 2 1 0 0))" "2")
  (lambda (colors width height x y)
    (define white (%named-color "white"))
    (define (convert item)
      (let ([color (%old-color 'color-list->image "first" item)])
        (if (equal? color white) (IMAGE:make-color 0 0 0 0) color)))
    (check-arg 'color-list->image (and (list? colors) (andmap image-color? colors))
               "list-of-colors" "first" colors)
    (of-pixels 'color-list->image convert colors width height x y)))

(export alpha-color-list->image (OLD_IMAGE)
  "Like `color-list->image`, for colours that say how transparent they are."
  (example "(pinhole-x (alpha-color-list->image (list (make-alpha-color 0 1 2 3)) 1 1 5 6))" "5")
  (lambda (colors width height x y)
    (define (convert c)
      (IMAGE:make-color (alpha-color-red c) (alpha-color-green c) (alpha-color-blue c)
                        (- 255 (alpha-color-alpha c))))
    (check-arg 'alpha-color-list->image (and (list? colors) (andmap alpha-color? colors))
               "list-of-alpha-colors" "first" colors)
    (of-pixels 'alpha-color-list->image convert colors width height x y)))

;;; Searching

;; Whether laying `top` over some colour could give `seen`.
(define (could-show? seen top)
  (let ([opacity (color-alpha top)] [seen-opacity (color-alpha seen)])
    (define (fits? level)
      (<= 0 (- (* seen-opacity (level seen)) (* opacity (level top))) (* 255 (- 255 opacity))))
    (and (>= seen-opacity opacity)
         (fits? IMAGE:color-red) (fits? IMAGE:color-green) (fits? IMAGE:color-blue))))

;; Where the pinhole of `part` lies from that of `whole`, at its first appearance, or #f.
(define (locate who whole part)
  (check-image who "first" whole)
  (check-image who "second" part)
  (let ([pixels (list->vector (IMAGE:image->color-list whole))] [width (image-width whole)]
        [wanted (IMAGE:image->color-list part)] [part-width (image-width part)])
    (define (appears-at? x y)
      (let next ([wanted wanted] [column 0] [row-start (+ x (* y width))])
        (cond [(null? wanted) #t]
              [(= column part-width) (next wanted 0 (+ row-start width))]
              [else (and (could-show? (vector-ref pixels (+ row-start column)) (car wanted))
                         (next (cdr wanted) (+ column 1) row-start))])))
    (let search ([x 0] [y 0])
      (cond [(> (+ y (image-height part)) (image-height whole)) #f]
            [(> (+ x part-width) width) (search 0 (+ y 1))]
            [(appears-at? x y)
             (make-posn (+ x (- (OLD_IMAGE:pinhole-x part) (OLD_IMAGE:pinhole-x whole)))
                        (+ y (- (OLD_IMAGE:pinhole-y part) (OLD_IMAGE:pinhole-y whole))))]
            [else (search (+ x 1) y)]))))

(export image-inside? (OLD_IMAGE)
  "Whether the pixels of `part` appear in `whole`."
  (example "(image-inside? (circle 9 'solid 'red) (circle 2 'solid 'red))" "#true")
  (lambda (whole part) (and (locate 'image-inside? whole part) #t)))

(export find-image (OLD_IMAGE)
  "Where `part` first appears in `whole`, as the way from the pinhole of one to that of the other."
  (example "(find-image (empty-scene 9 9) (nw:rectangle 2 2 'solid 'white))" "(make-posn 1 1)")
  (lambda (whole part)
    (or (locate 'find-image whole part)
        (%fail 'find-image "the second image does not appear within the first image"))))
