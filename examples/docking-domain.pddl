; A robot looks for a free charger, and docks there. Docking may fail, which only the charging light shows.
(define (domain docking)
  (:requirements :typing :negative-preconditions :non-deterministic)
  (:types bay)
  (:predicates (at ?b - bay) (free ?b - bay) (charging))

  (:action drive
    :parameters (?from ?to - bay)
    :precondition (and (at ?from) (not (charging)))
    :effect (and (not (at ?from)) (at ?to)))

  (:action look
    :parameters (?b - bay)
    :precondition (at ?b)
    :observe (free ?b))

  (:action dock
    :parameters (?b - bay)
    :precondition (and (at ?b) (free ?b))
    :effect (oneof (charging) (and))
    :observe (charging)))
