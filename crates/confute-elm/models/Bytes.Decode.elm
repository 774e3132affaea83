module Bytes.Decode exposing (Decoder, Step(..), andThen, bytes, decode, fail, float32, float64, loop, map, map2, map3, map4, map5, signedInt16, signedInt32, signedInt8, string, succeed, unsignedInt16, unsignedInt32, unsignedInt8)

{-| Stands in for the module of `elm/bytes`, whose decoders fail by throwing an exception.
-}

import Array
import Bytes exposing (Bytes(..), Endianness(..))
import Maybe exposing (Maybe(..))
import String exposing (String)


type Decoder a
    = Decoder (Bytes -> Int -> Maybe ( Int, a ))


type Step state a
    = Loop state
    | Done a


decode : Decoder a -> Bytes -> Maybe a
decode (Decoder read) input =
    Maybe.map (\( _, value ) -> value) (read input 0)


succeed : a -> Decoder a
succeed value =
    Decoder (\_ offset -> Just ( offset, value ))


fail : Decoder a
fail =
    Decoder (\_ _ -> Nothing)


andThen : (a -> Decoder b) -> Decoder a -> Decoder b
andThen next (Decoder read) =
    Decoder (\input offset -> Maybe.andThen (\( later, value ) -> run (next value) input later) (read input offset))


run : Decoder a -> Bytes -> Int -> Maybe ( Int, a )
run (Decoder read) input offset =
    read input offset


map : (a -> b) -> Decoder a -> Decoder b
map f a =
    andThen (\value -> succeed (f value)) a


map2 : (a -> b -> result) -> Decoder a -> Decoder b -> Decoder result
map2 f a b =
    andThen (\first -> map (\second -> f first second) b) a


map3 : (a -> b -> c -> result) -> Decoder a -> Decoder b -> Decoder c -> Decoder result
map3 f a b c =
    andThen (\first -> map2 (f first) b c) a


map4 : (a -> b -> c -> d -> result) -> Decoder a -> Decoder b -> Decoder c -> Decoder d -> Decoder result
map4 f a b c d =
    andThen (\first -> map3 (f first) b c d) a


map5 : (a -> b -> c -> d -> e -> result) -> Decoder a -> Decoder b -> Decoder c -> Decoder d -> Decoder e -> Decoder result
map5 f a b c d last =
    andThen (\first -> map4 (f first) b c d last) a


loop : state -> (state -> Decoder (Step state a)) -> Decoder a
loop start step =
    Decoder (loopFrom step start)


loopFrom : (state -> Decoder (Step state a)) -> state -> Bytes -> Int -> Maybe ( Int, a )
loopFrom step state input offset =
    case run (step state) input offset of
        Just ( later, Loop next ) ->
            loopFrom step next input later

        Just ( later, Done value ) ->
            Just ( later, value )

        Nothing ->
            Nothing


unsignedInt8 : Decoder Int
unsignedInt8 =
    Decoder
        (\(Bytes_elm_builtin buffer start size) offset ->
            if 0 <= offset && offset < size then
                Maybe.map (\byte -> ( offset + 1, modBy 256 byte )) (Array.get (start + offset) buffer)

            else
                Nothing
        )


{-| Reads two halves of a value.
-}
halves : Endianness -> (Int -> Int -> a) -> Decoder Int -> Decoder a
halves endianness fromHighAndLow half =
    case endianness of
        BE ->
            map2 fromHighAndLow half half

        LE ->
            map2 (\low high -> fromHighAndLow high low) half half


unsignedInt16 : Endianness -> Decoder Int
unsignedInt16 endianness =
    halves endianness (\high low -> high * 0x0100 + low) unsignedInt8


unsignedInt32 : Endianness -> Decoder Int
unsignedInt32 endianness =
    halves endianness (\high low -> high * 0x00010000 + low) (unsignedInt16 endianness)


withSign : Int -> Int -> Int
withSign topBit n =
    if n >= topBit then
        n - 2 * topBit

    else
        n


signedInt8 : Decoder Int
signedInt8 =
    map (withSign 0x80) unsignedInt8


signedInt16 : Endianness -> Decoder Int
signedInt16 endianness =
    map (withSign 0x8000) (unsignedInt16 endianness)


signedInt32 : Endianness -> Decoder Int
signedInt32 endianness =
    map (withSign 0x80000000) (unsignedInt32 endianness)


float32 : Endianness -> Decoder Float
float32 endianness =
    map Kernel.float32OfBits (unsignedInt32 endianness)


float64 : Endianness -> Decoder Float
float64 endianness =
    halves endianness Kernel.floatOfBits (unsignedInt32 endianness)


{-| Elm checks the new view against the whole buffer, so it may reach past the end of the old one.
-}
bytes : Int -> Decoder Bytes
bytes size =
    Decoder
        (\(Bytes_elm_builtin buffer start _) offset ->
            if size >= 0 && start + offset + size <= Array.length buffer then
                Just ( offset + size, Bytes_elm_builtin buffer (start + offset) size )

            else
                Nothing
        )


string : Int -> Decoder String
string size =
    Decoder (\input offset -> utf8 input (offset + size) offset "")


{-| Nothing is validated, and the last character may run past `end`.
-}
utf8 : Bytes -> Int -> Int -> String -> Maybe ( Int, String )
utf8 input end offset text =
    if offset >= end then
        Just ( offset, text )

    else
        case run (andThen character unsignedInt8) input offset of
            Just ( later, units ) ->
                utf8 input end later (text ++ units)

            Nothing ->
                Nothing


character : Int -> Decoder String
character first =
    if first < 0x80 then
        succeed (unit first)

    else if 0xC0 <= first && first < 0xE0 then
        map unit (follow (succeed (first - 0xC0)))

    else if 0xE0 <= first && first < 0xF0 then
        map unit (follow (follow (succeed (first - 0xE0))))

    else
        map (\code -> pair (code - 0x00010000)) (follow (follow (follow (succeed (modBy 8 first)))))


follow : Decoder Int -> Decoder Int
follow earlier =
    map2 (\code byte -> code * 64 + modBy 64 byte) earlier unsignedInt8


pair : Int -> String
pair code =
    unit (0xD800 + Kernel.shiftRight code 10) ++ unit (0xDC00 + remainderBy 0x0400 code)


unit : Int -> String
unit code =
    Kernel.stringOfUnit (modBy 0x00010000 code)
