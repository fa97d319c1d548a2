; Robots carry trays to the rooms of a ward. Driving takes time and drains the battery.
(define (domain ward)
  (:types robot place tray)
  (:predicates (at ?r - robot ?p - place) (waits ?t - tray ?p - place) (carries ?r - robot ?t - tray)
               (empty ?r - robot) (socket ?p - place) (awake ?p - place))
  (:functions (distance ?from ?to - place) (battery ?r - robot))

  (:durative-action drive
    :parameters (?r - robot ?from ?to - place)
    :duration (= ?duration (/ (distance ?from ?to) 0.8))
    :condition (and (at start (at ?r ?from)) (at start (>= (battery ?r) (distance ?from ?to))))
    :effect (and (at start (not (at ?r ?from))) (at end (at ?r ?to))
                 (at start (decrease (battery ?r) (distance ?from ?to)))))

  (:durative-action charge
    :parameters (?r - robot ?p - place)
    :duration (= ?duration (/ (- 50 (battery ?r)) 4))
    :condition (and (at start (socket ?p)) (over all (at ?r ?p)))
    :effect (at end (assign (battery ?r) 50)))

  (:durative-action load
    :parameters (?r - robot ?t - tray ?p - place)
    :duration (= ?duration 3)
    :condition (and (at start (waits ?t ?p)) (at start (empty ?r)) (over all (at ?r ?p)))
    :effect (and (at start (not (waits ?t ?p))) (at start (not (empty ?r))) (at end (carries ?r ?t))))

  (:durative-action serve
    :parameters (?r - robot ?t - tray ?p - place)
    :duration (= ?duration 5)
    :condition (and (at start (carries ?r ?t)) (over all (at ?r ?p)) (over all (awake ?p)))
    :effect (and (at start (not (carries ?r ?t))) (at end (waits ?t ?p)) (at end (empty ?r)))))
