;; 2htdp/universe: the loops of big-bang and universe. The graphics crate supplies the events.

;; ------------------------------------------------------------------------------------------------
;; Clauses. The special forms turn each into a list of its keyword and its checked values.

(define (%clause keyword . values)
  (let ([value (car values)] [more (cdr values)])
    (case keyword
      [(to-draw on-draw)
       (%check-handler keyword 1 "first" value)
       (unless (null? more)
         (check-natural 'to-draw "width" (car more))
         (check-natural 'to-draw "height" (cadr more)))]
      [(on-tick) (%check-handler keyword 1 "first" value) (check-clock more)]
      [(stop-when)
       (%check-handler keyword 1 "first" value)
       (unless (null? more) (%check-handler keyword 1 "second" (car more)))]
      [(check-with to-string up down left right space shift)
       (%check-handler keyword 1 "first" value)]
      [(on-key on-release on-pad on-receive on-new on-disconnect)
       (%check-handler keyword 2 "first" value)]
      [(on-msg) (%check-handler keyword 3 "first" value)]
      [(on-mouse) (%check-handler keyword 4 "first" value)]
      [(display-mode)
       (%check-argument keyword (memq value '(normal fullscreen))
                        "a display mode ['normal, 'fullscreen]" "first" value)
       (unless (null? more) (%check-handler keyword 3 "second" (car more)))]
      [(close-on-stop)
       (%check-argument keyword (or (boolean? value) (natural? value))
                        "a boolean or natural number" "first" value)]
      [(name)
       (%check-argument keyword (or (symbol? value) (string? value))
                        "a symbol or string" "first" value)]
      [(register) (%check-argument keyword (string? value) "a string" "first" value)]
      [(port)
       (check-natural keyword "port" value)
       (%check-argument keyword (< value 65536) "a number below 65536" "port" value)]
      [else (void)])
    (cons (if (eq? keyword 'on-draw) 'to-draw keyword) values)))

(define (natural? value)
  (and (integer? value) (>= value 0)))

(define (check-natural keyword place value)
  (%check-argument keyword (natural? value) "a natural number" place value))

(define (check-clock settings)
  (unless (null? settings)
    (let ([rate (car settings)])
      (%check-argument 'on-tick (and (real? rate) (positive? rate))
                       "a positive number" "rate" rate))
    (unless (null? (cdr settings))
      (let ([limit (cadr settings)])
        (%check-argument 'on-tick (and (integer? limit) (positive? limit))
                         "a positive integer" "limit" limit)))))

;; One of a clause's values, counted from 1.
(define (setting clauses keyword index default)
  (let ([clause (assq keyword clauses)])
    (if (and clause (< index (length clause))) (list-ref clause index) default)))

(define (option clauses keyword)
  (setting clauses keyword 1 #f))

(define (port-of clauses)
  (inexact->exact (setting clauses 'port 1 4567)))

(define (handler-name handler keyword)
  (%function-name handler (string-append (symbol->string keyword) " handler")))

;; ------------------------------------------------------------------------------------------------
;; What worlds and universes share.

(define-struct stop-the-world (world))

(export stop-with (UNIVERSE)
  "Makes a handler's result that stops the world, in the given state."
  (example "(big-bang (stop-with 5) [to-draw number->string])" "5")
  (lambda (world) (make-stop-the-world world)))

;; A world or a universe that is running. `react` takes the actor, the kind of an event and its
;; details. Its phase goes from running to stopped, and then to closed.
(struct actor (clauses react state id ticks phase))

(define (new-actor clauses react initial)
  (let ([self (actor clauses react #f #f 0 'running)])
    (change-state! self initial (lambda () "the initial expression evaluated to"))
    self))

;; `origin` gives the words that say where the state came from.
(define (change-state! self state origin)
  (let ([acceptable? (option (actor-clauses self) 'check-with)])
    (when acceptable? (check-state acceptable? state origin)))
  (when (option (actor-clauses self) 'state) (%log (format "state: ~e" state)))
  (set-actor-state! self state))

(define (check-state acceptable? state origin)
  (let ([verdict (acceptable? state)])
    (unless (eq? verdict #t)
      (%raise
       (if verdict
           (format "check-with: the test function ~a is expected to ~a ~e"
                   (handler-name acceptable? 'check-with)
                   "return a boolean, but it returned" verdict)
           (format "check-with: ~a ~e, which fails to pass check-with's ~a test"
                   (origin) state (%function-name acceptable? "handler")))))))

(define (stop! self seconds)
  (set-actor-phase! self 'stopped)
  (%stop (actor-id self) seconds))

;; The tick after the last one that the limit allows stops the world.
(define (tick self)
  (let ([clauses (actor-clauses self)])
    (set-actor-ticks! self (+ (actor-ticks self) 1))
    (if (> (actor-ticks self) (setting clauses 'on-tick 3 +inf.0))
        (make-stop-the-world (actor-state self))
        ((option clauses 'on-tick) (actor-state self)))))

;; Runs an actor that has been opened, and returns its last state.
(define (perform self)
  (let ([clauses (actor-clauses self)] [launch (current-launch)])
    (when (and (option clauses 'on-tick) (eq? (actor-phase self) 'running))
      (%start-ticking (actor-id self) (setting clauses 'on-tick 2 1/28)))
    (when launch
      (set-launch-cast! launch (append (launch-cast launch) (list self)))
      (start-waiting! launch))
    (set! latest-launch #f)
    (run-until-closed self (if launch (launch-cast launch) (list self)))
    (set! latest-launch launch)
    (actor-state self)))

(define (run-until-closed self cast)
  (let ([cast (filter (lambda (member) (not (eq? (actor-phase member) 'closed))) cast)])
    (when (memq self cast)
      (let ([event (%next-event (map actor-id cast))])
        (deliver (let find ([cast cast])
                   (if (= (actor-id (car cast)) (car event)) (car cast) (find (cdr cast))))
                 (cadr event)
                 (cddr event)))
      (run-until-closed self cast))))

(define (deliver self kind details)
  (cond [(eq? kind 'close) (set-actor-phase! self 'closed) (%close (actor-id self))]
        [(eq? (actor-phase self) 'running) ((actor-react self) self kind details)]))

;; ------------------------------------------------------------------------------------------------
;; Several at once. There are no threads: when an expression of a launch reaches its big-bang, that
;; call evaluates the expressions still waiting, and the innermost call runs the whole cast.

(struct launch (stage-number waiting cast))

(define latest-launch #f)

;; A launch that an error cut short no longer counts.
(define (current-launch)
  (and latest-launch (= (launch-stage-number latest-launch) (%stage-number)) latest-launch))

(define (start-waiting! launch)
  (let ([waiting (launch-waiting launch)])
    (unless (null? waiting)
      (set-launch-waiting! launch (cdr waiting))
      ((car waiting))
      (start-waiting! launch))))

(define (%launch-many-worlds . thunks)
  (let* ([outer (current-launch)]
         [results (map box thunks)]
         [jobs (map (lambda (result) (lambda () (set-box! result ((unbox result))))) results)])
    (set! latest-launch (launch (%stage-number) jobs '()))
    (start-waiting! latest-launch)
    (set! latest-launch outer)
    (apply values (map unbox results))))

(export launch-many-worlds/proc (UNIVERSE)
  "Calls functions of no arguments, whose worlds run side by side, and returns all their results."
  (example "(launch-many-worlds/proc)" "")
  (lambda thunks
    (let check ([thunks thunks] [place 1])
      (unless (null? thunks)
        (%check-handler 'launch-many-worlds/proc 0 (ordinal place) (car thunks))
        (check (cdr thunks) (+ place 1))))
    (apply %launch-many-worlds thunks)))

(define (ordinal n)
  (format "~a~a" n (case (modulo n 10) [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"])))

;; ------------------------------------------------------------------------------------------------
;; Worlds.

(define (%big-bang initial . clauses)
  (let* ([self (new-actor clauses react-as-world initial)]
         [last-picture (setting clauses 'stop-when 2 #f)])
    (when (setting clauses 'to-draw 2 #f)
      (check-size "your to-draw clause"
                  (setting clauses 'to-draw 2 #f) (setting clauses 'to-draw 3 #f)))
    (let ([over? (or (should-stop? self) (stop-the-world? initial))])
      (when (stop-the-world? initial) (set-actor-state! self (stop-the-world-world initial)))
      (cond [(not over?) (open-world! self 'to-draw 1) (start-world! self) (perform self)]
            [last-picture (open-world! self 'stop-when 2) (stop-world! self) (perform self)]
            [else (actor-state self)]))))

;; `keyword` and `index` say which function draws.
(define (picture self keyword index)
  (let* ([draw (setting (actor-clauses self) keyword index #f)]
         [scene (draw (actor-state self))])
    (if (IMAGE:image? scene) scene (bad-result draw keyword "a scene" scene))))

(define (bad-result handler keyword expected result)
  (%raise (format "~a: is expected to return ~a, but it returned ~e"
                  (handler-name handler keyword) expected result)))

(define (check-size origin width height)
  (unless (and (<= 0 width 2000) (<= 0 height 2000))
    (%raise (format "big-bang: ~a; the dimension demanded by ~a are ~a by ~a"
                    "cannot render images larger than 2000 x 2000 pixels" origin width height))))

;; A window is a pixel wider and taller than its first scene, to show the scene's outline.
(define (open-world! self keyword index)
  (let* ([clauses (actor-clauses self)]
         [scene (picture self keyword index)]
         [width (inexact->exact (setting clauses 'to-draw 2 (+ (image-width scene) 1)))]
         [height (inexact->exact (setting clauses 'to-draw 3 (+ (image-height scene) 1)))])
    (check-size (handler-name (setting clauses keyword index #f) keyword) width height)
    (when (and (option clauses 'on-pad) (< width 300))
      (%raise (format "big-bang: ~a, given ~e"
                      "a game pad requires a scene whose width is greater or equal to 300" scene)))
    (set-actor-id! self (%open-world (format "~a" (setting clauses 'name 1 "World")) width height
                                     (eq? (option clauses 'display-mode) 'fullscreen)
                                     (option clauses 'record?)))
    (%show (actor-id self) scene)))

(define (start-world! self)
  (let ([clauses (actor-clauses self)] [id (actor-id self)])
    (when (option clauses 'register)
      (%register id (option clauses 'register) (port-of clauses)
                 (or (option clauses 'name) (gensym 'world))))
    (handle self 'display-mode 2 (%world-size id))))

(define (react-as-world self kind details)
  (case kind
    [(tick) (accept self 'on-tick 1 (tick self))]
    [(key) (let ([pad? (and (option (actor-clauses self) 'on-pad) (pad-event? (car details)))])
             (handle self (if pad? 'on-pad 'on-key) 1 details))]
    [(release) (handle self 'on-release 1 details)]
    [(mouse) (handle self 'on-mouse 1 details)]
    [else (handle self 'on-receive 1 details)]))

(define (handle self keyword index details)
  (let ([handler (setting (actor-clauses self) keyword index #f)])
    (when handler (accept self keyword index (apply handler (actor-state self) details)))))

;; Acts on what a handler returned.
(define (accept self keyword index result)
  (define (origin)
    (format "~a returned" (handler-name (setting (actor-clauses self) keyword index #f) keyword)))
  (cond [(package? result)
         (%send (actor-id self) (package-message result))
         (accept self keyword index (package-world result))]
        [(stop-the-world? result)
         (change-state! self (stop-the-world-world result) origin)
         (finish-world! self)]
        [else
         (change-state! self result origin)
         (if (should-stop? self)
             (finish-world! self)
             (%show (actor-id self) (picture self 'to-draw 1)))]))

(define (should-stop? self)
  (let* ([over? (option (actor-clauses self) 'stop-when)]
         [verdict (and over? (over? (actor-state self)))])
    (if (boolean? verdict) verdict (bad-result over? 'stop-when "a boolean" verdict))))

(define (finish-world! self)
  (when (setting (actor-clauses self) 'stop-when 2 #f)
    (%show (actor-id self) (picture self 'stop-when 2)))
  (stop-world! self))

;; Unless the program says otherwise, a last picture stays for three seconds.
(define (stop-world! self)
  (let* ([clauses (actor-clauses self)] [delay (option clauses 'close-on-stop)])
    (stop! self (cond [(number? delay) delay]
                      [(and (not delay) (setting clauses 'stop-when 2 #f)) 3]
                      [else 0]))))

(define (%pad-handler . clauses)
  (lambda (world key)
    (let* ([button (assoc key '(("up" . up) ("w" . up) ("down" . down) ("s" . down)
                                ("left" . left) ("a" . left) ("right" . right) ("d" . right)
                                (" " . space) ("space" . space)
                                ("shift" . shift) ("rshift" . shift)))]
           [handler (and button (option clauses (cdr button)))])
      (if handler (handler world) world))))

(export animate (UNIVERSE)
  "Shows `(create-scene n)` at the nth tick of the clock, and returns n when the window is closed."
  (example "(require 2htdp/image) (define (dot n) (circle n \"solid\" \"red\")) (animate dot)"
           "840")
  (functions create-scene)
  (lambda (create-scene) (run-simulation create-scene)))

(export run-simulation (UNIVERSE)
  "Another name for animate."
  (example "(require 2htdp/image) (define (dot n) (circle n 'solid 'red)) (run-simulation dot)"
           "840")
  (functions create-scene)
  (lambda (create-scene)
    (%check-handler 'run-simulation 1 "first" create-scene)
    (%big-bang 0 (list 'to-draw create-scene) (list 'on-tick add1))))

(export run-movie (UNIVERSE)
  "Shows each image for `rate` seconds, and returns those not yet shown when the window closes."
  (example "(require 2htdp/image) (run-movie 0.5 (list (square 9 \"solid\" \"red\")))" "'()")
  (lambda (rate images)
    (%check-argument 'run-movie (positive? rate) "a positive number" "first" rate)
    (%check-argument 'run-movie (list? images) "a list of images" "second" images)
    (for-each (lambda (image)
                (%check-argument 'run-movie (IMAGE:image? image) "a list of images" "first" image))
              images)
    (%check-argument 'run-movie (pair? images) "a non-empty list of images" "second" images)
    (%big-bang images (list 'to-draw car) (list 'on-tick cdr rate) (list 'stop-when null?))))

;; ------------------------------------------------------------------------------------------------
;; Universes.

(define (%universe initial . clauses)
  ;; The worlds that have joined, by the numbers that the server gave them.
  (define worlds '())
  (define (leave! self world)
    (when (memq world worlds)
      (%dismiss (actor-id self) (iworld-peer world))
      (set! worlds (filter (lambda (other) (not (eq? other world))) worlds))
      ;; As in Racket, a universe that the last world leaves starts afresh.
      (when (and (null? worlds) (eq? (actor-phase self) 'running))
        (set-actor-state! self initial))))
  (define (respond! self keyword result)
    (define (update! state)
      (change-state! self state (lambda () (format "value returned from ~a returned" keyword)))
      (when (option clauses 'to-string) (%log (format "~a" ((option clauses 'to-string) state)))))
    (define (post mail)
      (when (memq (mail-to mail) worlds)
        (%send (actor-id self) (mail-content mail) (iworld-peer (mail-to mail)))))
    (cond [(stop-the-world? result)
           (set-actor-state! self (stop-the-world-world result))
           (stop! self 0)]
          [(bundle? result)
           (update! (bundle-state result))
           (for-each post (bundle-mails result))
           (for-each (lambda (world) (leave! self world)) (bundle-bad result))]
          [else (update! result)]))
  (define (notify! self keyword . arguments)
    (let ([handler (option clauses keyword)])
      (when handler (respond! self keyword (apply handler (actor-state self) arguments)))))
  (define (react self kind details)
    (let ([world (and (pair? details)
                      (ormap (lambda (it) (and (= (iworld-peer it) (car details)) it)) worlds))])
      (cond [(eq? kind 'tick) (respond! self 'on-tick (tick self))]
            [(eq? kind 'new)
             (set! worlds (cons (iworld (cadr details) (car details)) worlds))
             (%log (format "universe: ~e signed up" (cadr details)))
             (notify! self 'on-new (car worlds))]
            [(not world) (void)]
            [(eq? kind 'message) (notify! self 'on-msg world (cadr details))]
            [else (notify! self 'on-disconnect world) (leave! self world)])))
  (let ([self (new-actor clauses react initial)])
    (set-actor-id! self (%open-universe (port-of clauses)))
    (perform self)))

;; ------------------------------------------------------------------------------------------------
;; What passes between them.

(export LOCALHOST (UNIVERSE)
  "The address of this machine, for a register clause."
  (example "LOCALHOST" "\"127.0.0.1\"")
  "127.0.0.1")

(export sexp? (UNIVERSE)
  "Whether the value can be sent: a string, symbol, number, byte string, boolean, character or list of those."
  (example "(sexp? (list 1 \"two\" 'three))" "#true")
  (lambda (value)
    (or (string? value) (symbol? value) (number? value) (boolean? value) (char? value) (bytes? value)
        (and (list? value) (andmap sexp? value)))))

(define-struct package (world message))

(export make-package (UNIVERSE)
  "Makes a world handler's result that has a new state and also a message for the universe."
  (example "(package? (make-package 1 \"hello\"))" "#true")
  (lambda (world message)
    (make-package world (%check-argument 'make-package (sexp? message) "a sexp" "second" message))))

(export package? (UNIVERSE)
  "Whether the value is a package."
  (example "(package? 1)" "#false")
  package?)

(struct iworld (name peer))

(export iworld? (UNIVERSE)
  "Whether the value is a universe's view of a world."
  (example "(iworld? iworld1)" "#true")
  iworld?)

(export iworld-name (UNIVERSE)
  "The name that a world registered under."
  (example "(iworld-name iworld1)" "\"iworld1\"")
  iworld-name)

(export iworld=? (UNIVERSE)
  "Whether two values are the same world."
  (example "(iworld=? iworld1 iworld2)" "#false")
  (lambda (world other)
    (eq? (%check-argument 'iworld=? (iworld? world) "an iworld" "first" world)
         (%check-argument 'iworld=? (iworld? other) "an iworld" "second" other))))

(export iworld1 (UNIVERSE)
  "A sample world, for testing a universe's handlers."
  (example "(iworld-name iworld1)" "\"iworld1\"")
  (iworld "iworld1" #f))

(export iworld2 (UNIVERSE)
  "A second sample world."
  (example "(iworld-name iworld2)" "\"iworld2\"")
  (iworld "iworld2" #f))

(export iworld3 (UNIVERSE)
  "A third sample world."
  (example "(iworld-name iworld3)" "\"iworld3\"")
  (iworld "iworld3" #f))

(define-struct mail (to content))

(export make-mail (UNIVERSE)
  "Addresses a message to a world."
  (example "(mail? (make-mail iworld1 \"hello\"))" "#true")
  (lambda (to content)
    (make-mail (%check-argument 'make-mail (iworld? to) "an iworld" "first" to)
               (%check-argument 'make-mail (sexp? content) "a S-expression" "second" content))))

(export mail? (UNIVERSE)
  "Whether the value is a mail."
  (example "(mail? \"hello\")" "#false")
  mail?)

(define-struct bundle (state mails bad))

(export make-bundle (UNIVERSE)
  "Makes a universe handler's result: a new state, mails to send, and worlds to disconnect."
  (example "(bundle? (make-bundle 0 '() (list iworld1)))" "#true")
  (lambda (state mails dismissed)
    (check-each mail? "mails" "second" mails)
    (check-each iworld? "iworlds" "third" dismissed)
    (make-bundle state mails dismissed)))

(define (check-each kind? kinds place items)
  (%check-argument 'make-bundle (list? items) (string-append "a list [of " kinds "]") place items)
  (for-each (lambda (item)
              (unless (kind? item)
                (%raise (format "make-bundle: expects a list of ~a as ~a argument, ~a: ~e"
                                kinds place "given a list that contains" item))))
            items))

(export bundle? (UNIVERSE)
  "Whether the value is a bundle."
  (example "(bundle? 0)" "#false")
  bundle?)
