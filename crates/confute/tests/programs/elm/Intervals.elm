module Intervals exposing (..)

{-| Proofs follow intervals of `Float`s. With no refinement, a caller's are ordinary.
-}


{-@ type Unit = { v : Float | 0 <= v && v <= 1 } @-}
{-@ type Byte = { v : Int | 0 <= v && v <= 255 } @-}


{-@ channel : Unit -> Byte @-}
-- expect proved
channel : Float -> Int
channel amount =
    round (amount * 255)


{-@ channelTooWide : Unit -> Byte @-}
-- expect refuted: channelTooWide 1
channelTooWide : Float -> Int
channelTooWide amount =
    floor (amount * 256)


{-@ safeChannel : Float -> Byte @-}
-- expect proved
safeChannel : Float -> Int
safeChannel amount =
    let
        scaled =
            clamp 0 1 amount * 255
    in
    if isNaN amount then 0 else round scaled


{-@ clampDropsNaN : Float -> Byte @-}
-- expect proved
clampDropsNaN : Float -> Int
clampDropsNaN amount =
    round (clamp 0 1 amount * 255)


{-@ testsKeepNaN : Float -> Byte @-}
-- expect refuted: testsKeepNaN (0 / 0)
testsKeepNaN : Float -> Int
testsKeepNaN amount =
    if amount < 0 || amount > 1 then 0 else round (amount * 255)


{-@ mix : Unit -> Unit -> Unit @-}
-- expect proved
mix : Float -> Float -> Float
mix a b =
    (a + b) / 2


{-@ square : { v : Float | not (isNaN v) } -> { v : Float | v >= 0 } @-}
-- expect proved
square : Float -> Float
square x =
    x * x


{-@ product : { v : Float | v > 0 } -> { v : Float | v > 0 } -> { v : Float | v > 0 } @-}
-- expect not-proved
product : Float -> Float -> Float
product a b =
    a * b


{-@ inverse : { v : Float | abs v <= 1 } -> Int @-}
-- expect refuted: inverse 0
inverse : Float -> Int
inverse x =
    round (1 / x)


{-@ tinyInverse : { v : Float | abs v <= 1 && v /= 0 } -> Int @-}
-- expect refuted
tinyInverse : Float -> Int
tinyInverse x =
    round (1 / x)


-- expect proved
percentAlong : Float -> Float -> Float -> Int
percentAlong from to x =
    if from == to then 0 else round (100 * (x - from) / (to - from))


-- expect refuted: unguarded 0 0 0
unguarded : Float -> Float -> Float -> Int
unguarded from to x =
    round (100 * (x - from) / (to - from))


-- expect proved
distance : { x : Float, y : Float } -> Int
distance { x, y } =
    round (sqrt (x ^ 2 + y ^ 2) * cos x)


-- expect proved
pixels : Float -> Int
pixels x =
    round x


-- The proof of `pixels` says nothing of a `Float` that is computed.
-- expect refuted: pixelsOfRatio 0
pixelsOfRatio : Float -> Int
pixelsOfRatio x =
    pixels (1 / x)


-- expect refuted
shrinking : Int -> Float -> Int
shrinking n x =
    if n <= 0 then round x else shrinking (n - 1) (x / 0)


-- expect proved
{-@ property orderIsTotal : \a b -> isNaN a || isNaN b || a < b || a == b || b < a @-}

-- expect refuted
{-@ property orderIsTotalWithNaN : \a b -> a < b || a == b + 0.0 || b < a @-}

-- expect proved
{-@ property zerosAreEqual : \x -> x /= 0.0 || x == -x @-}

-- expect refuted
{-@ property zerosAreOne : \x -> x /= 0.0 || 1 / x > 0 @-}

-- `x == 0` compiles to `!x`, and `-1` is no literal.
-- expect proved
{-@ property quirksOfNaN : \x -> not (isNaN x) || (x == 0 && x /= 0.0 && x >= -1 && not (x >= 1)) @-}

-- One list is equal to itself, whatever it holds.
-- expect unknown
{-@ property listsEqualThemselves : \x -> (\xs -> xs == xs) [ x + 0.0 ] @-}

-- expect not-proved
{-@ property listsOfNaNDiffer : (\xs -> xs /= xs) [ 0 / 0 ] @-}
