; At least one of the two chargers is free.
(define (problem low-battery)
  (:domain docking)
  (:objects north south - bay)
  (:init (at north) (unknown (free north)) (unknown (free south)) (or (free north) (free south)))
  (:goal (charging)))
