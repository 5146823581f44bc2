; For `active --observer close`: two gates that only the fraction objective tells apart.
(define (domain gates)
  (:requirements :strips)
  (:predicates (at ?place) (open ?from ?to) (gate ?from ?to))
  (:action go
    :parameters (?from ?to)
    :precondition (and (at ?from) (open ?from ?to))
    :effect (and (at ?to) (not (at ?from))))
  (:action close
    :parameters (?from ?to)
    :precondition (and (gate ?from ?to) (open ?from ?to))
    :effect (not (open ?from ?to))))
