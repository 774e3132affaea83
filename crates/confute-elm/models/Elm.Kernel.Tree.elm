module Elm.Kernel.Tree exposing (before, entries, get, map, same)

{-| Plays the history of a `Dict` on a left-leaning red-black tree, which takes the shape of Elm's own. That shape decides
what is found once a key holds NaN.
-}

import List
import Maybe exposing (Maybe(..))


{-| The flag is `True` for red.
-}
type Tree k v
    = Leaf
    | Node Bool (Tree k v) ( k, v ) (Tree k v)


same : k -> k -> Bool
same =
    Kernel.sameKey


before : k -> k -> Bool
before =
    Kernel.less


get : k -> List ( k, Maybe v ) -> Maybe v
get key history =
    find key (play history)


entries : List ( k, Maybe v ) -> List ( k, v )
entries history =
    flatten (play history) []


{-| Keeps the history, so that the shape stays. A value that is gone is not given to the function: any result stands in.
-}
map : (k -> a -> b) -> List ( k, Maybe a ) -> List ( k, Maybe b )
map f history =
    let
        numbered =
            List.indexedMap (\index ( key, change ) -> ( key, Maybe.map (\value -> ( index, value )) change )) history

        results =
            List.map (\( key, ( index, value ) ) -> ( index, f key value )) (entries numbered)

        resultAt standIn ( wanted, _ ) =
            case List.filter (\( index, _ ) -> index == wanted) results of
                ( _, result ) :: _ ->
                    result

                [] ->
                    standIn
    in
    case results of
        [] ->
            []

        ( _, standIn ) :: _ ->
            List.map (\( key, change ) -> ( key, Maybe.map (resultAt standIn) change )) numbered


play : List ( k, Maybe v ) -> Tree k v
play history =
    case history of
        [] ->
            Leaf

        ( key, Just value ) :: earlier ->
            paint False (insert key value (play earlier))

        ( key, Nothing ) :: earlier ->
            paint False (delete key (play earlier))


find : k -> Tree k v -> Maybe v
find key tree =
    case tree of
        Leaf ->
            Nothing

        Node _ left ( other, value ) right ->
            if same key other then
                Just value

            else if before key other then
                find key left

            else
                find key right


flatten : Tree k v -> List ( k, v ) -> List ( k, v )
flatten tree later =
    case tree of
        Leaf ->
            later

        Node _ left entry right ->
            flatten left (entry :: flatten right later)


insert : k -> v -> Tree k v -> Tree k v
insert key value tree =
    case tree of
        Leaf ->
            Node True Leaf ( key, value ) Leaf

        Node red left (( other, _ ) as entry) right ->
            if same key other then
                Node red left ( other, value ) right

            else if before key other then
                mend (Node red (insert key value left) entry right)

            else
                mend (Node red left entry (insert key value right))


delete : k -> Tree k v -> Tree k v
delete key tree =
    case tree of
        Leaf ->
            Leaf

        Node _ left ( other, _ ) right ->
            if before key other then
                downLeft (delete key) tree

            else if isRed left then
                deleteHereOrRight key (rotateRight tree)

            else if isThin right then
                deleteHereOrRight key (lendRight tree)

            else
                deleteHereOrRight key tree


deleteHereOrRight : k -> Tree k v -> Tree k v
deleteHereOrRight key tree =
    case tree of
        Leaf ->
            Leaf

        Node red left (( other, _ ) as entry) right ->
            if same key other then
                case flatten right [] of
                    [] ->
                        Leaf

                    next :: _ ->
                        mend (Node red left next (deleteFirst right))

            else
                mend (Node red left entry (delete key right))


deleteFirst : Tree k v -> Tree k v
deleteFirst tree =
    case leftOf tree of
        Leaf ->
            Leaf

        _ ->
            downLeft deleteFirst tree


{-| Deletes in the left subtree, which must first have an entry to spare.
-}
downLeft : (Tree k v -> Tree k v) -> Tree k v -> Tree k v
downLeft deleteIn tree =
    if isThin (leftOf tree) then
        mend (onLeft deleteIn (lendLeft tree))

    else
        onLeft deleteIn tree


lendLeft : Tree k v -> Tree k v
lendLeft tree =
    case tree of
        Node _ left entry ((Node _ nephew _ _) as right) ->
            if isRed nephew then
                split (rotateLeft (Node False (paint True left) entry (rotateRight right)))

            else
                join tree

        _ ->
            tree


lendRight : Tree k v -> Tree k v
lendRight tree =
    case leftOf tree of
        Leaf ->
            tree

        Node _ nephew _ _ ->
            if isRed nephew then
                split (rotateRight (join tree))

            else
                join tree


mend : Tree k v -> Tree k v
mend tree =
    case tree of
        Leaf ->
            Leaf

        Node _ left _ right ->
            if isRed left && isRed right then
                split tree

            else if isRed right then
                rotateLeft tree

            else if isRed left && isRed (leftOf left) then
                split (rotateRight tree)

            else
                tree


rotateLeft : Tree k v -> Tree k v
rotateLeft tree =
    case tree of
        Node red a low (Node _ b high c) ->
            Node red (Node True a low b) high c

        _ ->
            tree


rotateRight : Tree k v -> Tree k v
rotateRight tree =
    case tree of
        Node red (Node _ a low b) high c ->
            Node red a low (Node True b high c)

        _ ->
            tree


split : Tree k v -> Tree k v
split tree =
    recolour True tree


join : Tree k v -> Tree k v
join tree =
    recolour False tree


recolour : Bool -> Tree k v -> Tree k v
recolour red tree =
    case tree of
        Leaf ->
            Leaf

        Node _ left entry right ->
            Node red (paint (not red) left) entry (paint (not red) right)


paint : Bool -> Tree k v -> Tree k v
paint red tree =
    case tree of
        Leaf ->
            Leaf

        Node _ left entry right ->
            Node red left entry right


onLeft : (Tree k v -> Tree k v) -> Tree k v -> Tree k v
onLeft change tree =
    case tree of
        Leaf ->
            Leaf

        Node red left entry right ->
            Node red (change left) entry right


leftOf : Tree k v -> Tree k v
leftOf tree =
    case tree of
        Leaf ->
            Leaf

        Node _ left _ _ ->
            left


isRed : Tree k v -> Bool
isRed tree =
    case tree of
        Leaf ->
            False

        Node red _ _ _ ->
            red


{-| Whether it is a black node with no red child.
-}
isThin : Tree k v -> Bool
isThin tree =
    case tree of
        Leaf ->
            False

        Node red left _ _ ->
            not red && not (isRed left)
