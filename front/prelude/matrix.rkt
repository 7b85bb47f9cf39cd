;; htdp/matrix. Wherever a function takes a matrix, a list of rows will do.

;; `cells` is a vector of rows, each a vector. Racket draws a matrix, so it prints as an image.
(struct matrix (rows columns cells %printed-as) #:transparent)

(define (of-cells columns cells) (matrix (vector-length cells) columns cells "#<image>"))

(define (tabulate rows columns item-at)
  (of-cells columns
            (build-vector rows (lambda (i) (build-vector columns (lambda (j) (item-at i j)))))))

(define (cell m i j) (vector-ref (vector-ref (matrix-cells m) i) j))

(define (check-size rows columns)
  (check-arg 'make-matrix (natural? rows) "Nat" "first" rows)
  (check-arg 'make-matrix (natural? columns) "Nat" "second" columns))

;; The matrix that `value` stands for, which must have a cell at (i, j).
(define (reaching who value i j)
  (let ([m (if (pair? value) (rectangle->matrix value) value)])
    (check-arg who (matrix? m) "matrix" "first" value)
    (check-arg who (natural? i) "Nat" "second" i)
    (check-arg who (natural? j) "Nat" "third" j)
    (define (check-index index count line)
      (unless (< index count)
        (%fail who "~ax~a matrix given, can't index into ~a~a ~a" (matrix-rows m) (matrix-columns m)
               index (case index [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"]) line)))
    (check-index i (matrix-rows m) "row")
    (check-index j (matrix-columns m) "column")
    m))

(export matrix? (COURSE)
  "Whether the value is a matrix."
  (example "(matrix? (make-matrix 1 2 (list 3 4)))" "#true")
  matrix?)

(export make-matrix (COURSE)
  "Makes a matrix from its items, row by row."
  (example "(matrix-ref (make-matrix 2 2 (list 1 2 3 4)) 1 0)" "3")
  (lambda (rows columns items)
    (check-size rows columns)
    (check-arg 'make-matrix (list? items) "list" "third" items)
    (check-arg 'make-matrix (= (length items) (* rows columns))
               (format "list of length ~a given, expected ~a items" (length items) (* rows columns))
               "third" items)
    (let ([items (list->vector items)])
      (tabulate rows columns (lambda (i j) (vector-ref items (+ (* i columns) j)))))))

(export build-matrix (COURSE)
  "Makes the matrix that has `(item-at i j)` in row i and column j."
  (example "(matrix-ref (build-matrix 3 4 *) 2 3)" "6")
  (functions item-at)
  (lambda (rows columns item-at)
    (check-size rows columns)
    (check-proc 'make-matrix item-at 2 "third" "2 arguments")
    (tabulate rows columns item-at)))

(export rectangle->matrix (COURSE)
  "Makes a matrix from a list of rows."
  (example "(matrix-cols (rectangle->matrix (list (list 1 2 3))))" "3")
  (lambda (rows)
    (check-arg 'rectangle->matrix (and (pair? rows) (list? rows) (andmap list? rows))
               "non-empty list of lists" "first" rows)
    (make-matrix (length rows) (length (car rows)) (apply append rows))))

(define (rows-of who value)
  (map vector->list (vector->list (matrix-cells (reaching who value 0 0)))))

(export matrix->rectangle (COURSE)
  "A matrix as a list of rows."
  (example "(length (matrix->rectangle (make-matrix 2 1 (list 3 4))))" "2")
  (lambda (m) (rows-of 'matrix->rectangle m)))

(export matrix-render (COURSE)
  "A matrix as a list of rows, with each item as it prints."
  (example "(first (first (matrix-render (make-matrix 1 1 (list 'a)))))" "\"'a\"")
  (lambda (m)
    (map (lambda (row) (map (lambda (item) (format "~v" item)) row)) (rows-of 'matrix-render m))))

;; Racket's errors name these two matrix-n.
(export matrix-rows (COURSE)
  "The number of rows in a matrix."
  (example "(matrix-rows (make-matrix 1 2 (list 3 4)))" "1")
  (lambda (m) (matrix-rows (reaching 'matrix-n m 0 0))))

(export matrix-cols (COURSE)
  "The number of columns in a matrix."
  (example "(matrix-cols (make-matrix 1 2 (list 3 4)))" "2")
  (lambda (m) (matrix-columns (reaching 'matrix-n m 0 0))))

(export matrix-ref (COURSE)
  "The item in row i and column j, both counted from 0."
  (example "(matrix-ref (make-matrix 1 2 (list 3 4)) 0 1)" "4")
  (lambda (m i j) (cell (reaching 'matrix-ref m i j) i j)))

(define (replaced items index item)
  (build-vector (vector-length items) (lambda (at) (if (= at index) item (vector-ref items at)))))

(export matrix-set (COURSE)
  "A matrix like another, but with `item` in row i and column j."
  (example "(matrix-ref (matrix-set (make-matrix 1 2 (list 3 4)) 0 1 9) 0 1)" "9")
  (lambda (m i j item)
    (let* ([m (reaching 'matrix-set m i j)] [cells (matrix-cells m)])
      (of-cells (matrix-columns m) (replaced cells i (replaced (vector-ref cells i) j item))))))

(export matrix-where? (COURSE)
  "The row and the column of each item that passes the test, as positions."
  (example "(first (matrix-where? (make-matrix 1 2 (list 3 4)) even?))" "(make-posn 0 1)")
  (functions test)
  (lambda (m test)
    (let ([m (reaching 'matrix-where? m 0 0)])
      (append-map (lambda (i)
                    (filter-map (lambda (j) (and (test (cell m i j)) (make-posn i j)))
                                (RACKET_LIST:range (matrix-columns m))))
                  (RACKET_LIST:range (matrix-rows m))))))

(export matrix-minor (COURSE)
  "A matrix without its row i and its column j."
  (example "(matrix-ref (matrix-minor (make-matrix 2 2 (list 1 2 3 4)) 0 0) 0 0)" "4")
  (lambda (m i j)
    (define (skipping gap index) (if (< index gap) index (+ index 1)))
    (let ([m (reaching 'matrix-minor m i j)])
      (tabulate (- (matrix-rows m) 1) (- (matrix-columns m) 1)
                (lambda (row column) (cell m (skipping i row) (skipping j column)))))))
