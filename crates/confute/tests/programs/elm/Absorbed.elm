module Absorbed exposing (both, four, larger, order, orderOfSum, parenthesized, powers, two)

-- A number that is no integer does no harm if a bound or a comparison takes it in.


two : Float -> Int
two x =
    min (round (1 / (x * x))) (round x)


-- expect refuted: larger 0
larger : Float -> Int
larger x =
    max (round (1 / (x * x))) (round x)


both : Float -> Float -> Int
both x y =
    clamp 0 9 (max (round (1 / x)) (round (1 / y)))


parenthesized : Float -> Int
parenthesized x =
    (clamp 0 255) (round (1 / x))


four : Float -> Int
four x =
    min 9 (max 0 (max 1 (max 2 (round (1 / x)))))


powers : Int -> Int -> Bool
powers a b =
    2 ^ a < 3 ^ b


order : Int -> Int -> Order
order n k =
    compare n (2 ^ k)


-- expect refuted
orderOfSum : Int -> Int -> Order
orderOfSum n k =
    compare n (2 ^ k + 1)


{-@ property finiteOnesAreRounded : min (round (1 / 0)) (max (floor 2.7) (ceiling 0.2)) == 2 @-}

{-@ property fractionsCompare : powers -2 -1 && not (powers 0 -1) && order 0 -1 == LT && order 1 -1 == GT @-}
