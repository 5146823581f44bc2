; Word blocks: some steps are shared whatever the design, so the least wcd is not always 0.
(define (domain words)
  (:requirements :strips :equality :negative-preconditions)
  (:predicates (on ?upper ?lower) (on-table ?block) (free ?block) (held ?block) (hand-empty))
  (:action lift
    :parameters (?block)
    :precondition (and (hand-empty) (free ?block) (on-table ?block))
    :effect (and (held ?block) (not (hand-empty)) (not (free ?block)) (not (on-table ?block))))
  (:action lift-off
    :parameters (?block ?lower)
    :precondition (and (hand-empty) (free ?block) (on ?block ?lower))
    :effect (and (held ?block) (free ?lower)
                 (not (hand-empty)) (not (free ?block)) (not (on ?block ?lower))))
  (:action lay
    :parameters (?block)
    :precondition (held ?block)
    :effect (and (hand-empty) (free ?block) (on-table ?block) (not (held ?block))))
  (:action lay-on
    :parameters (?block ?lower)
    :precondition (and (held ?block) (free ?lower) (not (= ?block ?lower)))
    :effect (and (hand-empty) (free ?block) (on ?block ?lower)
                 (not (held ?block)) (not (free ?lower)))))
