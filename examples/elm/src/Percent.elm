module Percent exposing (Percent, decrease, full, increase, toInt)

{-| A whole number from 0 to 100.
-}

{-@ invariant Percent : \(Percent p) -> 0 <= p && p <= 100 @-}


type Percent
    = Percent Int


full : Percent
full =
    Percent 100


increase : Int -> Percent -> Percent
increase step (Percent p) =
    Percent (clamp 0 100 (p + step))


decrease : Int -> Percent -> Percent
decrease step =
    increase -step


{-@ toInt : Percent -> { v : Int | 0 <= v && v <= 100 } @-}
toInt : Percent -> Int
toInt (Percent p) =
    p


{-@ property increaseNeverLowers : \step p -> step < 0 || toInt (increase step p) >= toInt p @-}
