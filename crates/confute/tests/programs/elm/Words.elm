module Words exposing (..)

{-| `//` and `Bitwise` keep 32 bits, and known numbers round as doubles do.
-}

import Array exposing (Array)
import Bitwise


{-@ type Nat = { v : Int | v >= 0 } @-}


{-@ seconds : Nat -> Nat @-}
-- expect refuted: seconds 2147483648000
seconds : Int -> Int
seconds millis =
    millis // 1000


{-@ smallSeconds : { v : Int32 | v >= 0 } -> Nat @-}
-- expect proved
smallSeconds : Int -> Int
smallSeconds millis =
    millis // 1000


{-@ middle : lo : Int32 -> hi : { v : Int32 | lo <= v } -> { v : Int32 | lo <= v && v <= hi } @-}
-- expect proved
middle : Int -> Int -> Int
middle lo hi =
    (lo + hi) // 2


{-@ halfOfAll : List a -> String -> Array a -> Nat @-}
-- expect proved
halfOfAll : List a -> String -> Array a -> Int
halfOfAll items text array =
    (List.length items + String.length text + Array.length array) // 2


{-@ fourTimes : List a -> Nat @-}
-- expect not-proved
fourTimes : List a -> Int
fourTimes items =
    (8 * List.length items) // 2


{-@ alpha : { v : Int | 0 <= v && v <= 255 } -> Nat @-}
-- expect refuted: alpha 128
alpha : Int -> Int
alpha byte =
    Bitwise.shiftLeftBy 24 byte


{-@ red : { v : Int | 0 <= v && v <= 255 } -> Nat @-}
-- expect proved
red : Int -> Int
red byte =
    Bitwise.shiftLeftBy 16 byte


{-@ masked : Int -> Nat @-}
-- expect refuted
masked : Int -> Int
masked n =
    Bitwise.and 0xFFFFFFFF n


{-@ unsigned : Int -> Nat @-}
-- expect proved
unsigned : Int -> Int
unsigned n =
    Bitwise.shiftRightZfBy 0 n


-- expect refuted
bucket : Int -> Int
bucket hash =
    modBy (Bitwise.shiftLeftBy 31 2) hash


-- expect proved
{-@ property knownSumsRound : 2 ^ 53 + 1 == 2 ^ 53 && List.sum [ 2 ^ 53, 1, 1 ] == 2 ^ 53 @-}

-- expect refuted
{-@ property knownSumsGrow : 9007199254740992 + 1 > 9007199254740992 @-}

-- expect proved
{-@ property zeroHasASign : 1 / toFloat (negate (List.length [])) < 0 @-}


-- It is only ever a `Float`.
-- expect proved
milli =
    10 ^ -3


toSeconds : Float -> Float
toSeconds millis =
    millis * milli


-- expect refuted: tenth
tenth =
    10 ^ -1


-- expect proved
divides : Int -> Int -> Bool
divides d n =
    (&&) (d /= 0) (modBy d n == 0)


-- expect refuted: dividesStrictly 0 0
dividesStrictly : Int -> Int -> Bool
dividesStrictly d n =
    identity (&&) (d /= 0) (modBy d n == 0)
