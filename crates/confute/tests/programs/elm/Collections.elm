module Collections exposing (..)

import Array exposing (Array)
import Dict exposing (Dict)
import Set exposing (Set)


-- expect refuted: slot Dict.empty 0
slot : Dict String Int -> Int -> Int
slot table hash =
    modBy (Dict.size table) hash


-- expect proved
safeSlot : Dict String Int -> Int -> Int
safeSlot table hash =
    if Dict.isEmpty table then 0 else modBy (Dict.size table) hash


-- expect refuted: perItem (Dict.fromList [ ( "pears", 0 ) ])
perItem : Dict String Int -> Int
perItem stock =
    modBy (Dict.get "pears" stock |> Maybe.withDefault 1) 100


-- expect proved
cycle : Int -> Array a -> Maybe a
cycle index items =
    if Array.isEmpty items then
        Nothing

    else
        case Array.get (modBy (Array.length items) index) items of
            Nothing -> Debug.todo "in range"
            found -> found


-- expect refuted: initial ""
initial : String -> Char
initial name =
    case String.uncons name of
        Just ( letter, _ ) -> letter
        Nothing -> Debug.todo "no name"


-- expect refuted
digitSlot : Char -> Int
digitSlot digit =
    if Char.isDigit digit then modBy (Char.toCode digit - 48) 9 else 0


-- expect refuted
parsed : String -> Int
parsed text =
    modBy (String.toInt text |> Maybe.withDefault 1) 9


-- expect refuted
sameHandler : { run : Int -> Int } -> { run : Int -> Int } -> Bool
sameHandler a b =
    a == b


-- expect proved
same : a -> a -> Bool
same a b =
    a == b


-- expect proved
{-@ property getAfterInsert : \k v d -> Dict.get k (Dict.insert k v d) == Just v @-}

-- expect proved
{-@ property getAfterRemove : \k d -> not (Dict.member k (Dict.remove k d)) @-}

-- expect proved
{-@ property othersStay : \j k v d -> j == k || Dict.get j (Dict.insert k v d) == Dict.get j d @-}

-- expect refuted
{-@ property insertGrows : \k v d -> Dict.size (Dict.insert k v d) == Dict.size d + 1 @-}

-- expect proved
{-@ property setHasWhatWasAdded : \x s -> Set.member x (Set.insert x s) @-}

-- expect not-refuted
{-@ property insertsCommute : \x y s -> Set.insert x (Set.insert y s) == Set.insert y (Set.insert x s) @-}

-- expect proved
{-@ property pushGrows : \x a -> Array.length (Array.push x a) == Array.length a + 1 @-}

-- expect proved
{-@ property getAfterPush : \x a -> Array.get (Array.length a) (Array.push x a) == Just x @-}

-- expect refuted
{-@ property getAfterSet : \i x a -> Array.get i (Array.set i x a) == Just x @-}

-- expect proved
{-@ property lengthsAdd : \a b -> String.length (a ++ b) == String.length a + String.length b @-}

-- expect proved
{-@ property emojiIsTwoUnits : String.length "😀" == 2 @-}

-- expect refuted
{-@ property charsAreOneUnit : \c -> String.length (String.fromChar c) == 1 @-}

-- expect proved
{-@ property leftIsShort : \n s -> String.length (String.left n s) <= max 0 n @-}
