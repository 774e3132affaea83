module Ranges exposing (atLeastOne, beyondLiterals, channel, levels, ratio, stamp, stampByWidth, tooBig)

-- Rounding that is safe for the numbers that can reach it, each beside a twin that is not.


stamp : List Int -> String
stamp times =
    String.join " " (List.map (describe 60) times)


-- expect refuted
stampByWidth : Int -> List Int -> String
stampByWidth width times =
    String.join " " (List.map (describe width) times)


describe : Int -> Int -> String
describe base time =
    List.range 1 40
        |> List.foldl
            (\_ ( rest, text ) -> ( floor (toFloat rest / toFloat base), String.fromInt (modBy base rest) ++ text ))
            ( time, "" )
        |> Tuple.second


-- The bounds take in an infinity, so the result is an integer.
channel : Float -> Int
channel width =
    clamp 0 255 (round (1 / width))


-- `max 0` gives 0 for NaN too.
levels : Float -> Int
levels leaves =
    logBase 2 leaves |> ceiling |> max 0


-- expect refuted: atLeastOne 0
atLeastOne : Float -> Int
atLeastOne width =
    max 1 (round (1 / width))


-- With NaN first, `max` gives NaN.
-- expect refuted: ratio 0 0
ratio : Float -> Float -> Int
ratio a b =
    max (round (a / b)) 0


huge : Int
huge =
    10 ^ 400


-- expect refuted
tooBig : Int -> Int
tooBig _ =
    round (toFloat huge)


-- expect refuted: beyondLiterals (Basics.round 1e300)
beyondLiterals : Int -> Int
beyondLiterals n =
    if n == round 1.0e300 then
        Debug.todo "huge"

    else
        n
