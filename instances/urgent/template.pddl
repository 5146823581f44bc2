; The goals near and far each have a way of their own, and one through the hub, which leads to
; middle. There is time to close one gate. Either saves as many steps, but near has fewer to spare.
(define (problem one-of-two)
  (:domain gates)
  (:objects start hub west east bend n1 n2 f1 f2 f3 near middle far)
  (:init (at start)
         (open start n1) (open n1 n2) (open n2 near)
         (open start f1) (open f1 f2) (open f2 f3) (open f3 far)
         (open start hub) (open hub west) (open hub east) (open west middle) (open east middle)
         (open west near) (gate west near)
         (open east bend) (gate east bend) (open bend far))
  (:goal (and <HYPOTHESIS>)))
