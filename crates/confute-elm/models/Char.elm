module Char exposing (Char, fromCode, isAlpha, isAlphaNum, isDigit, isHexDigit, isLower, isOctDigit, isUpper, toCode, toLocaleLower, toLocaleUpper, toLower, toUpper)


type Char
    = Char


toCode : Char -> Int
toCode =
    Kernel.charToCode


fromCode : Int -> Char
fromCode code =
    if 0 <= code && code <= 0x0010FFFF then
        Kernel.charFromCode code

    else
        '�'


between : Char -> Char -> Char -> Bool
between low high char =
    toCode low <= toCode char && toCode char <= toCode high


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


ofString : String -> Char
ofString text =
    if Kernel.stringOfCode (Kernel.firstCode text) == text then
        fromCode (Kernel.firstCode text)

    else
        Kernel.longChar ()


toUpper : Char -> Char
toUpper char =
    if isLower char then
        fromCode (toCode char - 32)

    else if toCode char < 128 then
        char

    else
        ofString (Kernel.toUpper (Kernel.stringOfCode (toCode char)))


toLower : Char -> Char
toLower char =
    if isUpper char then
        fromCode (toCode char + 32)

    else if toCode char < 128 then
        char

    else
        ofString (Kernel.toLower (Kernel.stringOfCode (toCode char)))


toLocaleUpper : Char -> Char
toLocaleUpper char =
    toUpper char


toLocaleLower : Char -> Char
toLocaleLower char =
    toLower char
