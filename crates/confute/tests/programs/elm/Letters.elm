module Letters exposing (..)

{-| A `Char` may hold several letters, or half of a surrogate pair.
-}

import Set


-- expect not-proved
{-@ property upperIsShort : \c -> String.length (String.fromChar (Char.toUpper c)) <= 2 @-}

-- expect proved
{-@ property neverEmpty : \c -> String.length (String.fromChar (Char.toUpper c)) >= 1 @-}

-- expect proved
{-@ property ligature : String.fromChar (Char.toUpper 'ﬃ') == "FFI" && Char.isUpper (Char.toUpper 'ß') @-}

-- expect refuted: onlyOneSharpS (Char.toUpper 'ß')
{-@ property onlyOneSharpS : \c -> c /= Char.toUpper 'ß' @-}

-- expect proved
{-@ property digitsAreTen : \c -> not (Char.isDigit c) || ('0' <= c && c <= '9') @-}


{-@ anyCode : Int -> { v : Int | v >= 0 } @-}
-- expect unknown: half of a surrogate pair
anyCode : Int -> Int
anyCode n =
    Char.toCode (Char.fromCode n)


{-@ byteCode : Int -> { v : Int | v >= 0 } @-}
-- expect proved
byteCode : Int -> Int
byteCode n =
    Char.toCode (Char.fromCode (modBy 256 n))


-- expect proved
{-@ property upperCaseHex : String.toFloat "0X10" == Just 16 && String.toFloat "0x10" == Nothing @-}

-- expect refuted
{-@ property largestSafe : String.toInt "9007199254740991" == Just 9007199254740991 @-}

-- expect refuted
{-@ property nanHidesKeys : \b c -> Set.member 2.5 (Set.fromList [ 2.5, b, c ]) @-}

-- expect proved
{-@ property nanStaysLast : List.map isNaN (List.sort [ 3, 2, 0 / 0 ]) == [ False, False, True ] @-}
