;; picturing-programs: stand-ins for its sample pictures, of the same sizes. None is symmetric, so
;; that every turn and reflection shows.

;; A bitmap of `background` with parts on it, from the bottom up. Each is an image and its centre.
(define (drawing width height background . parts)
  (freeze (foldl (lambda (part below) (place-image (car part) (cadr part) (caddr part) below))
                 (block width height background)
                 parts)))

(define (block width height color) (rectangle width height "solid" color))
(define (oval width height color) (ellipse width height "solid" color))
(define (stroke dx dy color) (line dx dy (make-pen color 2 "solid" "round" "round")))

(export pic:bloch (PICTURING)
  "A portrait, 93 by 116."
  (example "(list (image-width pic:bloch) (image-height pic:bloch))" "(list 93 116)")
  (drawing 93 116 "lightsteelblue"
           (list (oval 88 60 "darkgreen") 44 116)
           (list (oval 58 60 "saddlebrown") 44 40)
           (list (oval 48 62 "peachpuff") 48 54)
           (list (oval 6 6 "navy") 41 48)
           (list (oval 6 6 "navy") 60 48)
           (list (stroke 3 11 "peru") 52 58)
           (list (stroke 16 -2 "firebrick") 50 72)))

(export pic:hieroglyphics (PICTURING)
  "A tablet of carved signs, 45 by 68."
  (example "(list (image-width pic:hieroglyphics) (image-height pic:hieroglyphics))" "(list 45 68)")
  (drawing 45 68 "wheat"
           (list (oval 22 10 "sienna") 15 11)
           (list (oval 6 6 "wheat") 15 11)
           (list (block 3 26 "sienna") 36 19)
           (list (triangle 18 "solid" "teal") 14 33)
           (list (stroke 12 8 "sienna") 11 56)
           (list (stroke 8 -8 "sienna") 21 56)
           (list (oval 11 11 "firebrick") 35 52)))

(export pic:hacker (PICTURING)
  "Someone at a computer, 48 by 48."
  (example "(list (image-width pic:hacker) (image-height pic:hacker))" "(list 48 48)")
  (drawing 48 48 "white"
           (list (oval 16 26 "purple") 11 34)
           (list (oval 13 13 "peachpuff") 12 14)
           (list (oval 3 3 "black") 15 13)
           (list (stroke 14 5 "purple") 21 31)
           (list (block 18 16 "dimgray") 37 22)
           (list (block 14 11 "limegreen") 37 22)
           (list (block 26 4 "saddlebrown") 35 37)))

(export pic:book (PICTURING)
  "An open book, 67 by 39."
  (example "(list (image-width pic:book) (image-height pic:book))" "(list 67 39)")
  (drawing 67 39 "maroon"
           (list (block 30 33 "ivory") 18 18.5)
           (list (block 30 33 "ivory") 49 18.5)
           (list (block 22 2 "gray") 18 9)
           (list (block 22 2 "gray") 18 15)
           (list (block 12 2 "gray") 13 21)
           (list (star 11 "solid" "goldenrod") 49 17)))

(export pic:stick-figure (PICTURING)
  "A waving stick figure, 38 by 39."
  (example "(list (image-width pic:stick-figure) (image-height pic:stick-figure))" "(list 38 39)")
  (drawing 38 39 "white"
           (list (oval 10 10 "black") 18 7)
           (list (stroke 0 14 "black") 18 19)
           (list (stroke 22 -12 "black") 19 15)
           (list (stroke -8 10 "black") 14 31)
           (list (stroke 5 10 "black") 20.5 31)))

(export pic:scheme-logo (PICTURING)
  "A lambda on a disc, 35 by 33."
  (example "(list (image-width pic:scheme-logo) (image-height pic:scheme-logo))" "(list 35 33)")
  (drawing 35 33 "white"
           (list (oval 33 31 "darkorange") 17.5 16.5)
           (list (stroke 11 20 "black") 18 16)
           (list (stroke -7 11 "black") 14 20.5)))

(export pic:calendar (PICTURING)
  "A page of a calendar, 33 by 31."
  (example "(list (image-width pic:calendar) (image-height pic:calendar))" "(list 33 31)")
  (drawing 33 31 "whitesmoke"
           (list (block 33 8 "crimson") 16.5 4)
           (list (block 33 1 "gray") 16.5 15.5)
           (list (block 33 1 "gray") 16.5 23.5)
           (list (block 1 23 "gray") 10.5 19.5)
           (list (block 1 23 "gray") 21.5 19.5)
           (list (oval 6 6 "blue") 27 19.5)))
