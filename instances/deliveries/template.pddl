; Every round takes the post to the market, and one more parcel somewhere else.
(define (problem rounds)
  (:domain deliveries)
  (:objects depot market school harbour - place  post books fish - parcel)
  (:init (van-at depot) (at post depot) (at books school) (at fish harbour)
         (road depot market) (road market depot) (road depot school) (road school depot)
         (road depot harbour) (road harbour depot) (road market school) (road school market)
         (road market harbour) (road harbour market))
  (:goal (and (at post market) <HYPOTHESIS>)))
