;; htdp/image: the shapes. Their sizes are whole, and all that they draw lies within them.

(define (check-mode who place mode)
  (check-arg who (member mode '(solid "solid" outline "outline"))
             "'solid \"solid\" 'outline or \"outline\"" place mode))

(define (solid? mode) (member mode '(solid "solid")))

(define (whole who place length)
  (check-arg who (and (rational? length) (>= length 0)) "non-negative number" place length)
  (exact-floor length))

(define (whole-radius who place radius)
  (check-arg who (and (rational? radius) (> radius 0)) "positive number" place radius)
  (exact-floor radius))

(define (check-corners who count)
  (check-arg who (and (integer? count) (<= 3 count 10000))
             "positive integer bigger than or equal to 3" "first" count))

(define (blank width height) (IMAGE:rectangle width height 0 "white"))

(define (checked-rectangle who width height mode color)
  (let ([width (whole who "first" width)] [height (whole who "second" height)])
    (check-mode who "third" mode)
    (let ([block (IMAGE:rectangle width height "solid" (%old-color who "fourth" color))])
      (if (or (solid? mode) (<= (min width height) 2))
          block
          (let ([across (crop 0 0 width 1 block)] [down (crop 0 0 1 (- height 2) block)])
            (above across (beside down (blank (- width 2) 0) down) across))))))

(export rectangle (OLD_IMAGE)
  "A rectangle, with its pinhole in the middle."
  (example "(pinhole-x (rectangle 30 10 'solid 'red))" "15")
  (lambda (width height mode color)
    (%pin-middle (checked-rectangle 'rectangle width height mode color))))

(export nw:rectangle (OLD_IMAGE)
  "A rectangle, with its pinhole at the top left."
  (example "(pinhole-x (nw:rectangle 30 10 'solid 'red))" "0")
  (lambda (width height mode color)
    (%pin (checked-rectangle 'nw:rectangle width height mode color) 0 0)))

(export empty-scene (OLD_IMAGE)
  "A white scene with a black border."
  (example "(scene? (empty-scene 30 10))" "#true")
  (lambda (width height)
    (%pin (IMAGE:overlay (checked-rectangle 'empty-scene width height 'outline 'black)
                         (checked-rectangle 'empty-scene width height 'solid 'white))
          0 0)))

(define (oval width height mode color)
  (define (rim)
    (IMAGE:overlay (IMAGE:ellipse (- width 1) (- height 1) "outline"
                                  (make-pen "black" 1 "solid" "round" "round"))
                   (blank width height)))
  (%pin-middle (%unsmoothed (if (or (solid? mode) (<= (min width height) 2))
                                (IMAGE:ellipse width height "solid" "black")
                                (rim))
                            color)))

(export ellipse (OLD_IMAGE)
  "An ellipse, with its pinhole in the middle."
  (example "(pinhole-y (ellipse 30 10 'outline 'red))" "5")
  (lambda (width height mode color)
    (let ([width (whole 'ellipse "first" width)] [height (whole 'ellipse "second" height)])
      (check-mode 'ellipse "third" mode)
      (oval width height mode (%old-color 'ellipse "fourth" color)))))

(export circle (OLD_IMAGE)
  "A circle, with its pinhole in the middle."
  (example "(image-width (circle 5 'solid 'red))" "10")
  (lambda (radius mode color)
    (let ([diameter (* 2 (whole 'circle "first" radius))])
      (check-mode 'circle "second" mode)
      (oval diameter diameter mode (%old-color 'circle "third" color)))))

;; A solid polygon has its outline too.
(define (polygon width height corners mode color)
  (let ([outline (scene+polygon (blank width height) corners "outline" "black")])
    (%pin-middle
     (%unsmoothed (if (solid? mode) (scene+polygon outline corners "solid" "black") outline) color))))

(export triangle (OLD_IMAGE)
  "An equilateral triangle that points up."
  (example "(image-width (triangle 10 'solid 'red))" "10")
  (lambda (side mode color)
    (check-arg 'triangle (and (real? side) (< 2 side 10000))
               "positive real number bigger than 2" "first" side)
    (check-mode 'triangle "second" mode)
    (let* ([side (exact-floor side)] [base (exact-ceiling (* side (sqrt 3/4)))])
      (polygon side (+ base 1)
               (list (make-posn (/ side 2) 0) (make-posn (- side 1) base) (make-posn 0 base))
               mode (%old-color 'triangle "third" color)))))

;; The polygon with `count` corners, evenly spaced from `start` radians on, that take turns at
;; lying on the circles of `radii`.
(define (radial count radii start mode color)
  (let ([reach (apply max radii)])
    (define (corner index)
      (let ([radius (- (list-ref radii (modulo index (length radii))) 1)]
            [angle (+ start (/ (* 2 pi index) count))])
        (make-posn (+ reach -1 (* radius (cos angle))) (+ reach -1 (* radius (sin angle))))))
    (polygon (* 2 reach) (* 2 reach) (build-list (exact-floor count) corner) mode color)))

(export regular-polygon (OLD_IMAGE)
  "A polygon whose corners lie on a circle, the first at `angle` radians."
  (example "(image-width (regular-polygon 6 10 'solid 'red))" "20")
  (lambda (sides radius mode color [angle 0])
    (check-corners 'regular-polygon sides)
    (let ([radius (whole-radius 'regular-polygon "second" radius)])
      (check-mode 'regular-polygon "third" mode)
      (let ([color (%old-color 'regular-polygon "fourth" color)])
        (check-arg 'regular-polygon (rational? angle) "real number" "fifth" angle)
        (radial sides (list radius) angle mode color)))))

(export star (OLD_IMAGE)
  "A star whose corners lie on two circles."
  (example "(image-width (star 5 4 10 'solid 'red))" "20")
  (lambda (points inner outer mode color)
    (check-corners 'star points)
    (let ([radii (list (whole-radius 'star "second" inner) (whole-radius 'star "third" outer))])
      (check-mode 'star "fourth" mode)
      (radial (* 2 points) radii 0 mode (%old-color 'star "fifth" color)))))

;; The line from (x1, y1) to (x2, y2), as far as it lies in a box of this size.
(define (segment width height x1 y1 x2 y2 color)
  (define (middle coordinate) (+ (floor coordinate) 1/2))
  (%unsmoothed (IMAGE:scene+line (blank width height) (middle x1) (middle y1) (middle x2) (middle y2)
                                 (make-pen "black" 1 "solid" "projecting" "round"))
               color))

;; The line from the pinhole to (dx, dy), in a box that just holds it.
(define (ray dx dy color)
  (let ([x (max 0 (- dx))] [y (max 0 (- dy))])
    (%pin (segment (exact-ceiling (+ (abs dx) 1)) (exact-ceiling (+ (abs dy) 1))
                   x y (+ x dx) (+ y dy) color)
          x y)))

(export line (OLD_IMAGE)
  "The line from the pinhole to (x, y)."
  (example "(image-width (line 10 4 'red))" "11")
  (lambda (x y color)
    (%check-coordinates 'line 1 x y)
    (ray (exact-floor x) (exact-floor y) (%old-color 'line "third" color))))

(export add-line (OLD_IMAGE)
  "Draws a line between two points, which are measured from the pinhole. The image grows to hold it."
  (example "(image-width (add-line (nw:rectangle 4 4 'solid 'red) 0 0 9 0 'blue))" "10")
  (lambda (image x1 y1 x2 y2 color)
    (check-arg 'add-line (image? image) "image" "first" image)
    (%check-coordinates 'add-line 2 x1 y1 x2 y2)
    (let ([line (ray (- x2 x1) (- y2 y1) (%old-color 'add-line "sixth" color))])
      (OLD_IMAGE:overlay/xy image (round (min x1 x2)) (round (min y1 y2)) (%pin line 0 0)))))

(export scene+line (OLD_IMAGE)
  "Draws a line between two points, as far as it lies within a scene."
  (example "(image-width (scene+line (empty-scene 4 4) 0 0 9 0 'blue))" "4")
  (lambda (scene x1 y1 x2 y2 color)
    (check-arg 'scene+line (scene? scene) "scene" "first" "plain image")
    (%check-coordinates 'scene+line 2 x1 y1 x2 y2)
    (%pin (IMAGE:overlay (segment (image-width scene) (image-height scene)
                                  (truncate x1) (truncate y1) (truncate x2) (truncate y2)
                                  (%old-color 'scene+line "sixth" color))
                         scene)
          0 0)))

(export text (OLD_IMAGE)
  "An image of a string, with its pinhole at the top left. The size is in points."
  (example "(pinhole-x (text \"hello\" 12 'black))" "0")
  (lambda (string size color)
    (check-arg 'text (string? string) "string" "first" string)
    (check-arg 'text (and (integer? size) (<= 1 size 255)) "integer between 1 and 255" "second" size)
    (let* ([pixels (min 255 (exact-round (* size 4/3)))]
           [words (IMAGE:text string pixels (%old-color 'text "third" color))])
      (%pin (crop 0 0 (image-width words) (image-height words) words) 0 0))))
