-- confute: check --deny endless
module Loops exposing (..)

{-| Each way in which Elm is shown to end, beside a twin that does not.
-}

import Dict exposing (Dict)
import Far


type Tree
    = Leaf Int
    | Node (List Tree)


type Json
    = Text String
    | Object (Dict String Json)


type Self
    = Self (Self -> Bool)


type Unit
    = Years
    | Months


-- expect proved
chunks : Int -> List a -> List (List a)
chunks width cells =
    if width <= 0 || List.isEmpty cells then
        []

    else
        List.take width cells :: chunks width (List.drop width cells)


-- expect refuted
anyChunks : Int -> List a -> List (List a)
anyChunks width cells =
    if width < 0 || List.isEmpty cells then
        []

    else
        List.take width cells :: anyChunks width (List.drop width cells)


-- expect proved
pairs : List a -> List (List a)
pairs =
    anyChunks 2


-- expect proved
digits : Int -> Int
digits n =
    if n == 0 then
        0

    else
        1 + digits (n // 10)


-- expect proved
gcd : Int -> Int -> Int
gcd a b =
    if b == 0 then
        a

    else
        gcd b (modBy b a)


-- expect proved
{-@ steps : { n : Int | n >= 0 } -> Int @-}
steps : Int -> Int
steps n =
    if n == 0 then
        0

    else
        1 + steps (n - 1)


-- expect not-proved
halves : number -> Int
halves n =
    if n <= 0 then
        0

    else
        halves (n - 1)


-- expect proved
lines : Int -> String -> List String
lines width text =
    if text == "" then
        []

    else
        String.left width text :: lines width (String.dropLeft (max 1 width) text)


-- expect refuted
breaks : Int -> String -> List String -> List String
breaks width text done =
    if text == "" then
        done

    else
        breaks width (String.dropLeft width text) (String.left width text :: done)


-- expect proved
groups : List Int -> List (List Int)
groups xs =
    case xs of
        [] ->
            []

        x :: rest ->
            let
                ( same, others ) =
                    List.partition ((==) x) rest
            in
            (x :: same) :: groups others


-- expect proved
leaves : Tree -> List Int
leaves tree =
    case tree of
        Leaf n ->
            [ n ]

        Node children ->
            children |> List.reverse |> List.indexedMap Tuple.pair |> List.concatMap (Tuple.second >> leaves)


-- expect refuted
rewrapped : Tree -> List Int
rewrapped tree =
    case tree of
        Leaf n ->
            [ n ]

        Node children ->
            List.concatMap (\child -> rewrapped (Node [ child ])) children


-- expect proved
worklist : List Tree -> Int
worklist trees =
    case trees of
        [] ->
            0

        (Leaf n) :: rest ->
            n + worklist rest

        (Node children) :: rest ->
            worklist (children ++ rest)


childrenOf : Tree -> List Tree
childrenOf tree =
    case tree of
        Leaf _ ->
            []

        Node children ->
            children


-- expect refuted
levels : List Tree -> Int
levels trees =
    1 + levels (List.concatMap childrenOf trees)


-- expect proved
size : Json -> Int
size json =
    case json of
        Text _ ->
            1

        Object fields ->
            sizeOfFields fields


sizeOfFields : Dict String Json -> Int
sizeOfFields fields =
    List.sum (List.map size (Dict.values fields))


-- expect refuted
ping : Tree -> Int
ping tree =
    case tree of
        Leaf n ->
            n

        Node children ->
            pong children


-- expect refuted
pong : List Tree -> Int
pong children =
    ping (Node children)


-- expect proved
add : Unit -> Int -> Int
add unit n =
    case unit of
        Years ->
            add Months (12 * n)

        Months ->
            n


-- expect proved
later : List Int -> (Int -> a) -> a
later xs finish =
    case xs of
        [] ->
            finish 0

        x :: rest ->
            later rest (finish << (+) x)


-- expect refuted
spin : Int -> Int
spin n =
    spin n


-- expect refuted
stored : List Int -> Int
stored xs =
    List.foldl (<|) 0 (List.map (\_ -> spin) xs)


-- expect proved
handedOver : Int -> Int
handedOver n =
    Far.apply digits n


-- expect not-proved
handedOverEndless : Int -> Int
handedOverEndless n =
    Far.apply spin n


-- expect not-proved
apply : Self -> Bool
apply ((Self f) as whole) =
    f whole


-- expect not-proved
knot : () -> Bool
knot _ =
    apply (Self apply)


-- expect proved
hasDigit : String -> Bool
hasDigit text =
    String.any Char.isDigit text


-- expect refuted
hasLaterDigit : String -> Bool
hasLaterDigit text =
    String.any Char.isDigit (String.dropLeft 1 text)


-- expect not-proved
stripped : String -> List Char
stripped text =
    String.toList (String.replace (String.left 1 text) "" text)


-- expect not-proved
written : String -> List Char
written text =
    String.toList ("\u{DC00}" ++ text)


-- expect not-refuted
doubles : Int -> Int
doubles n =
    if n + 1 == n then
        0

    else
        doubles (n * 2 + 1)


-- expect refuted: hexDigits 34359738368
hexDigits : Int -> Int
hexDigits n =
    if n >= 16 then
        toZero (n // 16)

    else
        0


-- expect refuted
toZero : Int -> Int
toZero n =
    if n >= 0 then
        0

    else
        toZero n


-- expect proved
encode : Tree -> Far.Value
encode tree =
    case tree of
        Leaf n ->
            Far.int n

        Node children ->
            Far.wrap (List.foldl (Elm.Kernel.Json.addEntry encode) Far.empty children)


-- expect not-proved
encodeAgain : Tree -> Far.Value
encodeAgain tree =
    case tree of
        Leaf n ->
            Far.int n

        Node children ->
            Far.wrap (List.foldl (Elm.Kernel.Json.addEntry encodeAgain) Far.empty (tree :: children))


-- expect refuted
iterate : (Int -> Maybe Int) -> Int -> List Int -> List Int
iterate next n seen =
    case next n of
        Just later ->
            iterate next later (n :: seen)

        Nothing ->
            seen
