; A word is a tower, read from the top.
(define (problem letters)
  (:domain words)
  (:objects a c e r t)
  (:init (hand-empty) (on-table a) (on-table c) (on-table r) (on-table t) (on e t)
         (free a) (free c) (free e) (free r))
  (:goal (and <HYPOTHESIS>)))
