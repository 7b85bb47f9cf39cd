;; The parts of 2htdp/image that are not primitives. The constructors are, since they check their
;; arguments.

(export empty-image (IMAGE)
  "The image with no width and no height."
  (example "(image-width empty-image)" "0")
  (rectangle 0 0 "solid" "black"))

(define-struct color (red green blue alpha))

(export color? (IMAGE)
  "Whether the value was made by `make-color`."
  (example "(color? (make-color 10 20 30))" "#true")
  color?)

(export color-red (IMAGE)
  "The red in a colour, from 0 to 255."
  (example "(color-red (make-color 10 20 30))" "10")
  color-red)

(export color-green (IMAGE)
  "The green in a colour, from 0 to 255."
  (example "(color-green (make-color 10 20 30))" "20")
  color-green)

(export color-blue (IMAGE)
  "The blue in a colour, from 0 to 255."
  (example "(color-blue (make-color 10 20 30))" "30")
  color-blue)

(export color-alpha (IMAGE)
  "The opacity of a colour, from 0 to 255."
  (example "(color-alpha (make-color 10 20 30))" "255")
  color-alpha)

(define-struct pen (color width style cap join))

(export pen? (IMAGE)
  "Whether the value was made by `make-pen`."
  (example "(pen? (make-pen 'red 2 'dot 'butt 'miter))" "#true")
  pen?)

(export pen-color (IMAGE)
  "The colour that a pen draws in."
  (example "(pen-color (make-pen 'red 2 'dot 'butt 'miter))" "\"red\"")
  pen-color)

(export pen-width (IMAGE)
  "The width of the line that a pen draws."
  (example "(pen-width (make-pen 'red 2 'dot 'butt 'miter))" "2")
  pen-width)

(export pen-style (IMAGE)
  "The pattern of dashes that a pen draws."
  (example "(pen-style (make-pen 'red 2 'dot 'butt 'miter))" "'dot")
  pen-style)

(export pen-cap (IMAGE)
  "How a pen ends a line."
  (example "(pen-cap (make-pen 'red 2 'dot 'butt 'miter))" "'butt")
  pen-cap)

(export pen-join (IMAGE)
  "How a pen turns a corner."
  (example "(pen-join (make-pen 'red 2 'dot 'butt 'miter))" "'miter")
  pen-join)

(define-struct pulled-point (lpull langle x y rpull rangle))

(export pulled-point? (IMAGE)
  "Whether the value was made by `make-pulled-point`."
  (example "(pulled-point? (make-pulled-point 1 20 3 4 2 30))" "#true")
  pulled-point?)

(export pulled-point-lpull (IMAGE)
  "The pull on the side that arrives at a pulled point."
  (example "(pulled-point-lpull (make-pulled-point 1 20 3 4 2 30))" "1")
  pulled-point-lpull)

(export pulled-point-langle (IMAGE)
  "The angle of the side that arrives at a pulled point."
  (example "(pulled-point-langle (make-pulled-point 1 20 3 4 2 30))" "20")
  pulled-point-langle)

(export pulled-point-x (IMAGE)
  "The first coordinate of a pulled point."
  (example "(pulled-point-x (make-pulled-point 1 20 3 4 2 30))" "3")
  pulled-point-x)

(export pulled-point-y (IMAGE)
  "The second coordinate of a pulled point."
  (example "(pulled-point-y (make-pulled-point 1 20 3 4 2 30))" "4")
  pulled-point-y)

(export pulled-point-rpull (IMAGE)
  "The pull on the side that leaves a pulled point."
  (example "(pulled-point-rpull (make-pulled-point 1 20 3 4 2 30))" "2")
  pulled-point-rpull)

(export pulled-point-rangle (IMAGE)
  "The angle of the side that leaves a pulled point."
  (example "(pulled-point-rangle (make-pulled-point 1 20 3 4 2 30))" "30")
  pulled-point-rangle)
