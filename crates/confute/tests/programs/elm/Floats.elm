module Floats exposing (..)

{-| Proofs know intervals of `Float`s, and no equations between them.
-}


-- expect refuted: percentOf 0 0
percentOf : Int -> Int -> Int
percentOf part whole =
    round (100 * toFloat part / toFloat whole)


-- expect proved
safePercentOf : Int -> Int -> Int
safePercentOf part whole =
    if whole == 0 then 0 else round (100 * toFloat part / toFloat whole)


share : Int -> Int -> Float
share part whole =
    toFloat part / toFloat (max 1 whole)


-- expect proved
barWidth : Int -> Int -> Int
barWidth part whole =
    ceiling (640 - abs (share part whole) * 320.5)


-- expect refuted: perDayLeft 1237
perDayLeft : Int -> Int
perDayLeft day =
    floor (1.5 / toFloat (day * 3 - 3711))


-- expect refuted
overflows : Int -> Int
overflows n =
    round (toFloat n * 1e308)


-- expect refuted
underflows : Int -> Int
underflows n =
    if n == 0 then 0 else round (1 / (toFloat n * 1e-200 * 1e-200))


-- expect refuted
afterAHugeConstant : Int -> Int
afterAHugeConstant n =
    if toFloat (10 ^ 30) > 0 then modBy n 1 else 0


-- expect refuted: root (-1)
root : Int -> Int
root n =
    floor (sqrt (toFloat n))


-- expect refuted: fever 37
fever : Float -> Int
fever degrees =
    if degrees > 36.6 && degrees < 37.5 then Debug.todo "normal" else 0


{-@ nearest : Float -> Int @-}
-- expect refuted: nearest (1 / 0)
nearest : Float -> Int
nearest =
    round


-- expect refuted
{-@ property sumsAssociate : \a b c -> (a + b) + c == a + (b + c + 0.0) @-}

-- expect unknown: arithmetic on `Float`
{-@ property halvesAddUp : \n -> toFloat n / 2 + toFloat n / 2 == toFloat n @-}



-- expect refuted: undefined
undefined : Int
undefined =
    round (0 / 0)


-- expect proved
afterAFailingValue : Int -> Int
afterAFailingValue n =
    modBy (abs n + 1) 7
