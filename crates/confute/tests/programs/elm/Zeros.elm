module Zeros exposing (byRanges, modulo, plusZero, positive, product, rest)

-- An `Int` zero keeps its sign under `toFloat`, even if an operand is not known.


-- expect refuted
product : Int -> Int
product n =
    if 1 / toFloat (n * 0) < 0 then modBy 0 1 else 0


positive : Int -> Int
positive n =
    if n > 0 && 1 / toFloat (n * 0) < 0 then modBy 0 1 else 0


-- expect refuted
rest : Int -> Int
rest n =
    if 1 / toFloat (remainderBy 1 n) < 0 then modBy 0 1 else 0


-- expect refuted
modulo : Int -> Int
modulo n =
    if 1 / toFloat (modBy 1 n) < 0 then modBy 0 1 else 0


-- It crashes at `byRanges [] -123456789`.
-- expect not-proved
byRanges : List Float -> Int -> Int
byRanges xs n =
    if n < -123456 && 1 / toFloat (n * clamp 0 0 (List.length xs)) < 0 && truncate (sin (toFloat n) * 1000000) == -990114 then
        modBy 0 1

    else
        round (List.foldl (\x a -> max a (sin x)) 0 xs)


-- The two `Int`s are equal, but adding 0 drops the sign.
-- expect refuted
plusZero : Int -> Int -> Int
plusZero n m =
    if n * m == 0 && 1 / toFloat (n * m) /= 1 / toFloat (n * m + 0) then modBy 0 1 else 0
