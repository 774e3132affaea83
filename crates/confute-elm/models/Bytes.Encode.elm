module Bytes.Encode exposing (Encoder, bytes, encode, float32, float64, getStringWidth, sequence, signedInt16, signedInt32, signedInt8, string, unsignedInt16, unsignedInt32, unsignedInt8)

{-| Stands in for the module of `elm/bytes`. An encoder is the bytes that it writes.
-}

import Array
import Bytes exposing (Bytes(..), Endianness(..))
import List
import String exposing (String)


type Encoder
    = Encoder (List Int)


encode : Encoder -> Bytes
encode (Encoder items) =
    Bytes_elm_builtin (Array.fromList items) 0 (List.length items)


{-| The `size` lowest bytes of a number, the lowest first.
-}
lowBytes : Int -> Int -> List Int
lowBytes size n =
    if size <= 0 then
        []

    else
        modBy 256 n :: lowBytes (size - 1) (Kernel.shiftRight n 8)


inOrder : Endianness -> List Int -> Encoder
inOrder endianness lowestFirst =
    case endianness of
        LE ->
            Encoder lowestFirst

        BE ->
            Encoder (List.reverse lowestFirst)


signedInt8 : Int -> Encoder
signedInt8 n =
    unsignedInt8 n


signedInt16 : Endianness -> Int -> Encoder
signedInt16 endianness n =
    unsignedInt16 endianness n


signedInt32 : Endianness -> Int -> Encoder
signedInt32 endianness n =
    unsignedInt32 endianness n


unsignedInt8 : Int -> Encoder
unsignedInt8 n =
    Encoder (lowBytes 1 n)


unsignedInt16 : Endianness -> Int -> Encoder
unsignedInt16 endianness n =
    inOrder endianness (lowBytes 2 n)


unsignedInt32 : Endianness -> Int -> Encoder
unsignedInt32 endianness n =
    inOrder endianness (lowBytes 4 n)


float32 : Endianness -> Float -> Encoder
float32 endianness x =
    inOrder endianness (lowBytes 4 (Kernel.bitsOfFloat32 x))


float64 : Endianness -> Float -> Encoder
float64 endianness x =
    inOrder endianness (lowBytes 4 (Kernel.lowBitsOfFloat x) ++ lowBytes 4 (Kernel.highBitsOfFloat x))


bytes : Bytes -> Encoder
bytes (Bytes_elm_builtin buffer start size) =
    Encoder (Array.toList (Array.slice start (start + size) buffer))


sequence : List Encoder -> Encoder
sequence encoders =
    Encoder (List.concatMap (\(Encoder items) -> items) encoders)


string : String -> Encoder
string text =
    Encoder (utf8 text 0)


getStringWidth : String -> Int
getStringWidth text =
    List.length (utf8 text 0)


{-| The first half of a pair takes the next unit with it, whatever that is. At the end of the text its code is NaN, all of
whose bits are zero.
-}
utf8 : String -> Int -> List Int
utf8 text index =
    let
        unit : Int
        unit =
            Kernel.unitAt text index
    in
    if index >= String.length text then
        []

    else if unit < 0x80 then
        unit :: utf8 text (index + 1)

    else if unit < 0x0800 then
        multibyte 0xC0 1 unit ++ utf8 text (index + 1)

    else if unit < 0xD800 || 0xDBFF < unit then
        multibyte 0xE0 2 unit ++ utf8 text (index + 1)

    else if index + 1 == String.length text then
        multibyte 0xF0 3 0

    else
        multibyte 0xF0 3 ((unit - 0xD800) * 0x0400 + Kernel.unitAt text (index + 1) + 0x2400) ++ utf8 text (index + 2)


multibyte : Int -> Int -> Int -> List Int
multibyte marker followers code =
    if followers <= 0 then
        [ marker + code ]

    else
        multibyte marker (followers - 1) (Kernel.shiftRight code 6) ++ [ 0x80 + modBy 64 code ]
