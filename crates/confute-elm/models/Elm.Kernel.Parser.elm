module Elm.Kernel.Parser exposing (chompBase10, consumeBase, consumeBase16, findSubString, isAsciiCode, isSubChar, isSubString)

{-| The kernel of `elm/parser`. Offsets count UTF-16 units, and a surrogate of either half is taken to start a pair.
-}

import Char exposing (Char)
import String exposing (String)


{-| It is -1 outside the text.
-}
unitAt : String -> Int -> Int
unitAt =
    Kernel.unitAt


widthAt : String -> Int -> Int
widthAt text offset =
    if 0xD800 <= unitAt text offset && unitAt text offset <= 0xDFFF then
        2

    else
        1


{-| The row and column once the text is read from `offset` up to `end`, and the offset at which that stops.
-}
advance : String -> Int -> Int -> Int -> Int -> ( Int, Int, Int )
advance text end offset row column =
    if offset >= end then
        ( offset, row, column )

    else if unitAt text offset == 0x0A then
        advance text end (offset + 1) (row + 1) 1

    else
        advance text end (offset + widthAt text offset) row (column + 1)


isSubString : String -> Int -> Int -> Int -> String -> ( Int, Int, Int )
isSubString wanted offset row column text =
    if String.startsWith wanted (String.dropLeft offset text) && offset <= String.length text then
        let
            (( end, _, _ ) as place) =
                advance text (offset + String.length wanted) offset row column
        in
        -- If `wanted` ends with a surrogate, the next unit is compared too.
        if String.slice offset end text == wanted then
            place

        else
            ( -1, row, column )

    else
        ( -1, row, column )


findSubString : String -> Int -> Int -> Int -> String -> ( Int, Int, Int )
findSubString wanted offset row column text =
    let
        rest =
            String.dropLeft offset text

        start =
            String.length text - String.length rest + Kernel.indexOf rest wanted

        ( found, end ) =
            if String.contains wanted rest then
                ( start, start + String.length wanted )

            else
                ( -1, String.length text )

        ( _, endRow, endColumn ) =
            advance text end offset row column
    in
    ( found, endRow, endColumn )


{-| Gives -1 for no match, -2 for a line break, and else the next offset.
-}
isSubChar : (Char -> Bool) -> Int -> String -> Int
isSubChar isWanted offset text =
    if offset >= String.length text then
        -1

    else
        let
            end =
                offset + widthAt text offset

            code : Int
            code =
                Kernel.charOfString (String.slice offset end text)
        in
        if not (isWanted (Kernel.charFromCode (Kernel.fact (Kernel.isChar code) code))) then
            -1

        else if code == 0x0A then
            -2

        else
            end


isAsciiCode : Int -> Int -> String -> Bool
isAsciiCode code offset text =
    unitAt text offset == code


chompBase10 : Int -> String -> Int
chompBase10 offset text =
    if 0x30 <= unitAt text offset && unitAt text offset <= 0x39 then
        chompBase10 (offset + 1) text

    else
        offset


consumeBase : Int -> Int -> String -> ( Int, Int )
consumeBase base offset text =
    digitsFrom base text offset 0


digitsFrom : Int -> String -> Int -> Int -> ( Int, Int )
digitsFrom base text offset total =
    let
        digit =
            unitAt text offset - 0x30
    in
    if 0 <= digit && digit < base then
        digitsFrom base text (offset + 1) (base * total + digit)

    else
        ( offset, total )


consumeBase16 : Int -> String -> ( Int, Int )
consumeBase16 offset text =
    hexDigitsFrom text offset 0


hexDigitsFrom : String -> Int -> Int -> ( Int, Int )
hexDigitsFrom text offset total =
    let
        unit =
            unitAt text offset
    in
    if 0x30 <= unit && unit <= 0x39 then
        hexDigitsFrom text (offset + 1) (16 * total + unit - 0x30)

    else if 0x41 <= unit && unit <= 0x46 then
        hexDigitsFrom text (offset + 1) (16 * total + unit - 55)

    else if 0x61 <= unit && unit <= 0x66 then
        hexDigitsFrom text (offset + 1) (16 * total + unit - 87)

    else
        ( offset, total )
