module Array exposing (Array, append, empty, filter, foldl, foldr, fromList, get, indexedMap, initialize, isEmpty, length, map, push, repeat, set, slice, toIndexedList, toList)

import List
import Maybe exposing (Maybe(..))


type Array a
    = Array


empty : Array a
empty =
    fromList []


length : Array a -> Int
length =
    Kernel.arrayLength


isEmpty : Array a -> Bool
isEmpty array =
    length array == 0


fromList : List a -> Array a
fromList =
    Kernel.arrayOfList


at : Array a -> Int -> a
at =
    Kernel.arrayGet


get : Int -> Array a -> Maybe a
get index array =
    if 0 <= index && index < length array then
        Just (at array index)

    else
        Nothing


set : Int -> a -> Array a -> Array a
set index item array =
    if 0 <= index && index < length array then
        Kernel.arraySet array index item

    else
        array


repeat : Int -> a -> Array a
repeat size item =
    if size <= 0 then
        empty

    else
        Kernel.arrayMake size item


{-| The test of the length tells it to proofs.
-}
initialize : Int -> (Int -> a) -> Array a
initialize size f =
    if size <= 0 then
        empty

    else
        let
            array =
                fromList (tabulate 0 size f)
        in
        if length array == size then
            array

        else
            repeat size (f 0)


tabulate : Int -> Int -> (Int -> a) -> List a
tabulate index end f =
    if index >= end then
        []

    else
        f index :: tabulate (index + 1) end f


push : a -> Array a -> Array a
push item array =
    set (length array) item (append array (repeat 1 item))


append : Array a -> Array a -> Array a
append first second =
    initialize (length first + length second)
        (\index ->
            if index < length first then
                at first index

            else
                at second (index - length first)
        )


slice : Int -> Int -> Array a -> Array a
slice start end array =
    let
        place index =
            if index < 0 then
                max 0 (length array + index)

            else
                min index (length array)
    in
    initialize (place end - place start) (\index -> at array (place start + index))


toList : Array a -> List a
toList array =
    tabulate 0 (length array) (at array)


toIndexedList : Array a -> List ( Int, a )
toIndexedList array =
    tabulate 0 (length array) (\index -> ( index, at array index ))


map : (a -> b) -> Array a -> Array b
map f array =
    initialize (length array) (\index -> f (at array index))


indexedMap : (Int -> a -> b) -> Array a -> Array b
indexedMap f array =
    initialize (length array) (\index -> f index (at array index))


foldl : (a -> b -> b) -> b -> Array a -> b
foldl step state array =
    List.foldl step state (toList array)


foldr : (a -> b -> b) -> b -> Array a -> b
foldr step state array =
    List.foldr step state (toList array)


filter : (a -> Bool) -> Array a -> Array a
filter keep array =
    fromList (List.filter keep (toList array))


show : (a -> String) -> Array a -> String
show showItem array =
    "Array.fromList [" ++ List.foldr (++) "]" (List.intersperse "," (List.map showItem (toList array)))
