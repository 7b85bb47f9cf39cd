;; 2htdp/itunes: the tracks of a music library.

(define-struct track (name artist album time track# added play# played))
(define-struct date (year month day hour minute second))

(export read-itunes-as-lists (ITUNES)
  "The tracks in an XML file that iTunes exported, each as a list of keys with their values."
  (example "(if (= 1 2) (read-itunes-as-lists \"library.xml\") \"not read\")" "\"not read\"")
  (lambda (file)
    (define (with-date association)
      (let ([value (cadr association)])
        (if (vector? value)
            (list (car association) (apply make-date (vector->list value)))
            association)))
    (map (lambda (associations) (map with-date associations)) (%read-itunes file))))

(export read-itunes-as-tracks (ITUNES)
  "The tracks in an XML file that iTunes exported, without those that lack a field."
  (example "(if (= 1 2) (read-itunes-as-tracks \"library.xml\") \"not read\")" "\"not read\"")
  (lambda (file)
    (filter track? (map associations->track (read-itunes-as-lists file)))))

(define (associations->track associations)
  (define (field key)
    (let ([found (assoc key associations)])
      (and found (cadr found))))
  (create-track (field "Name") (field "Artist") (field "Album") (field "Total Time")
                (field "Track Number") (field "Date Added") (field "Play Count")
                (field "Play Date UTC")))

(export create-track (ITUNES)
  "Makes a track, or returns #false if a field is of the wrong kind."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track? (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "#true")
  (lambda (name artist album time track# added play# played)
    (and (andmap string? (list name artist album))
         (andmap exact-nonnegative-integer? (list time track# play#))
         (date? added)
         (date? played)
         (make-track name artist album time track# added play# played))))

(export track? (ITUNES)
  "Whether the value is a track."
  (example "(track? \"Air\")" "#false")
  track?)

(export track-name (ITUNES)
  "A track's title."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-name (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "\"Air\"")
  track-name)

(export track-artist (ITUNES)
  "A track's artist."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-artist (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "\"Bach\"")
  track-artist)

(export track-album (ITUNES)
  "The album that a track is on."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-album (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "\"Suites\"")
  track-album)

(export track-time (ITUNES)
  "A track's length in milliseconds."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-time (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "300")
  track-time)

(export track-track# (ITUNES)
  "A track's position on its album."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-track# (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "2")
  track-track#)

(export track-added (ITUNES)
  "The date when a track was added."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-added (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "(make-date 2024 3 14 15 9 26)")
  track-added)

(export track-play# (ITUNES)
  "How often a track has been played."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-play# (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "7")
  track-play#)

(export track-played (ITUNES)
  "The date when a track was last played."
  (example "(define d (create-date 2024 3 14 15 9 26)) (track-played (create-track \"Air\" \"Bach\" \"Suites\" 300 2 d 7 d))"
           "(make-date 2024 3 14 15 9 26)")
  track-played)

(export create-date (ITUNES)
  "Makes a date from six natural numbers, or returns #false if one is anything else."
  (example "(create-date 2024 3 14 15 9 26)" "(make-date 2024 3 14 15 9 26)")
  (lambda (year month day hour minute second)
    (and (andmap exact-nonnegative-integer? (list year month day hour minute second))
         (make-date year month day hour minute second))))

(export date? (ITUNES)
  "Whether the value is a date."
  (example "(date? (create-date 2024 3 14 15 9 26))" "#true")
  date?)

(export date-year (ITUNES)
  "The year of a date."
  (example "(date-year (create-date 2024 3 14 15 9 26))" "2024")
  date-year)

(export date-month (ITUNES)
  "The month of a date."
  (example "(date-month (create-date 2024 3 14 15 9 26))" "3")
  date-month)

(export date-day (ITUNES)
  "The day of a date."
  (example "(date-day (create-date 2024 3 14 15 9 26))" "14")
  date-day)

(export date-hour (ITUNES)
  "The hour of a date."
  (example "(date-hour (create-date 2024 3 14 15 9 26))" "15")
  date-hour)

(export date-minute (ITUNES)
  "The minute of a date."
  (example "(date-minute (create-date 2024 3 14 15 9 26))" "9")
  date-minute)

(export date-second (ITUNES)
  "The second of a date."
  (example "(date-second (create-date 2024 3 14 15 9 26))" "26")
  date-second)
