module Numbers exposing (bigger, count, first, grow, keepWithin, label, next, positives, slot, split, unwrap, wrap)

import Dict


type alias Box =
    { width : Int, name : String }


{-| The larger of two.
-}
bigger a b =
    if a < b then
        b

    else
        a


wrap : Int -> Int -> Int
wrap limit index =
    modBy limit index


count xs =
    case xs of
        [] ->
            0

        _ :: rest ->
            1 + count rest


first : List a -> a
first xs =
    case xs of
        [] ->
            Debug.todo "empty"

        x :: _ ->
            x


positives : List Int -> List Int
positives xs =
    case xs of
        [] ->
            []

        x :: rest ->
            if x > 0 then
                x :: positives rest

            else
                positives rest


split : Int -> ( Int, Int )
split n =
    ( n // 2, n - n // 2 )


grow : Box -> Box
grow box =
    { box | width = box.width + 1 }


label : Dict.Dict String Int -> Bool -> Maybe Int
label _ isOn =
    if isOn then
        Just 1

    else
        Nothing


{-@ size : n : Int -> { v : Int | ? } @-}
size : Int -> Int
size n =
    if n < 0 then
        0 - n

    else
        n


{-@ next : { n : Int | ? } -> Int @-}
next : Int -> Int
next n =
    modBy n 10 + modBy (size n + 1) 3


keepWithin : Int -> Int -> Int -> Int
keepWithin lo hi n =
    max lo (min hi n)


unwrap : Maybe Int -> Int
unwrap found =
    case found of
        Just n ->
            n

        Nothing ->
            Debug.todo "missing"


slot : Dict.Dict String Int -> Int -> Int
slot table hash =
    modBy (Dict.size table) hash
