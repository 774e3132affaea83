module Char exposing (Char, fromCode, isAlpha, isAlphaNum, isDigit, isHexDigit, isLower, isOctDigit, isUpper, toCode, toLocaleLower, toLocaleUpper, toLower, toUpper)

{-| The code of a `Char` is its code point, or a larger number that holds several units. See `natives/characters.rs`.
-}


type Char
    = Char


{-| Proofs take a `Char` that is not known not to be the first half of a pair.
-}
toCode : Char -> Int
toCode char =
    let
        code : Int
        code =
            Kernel.charToCode char
    in
    Kernel.fact (Kernel.isKnownInt False code || code < 0xD800 || 0xDBFF < code) (Kernel.toCode (leading char) code)


{-| The code point, or else the first unit.
-}
leading : Char -> Int
leading char =
    let
        code : Int
        code =
            Kernel.charToCode char
    in
    if code <= 0x0010FFFF then
        code

    else
        Kernel.shiftRight code 32 - 0x00010000


{-| `toCode` gives NaN for the first half of a pair. Proofs follow such a `Char` only if it is known.
-}
fromCode : Int -> Char
fromCode code =
    if code < 0 || 0x0010FFFF < code then
        '�'

    else if not (Kernel.isKnownInt False code) && 0xD800 <= code && code <= 0xDBFF then
        Kernel.giveUp (Kernel.charFromCode code)

    else
        Kernel.charFromCode code


between : Char -> Char -> Char -> Bool
between low high char =
    let
        code : Int
        code =
            leading char
    in
    Kernel.charToCode low <= code && code <= Kernel.charToCode high


isUpper : Char -> Bool
isUpper char =
    between 'A' 'Z' char


isLower : Char -> Bool
isLower char =
    between 'a' 'z' char


isAlpha : Char -> Bool
isAlpha char =
    isLower char || isUpper char


isDigit : Char -> Bool
isDigit char =
    between '0' '9' char


isAlphaNum : Char -> Bool
isAlphaNum char =
    isAlpha char || isDigit char


isOctDigit : Char -> Bool
isOctDigit char =
    between '0' '7' char


isHexDigit : Char -> Bool
isHexDigit char =
    isDigit char || between 'a' 'f' char || between 'A' 'F' char


ofCode : Int -> Char
ofCode code =
    Kernel.charFromCode (Kernel.fact (Kernel.isChar code) code)


toUpper : Char -> Char
toUpper char =
    if Kernel.charToCode char >= 128 then
        ofCode (Kernel.upperChar (Kernel.charToCode char))

    else if isLower char then
        Kernel.charFromCode (Kernel.charToCode char - 32)

    else
        char


toLower : Char -> Char
toLower char =
    if Kernel.charToCode char >= 128 then
        ofCode (Kernel.lowerChar (Kernel.charToCode char))

    else if isUpper char then
        Kernel.charFromCode (Kernel.charToCode char + 32)

    else
        char


toLocaleUpper : Char -> Char
toLocaleUpper char =
    toUpper char


toLocaleLower : Char -> Char
toLocaleLower char =
    toLower char
