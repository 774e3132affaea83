module Compiled exposing (countDown, hugePower, nanAboveErased, nanAboveName, reordered, smallPower, staleHead)

-- Each claim that is not proved here fails in the compiled program.


calls : List Int -> List (() -> Int) -> Int
calls xs made =
    case ( xs, made ) of
        ( [ x ], f :: _ ) ->
            f ()

        ( x :: rest, _ ) ->
            calls rest ((\() -> x) :: made)

        _ ->
            1


-- expect not-proved
staleHead : () -> Int
staleHead () =
    modBy (calls [ 1, 0 ] []) 5


siblings : Int -> (() -> Int) -> Int
siblings n k =
    let
        a =
            k ()

        m =
            n * 2
    in
    if n <= 0 then
        a

    else
        siblings (n - 1) (\() -> m)


-- expect not-proved
reordered : () -> Int
reordered () =
    modBy (siblings 1 (\() -> 7)) 5


{-@ countDown : { i : Int | i >= 0 } -> (() -> Int) -> Int @-}
-- expect not-proved
countDown : Int -> (() -> Int) -> Int
countDown i k =
    if i < 0 then
        k ()

    else
        countDown (i - 1) (\() -> i)


smallPower : () -> Int
smallPower () =
    round (toFloat (10 ^ 4))


-- expect not-proved
hugePower : () -> Int
hugePower () =
    round (toFloat (10 ^ 400))


nanAboveName : Int -> Int
nanAboveName n =
    if 0 / 0 > toFloat n then
        1

    else
        modBy 0 1


-- expect refuted
nanAboveErased : () -> Int
nanAboveErased () =
    if 0 / 0 > toFloat 1 then
        1

    else
        modBy 0 1
