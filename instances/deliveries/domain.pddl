; Deliveries: when steps can come in any order, a design forces the telling ones first.
(define (domain deliveries)
  (:requirements :strips :typing)
  (:types place parcel)
  (:predicates (van-at ?p - place) (road ?from ?to - place)
               (at ?x - parcel ?p - place) (aboard ?x - parcel))
  (:action drive
    :parameters (?from ?to - place)
    :precondition (and (van-at ?from) (road ?from ?to))
    :effect (and (van-at ?to) (not (van-at ?from))))
  (:action load
    :parameters (?x - parcel ?p - place)
    :precondition (and (van-at ?p) (at ?x ?p))
    :effect (and (aboard ?x) (not (at ?x ?p))))
  (:action unload
    :parameters (?x - parcel ?p - place)
    :precondition (and (van-at ?p) (aboard ?x))
    :effect (and (at ?x ?p) (not (aboard ?x)))))
