module Blame exposing (Gen, Size, Step, gen, run, size, step, useSize, useStep, useWrongly)

-- A function is not to blame for what a client's own lambda does wrong.


type Size
    = Size Int


type Step
    = Step Int


type Gen
    = Gen (Int -> Int)


{-@ size : { n : Int | n > 0 } -> Size @-}
size : Int -> Size
size n =
    Size (max 1 n)


-- expect refuted
step : Int -> Step
step n =
    if n > 0 then Step n else Debug.todo "step"


{-@ gen : (Int -> { n : Int | n > 0 }) -> Gen @-}
gen : (Int -> Int) -> Gen
gen f =
    Gen f


-- expect unknown: hidden constructor `Size`
useSize : (Int -> Size) -> Int
useSize g =
    case g 1 of
        Size n ->
            modBy n 5


-- expect unknown: hidden constructor `Step`
useStep : (Int -> Step) -> Int
useStep g =
    case g 1 of
        Step n ->
            modBy n 5


-- expect refuted
useWrongly : (Int -> Size) -> Int
useWrongly g =
    case g 1 of
        Size n ->
            modBy (n - 1) 5


-- expect unknown: hidden constructor `Gen`
run : Gen -> Int
run (Gen f) =
    modBy (f 1) 5
