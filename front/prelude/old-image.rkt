;; htdp/image, the image teachpack of the book's first edition: pinholes, and combining and cutting
;; images by them. Every image has a pinhole. In one from elsewhere, it is in the middle.

(define (check-image who place value) (check-arg who (image? value) "image" place value))

;; The coordinates are the arguments from number `first` on.
(define (%check-coordinates who first . coordinates)
  (for-each (lambda (value place) (check-arg who (rational? value) "finite real number" place value))
            coordinates (RACKET_LIST:range first (+ first (length coordinates)))))

(define (%pin-middle image)
  (%pin image (quotient (image-width image) 2) (quotient (image-height image) 2)))

(export image-width (OLD_IMAGE)
  "An image's width in pixels."
  (example "(image-width (rectangle 30 10 'solid 'red))" "30")
  (lambda (image) (IMAGE:image-width image)))

(export image-height (OLD_IMAGE)
  "An image's height in pixels."
  (example "(image-height (rectangle 30 10 'solid 'red))" "10")
  (lambda (image) (IMAGE:image-height image)))

(export pinhole-x (OLD_IMAGE)
  "The distance from an image's left edge to its pinhole."
  (example "(pinhole-x (rectangle 30 10 'solid 'red))" "15")
  (lambda (image)
    (check-image 'pinhole-x "first" image)
    (or (%pin-x image) (quotient (image-width image) 2))))

(export pinhole-y (OLD_IMAGE)
  "The distance from an image's top to its pinhole."
  (example "(pinhole-y (rectangle 30 10 'solid 'red))" "5")
  (lambda (image)
    (check-image 'pinhole-y "first" image)
    (or (%pin-y image) (quotient (image-height image) 2))))

(export put-pinhole (OLD_IMAGE)
  "Puts an image's pinhole at (x, y) from its top left."
  (example "(pinhole-y (put-pinhole (circle 5 'solid 'red) 1 2))" "2")
  (lambda (image x y)
    (check-image 'put-pinhole "first" image)
    (%check-coordinates 'put-pinhole 2 x y)
    (%pin image (exact-truncate x) (exact-truncate y))))

(export move-pinhole (OLD_IMAGE)
  "Moves an image's pinhole right and down."
  (example "(pinhole-y (move-pinhole (circle 5 'solid 'red) 1 2))" "7")
  (lambda (image dx dy)
    (check-image 'move-pinhole "first" image)
    (%check-coordinates 'move-pinhole 2 dx dy)
    (%pin image (+ (pinhole-x image) (exact-truncate dx)) (+ (pinhole-y image) (exact-truncate dy)))))

(export scene? (OLD_IMAGE)
  "Whether the value is an image with its pinhole at the top left."
  (example "(scene? (circle 5 'solid 'red))" "#false")
  (lambda (value) (and (eqv? (%pin-x value) 0) (eqv? (%pin-y value) 0))))

;;; Overlays

(define (stack bottom dx dy top)
  (let ([x (+ dx (- (pinhole-x bottom) (pinhole-x top)))]
        [y (+ dy (- (pinhole-y bottom) (pinhole-y top)))])
    (%pin (underlay/xy bottom x y top)
          (- (pinhole-x bottom) (min x 0))
          (- (pinhole-y bottom) (min y 0)))))

(export overlay (OLD_IMAGE)
  "Lays each image over those before it, with the pinholes together."
  (example "(image-width (overlay (circle 5 'solid 'red) (line 9 0 'blue)))" "15")
  (lambda (bottom next . more)
    (let ([images (list* bottom next more)])
      (for-each (lambda (image place) (check-image 'overlay place image))
                images (RACKET_LIST:range 1 (+ (length images) 1)))
      (foldl (lambda (top below) (stack below 0 0 top)) bottom (cdr images)))))

(export overlay/xy (OLD_IMAGE)
  "Lays `top` over `bottom`, with its pinhole `dx` to the right of the other's and `dy` below."
  (example "(image-width (overlay/xy (circle 5 'solid 'red) 20 0 (circle 5 'solid 'red)))" "30")
  (lambda (bottom dx dy top)
    (check-image 'overlay/xy "first" bottom)
    (%check-coordinates 'overlay/xy 2 dx dy)
    (check-image 'overlay/xy "fourth" top)
    (stack bottom (exact-truncate dx) (exact-truncate dy) top)))

(export place-image (OLD_IMAGE)
  "Lays an image over a scene with its pinhole at (x, y), and cuts off what lies outside."
  (example "(image-width (place-image (circle 5 'solid 'red) 30 0 (empty-scene 30 10)))" "30")
  (lambda (image x y scene)
    (check-image 'place-image "first" image)
    (check-arg 'place-image (rational? x) "real" "second" x)
    (check-arg 'place-image (rational? y) "real" "third" y)
    (unless (scene? scene)
      (check-arg 'place-image #f "scene" "fourth"
                 (if (image? scene)
                     (format "image with pinhole at (~a,~a)" (pinhole-x scene) (pinhole-y scene))
                     scene)))
    (%pin (place-image/align image (- (exact-truncate x) (pinhole-x image))
                             (- (exact-truncate y) (pinhole-y image)) "left" "top" scene)
          0 0)))

;;; Cutting

(export shrink (OLD_IMAGE)
  "Keeps the pixel at the pinhole, and so many pixels on each side of it."
  (example "(image-width (shrink (circle 9 'solid 'red) 1 2 3 4))" "5")
  (lambda (image left above right below)
    (define (margin place pixels)
      (check-arg 'shrink (and (rational? pixels) (>= pixels 0)) "non-negative number" place pixels)
      (exact-floor pixels))
    (check-image 'shrink "first" image)
    (let ([left (margin 2 left)] [above (margin 3 above)]
          [right (margin 4 right)] [below (margin 5 below)])
      (%pin (crop (- (pinhole-x image) left) (- (pinhole-y image) above)
                  (+ left 1 right) (+ above 1 below) image)
            left above))))

(define (corner who x-place y-place image width height)
  (define (side place pixels)
    (check-arg who (and (rational? pixels) (> pixels 0)) "positive number" place pixels)
    (exact-floor pixels))
  (check-image who "first" image)
  (%pin-middle (crop/align x-place y-place (side 2 width) (side 3 height) image)))

(export shrink-tl (OLD_IMAGE)
  "The top left corner of an image, with the pinhole in its middle."
  (example "(image-width (shrink-tl (circle 9 'solid 'red) 4 6))" "4")
  (lambda (image width height) (corner 'shrink-tl "left" "top" image width height)))

(export shrink-tr (OLD_IMAGE)
  "The top right corner of an image, with the pinhole in its middle."
  (example "(image-height (shrink-tr (circle 9 'solid 'red) 4 6))" "6")
  (lambda (image width height) (corner 'shrink-tr "right" "top" image width height)))

(export shrink-bl (OLD_IMAGE)
  "The bottom left corner of an image, with the pinhole in its middle."
  (example "(pinhole-x (shrink-bl (circle 9 'solid 'red) 4 6))" "2")
  (lambda (image width height) (corner 'shrink-bl "left" "bottom" image width height)))

(export shrink-br (OLD_IMAGE)
  "The bottom right corner of an image, with the pinhole in its middle."
  (example "(pinhole-y (shrink-br (circle 9 'solid 'red) 4 6))" "3")
  (lambda (image width height) (corner 'shrink-br "right" "bottom" image width height)))
