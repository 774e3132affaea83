module Negated exposing (negated, plain)

-- A hole under a negation is true in a run as well, so the predicate is false.

{-@ negated : Int -> { v : Int | not ? } @-}
-- expect refuted
negated : Int -> Int
negated n =
    n

{-@ plain : Int -> { v : Int | ? } @-}
plain : Int -> Int
plain n =
    n
