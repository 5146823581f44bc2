; A corridor with keys: the best barrier can come after the part that the plans share.
(define (domain keys)
  (:requirements :strips :typing :negative-preconditions)
  (:types place key)
  (:predicates (at ?p - place) (joined ?from ?to - place) (locked ?p - place)
               (lies ?k - key ?p - place) (holding ?k - key) (opens ?k - key ?p - place))
  (:action walk
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (joined ?from ?to) (not (locked ?to)))
    :effect (and (at ?to) (not (at ?from))))
  (:action take
    :parameters (?k - key ?p - place)
    :precondition (and (at ?p) (lies ?k ?p))
    :effect (and (holding ?k) (not (lies ?k ?p))))
  (:action unlock
    :parameters (?door - place ?k - key ?from - place)
    :precondition (and (at ?from) (joined ?from ?door) (locked ?door) (holding ?k) (opens ?k ?door))
    :effect (not (locked ?door))))
