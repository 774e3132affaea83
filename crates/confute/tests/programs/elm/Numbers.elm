module Numbers exposing (..)

import Bitwise


-- expect refuted: power 0 (-1)
power : Int -> Int -> Int
power base exponent =
    base ^ exponent


-- expect proved
powerOfTwo : Int -> Int
powerOfTwo n =
    2 ^ abs n


-- expect refuted: average []
average : List Int -> Int
average xs =
    round (toFloat (List.sum xs) / toFloat (List.length xs))


-- expect proved
half : Int -> Int
half n =
    floor (toFloat n / 2)


{-@ pixels : Float -> Int @-}
-- expect refuted: pixels (0 / 0)
pixels : Float -> Int
pixels x =
    if isInfinite x then 0 else round x


{-@ safePixels : Float -> Int @-}
-- expect proved
safePixels : Float -> Int
safePixels x =
    if isNaN x || isInfinite x then 0 else round x


-- expect proved
gcd : Int -> Int -> Int
gcd a b =
    if b == 0 then abs a else gcd b (modBy b a)


{-@ factorial : Int -> { v : Int | v >= 1 } @-}
-- expect proved
factorial : Int -> Int
factorial n =
    if n <= 0 then 1 else n * factorial (n - 1)


{-@ hour : Int -> { v : Int | 0 <= v && v < 24 } @-}
-- expect proved
hour : Int -> Int
hour minutes =
    modBy 24 (minutes // 60)


{-@ lowByte : Int -> { v : Int | 0 <= v && v < 256 } @-}
-- expect proved
lowByte : Int -> Int
lowByte n =
    Bitwise.and 255 n


{-@ ratio : Float -> { v : Float | v >= 0 } @-}
-- expect refuted
ratio : Float -> Float
ratio x =
    abs x


-- expect proved
{-@ property quotientOfZero : \n -> n // 0 == 0 @-}

-- expect refuted
{-@ property remaindersAgree : \n -> modBy 3 n == remainderBy 3 n @-}

-- expect refuted
{-@ property floatsEqualThemselves : \x -> x * 1.0 == x @-}
