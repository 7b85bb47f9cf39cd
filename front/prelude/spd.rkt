;; The functions that come with spd/tags.

(export take-while (COURSE)
  "The items before the first one of which `test` does not hold."
  (example "(take-while odd? (list 1 3 4 5))" "(list 1 3)")
  (lambda (test items) (SRFI_1:take-while test items)))

(export drop-while (COURSE)
  "The items from the first one of which `test` does not hold."
  (example "(drop-while odd? (list 1 3 4 5))" "(list 4 5)")
  (lambda (test items) (SRFI_1:drop-while test items)))
