-- confute: check --deny deep-stack
module Frames exposing (..)

{-| Which recursions the compiler turns into loops.
-}


-- expect proved
loop : Int -> List Int -> Int
loop n xs =
    case xs of
        [] ->
            n

        x :: rest ->
            loop (n + x) rest


-- expect refuted
forward : Int -> List Int -> Int
forward n xs =
    case xs of
        [] ->
            n

        x :: rest ->
            rest |> forward (n + x)


-- expect refuted
backward : Int -> List Int -> Int
backward n xs =
    case xs of
        [] ->
            n

        x :: rest ->
            backward (n + x) <| rest


-- expect refuted
both : List Int -> Bool
both xs =
    case xs of
        [] ->
            True

        x :: rest ->
            x >= 0 && both rest


-- expect proved
bothByIf : List Int -> Bool
bothByIf xs =
    case xs of
        [] ->
            True

        x :: rest ->
            if x >= 0 then
                bothByIf rest

            else
                False


-- expect refuted
built : List Int -> List Int
built xs =
    case xs of
        [] ->
            []

        x :: rest ->
            x :: built rest


-- expect proved
library : List Int -> List Int
library xs =
    List.foldr (::) [] (List.map negate xs)


-- expect refuted
count : Int -> Int
count n =
    if n <= 0 then
        0

    else
        1 + count (n - 1)


-- expect proved
bits : Int -> Int
bits n =
    if n <= 0 then
        0

    else
        1 + bits (n // 2)


-- expect refuted
even : Int -> Bool
even n =
    if n <= 0 then
        True

    else
        odd (n - 1)


-- expect refuted
odd : Int -> Bool
odd n =
    if n <= 0 then
        False

    else
        even (n - 1)


-- expect proved
local : Int -> Int
local n =
    let
        go i =
            if i >= n then
                i

            else
                go (i + 1)
    in
    go 0
