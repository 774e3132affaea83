module Dict exposing (Dict, diff, empty, filter, foldl, foldr, fromList, get, insert, intersect, isEmpty, keys, map, member, merge, partition, remove, singleton, size, toList, union, update, values)

{-| A dictionary is a history of changes, newest first, in which `Nothing` removes a key. Every history is a valid
dictionary, and what `get` gives after a change follows with no induction.

That holds as long as the keys are ordered. A key with NaN in it is not, and then what Elm finds depends on the shape of its
tree. So with keys that hold a `Float`, the history keeps the order of insertions, from which that tree can be built.

-}

import Elm.Kernel.Tree as Tree exposing (before, same)
import List
import Maybe exposing (Maybe(..))


type Dict k v
    = Dict (List ( k, Maybe v ))


empty : Dict k v
empty =
    Dict []


singleton : comparable -> v -> Dict comparable v
singleton key value =
    Dict [ ( key, Just value ) ]


{-| Concrete runs forget what is overwritten, so that no contract can fail on a value that is gone.
-}
record : comparable -> Maybe v -> Dict comparable v -> Dict comparable v
record key change (Dict history) =
    Dict
        (( key, change )
            :: (if Kernel.replaying False then
                    List.filter (\( other, _ ) -> other /= key) history

                else
                    history
               )
        )


insert : comparable -> v -> Dict comparable v -> Dict comparable v
insert key value ((Dict history) as dict) =
    if Kernel.holdsFloats key then
        if Kernel.replaying False && not (hasNaN history) && member key dict then
            Dict (List.map (overwrite key value) history)

        else
            Dict (( key, Just value ) :: history)

    else
        record key (Just value) dict


overwrite : k -> v -> ( k, Maybe v ) -> ( k, Maybe v )
overwrite key value ( other, change ) =
    if same key other && change /= Nothing then
        ( other, Just value )

    else
        ( other, change )


hasNaN : List ( k, Maybe v ) -> Bool
hasNaN history =
    case history of
        [] ->
            False

        ( key, _ ) :: earlier ->
            not (same key key) || hasNaN earlier


{-| It only gives `Kernel.holdsFloats` the type of the keys.
-}
keysOf : List ( k, Maybe v ) -> List k
keysOf _ =
    []


remove : comparable -> Dict comparable v -> Dict comparable v
remove key ((Dict history) as dict) =
    if Kernel.holdsFloats key && hasNaN (( key, Nothing ) :: history) then
        Dict (( key, Nothing ) :: history)

    else
        removeOrdered key dict


{-| A key that is absent may be outside the refinement of the keys, so it must not enter the history.
-}
removeOrdered : comparable -> Dict comparable v -> Dict comparable v
removeOrdered key ((Dict history) as dict) =
    case get key dict of
        Just _ ->
            let
                own =
                    asHeld key history
            in
            Kernel.fact (same key own) (record own Nothing dict)

        Nothing ->
            dict


{-| Only for a key that is in the history.
-}
asHeld : k -> List ( k, Maybe v ) -> k
asHeld key history =
    case history of
        [] ->
            Kernel.fact False key

        ( other, _ ) :: earlier ->
            if same key other then
                other

            else
                asHeld key earlier


update : comparable -> (Maybe v -> Maybe v) -> Dict comparable v -> Dict comparable v
update key change dict =
    case change (get key dict) of
        Just value ->
            insert key value dict

        Nothing ->
            remove key dict


get : comparable -> Dict comparable v -> Maybe v
get key (Dict history) =
    if Kernel.holdsFloats key && hasNaN history then
        Tree.get key history

    else
        latest key history


latest : k -> List ( k, Maybe v ) -> Maybe v
latest key history =
    case history of
        [] ->
            Nothing

        ( other, change ) :: earlier ->
            if same key other then
                change

            else
                latest key earlier


{-| Keys are comparable even where a type does not say so.
-}
member : comparable -> Dict comparable v -> Bool
member key dict =
    get key dict /= Nothing


size : Dict k v -> Int
size (Dict history) =
    if Kernel.holdsFloats (keysOf history) && hasNaN history then
        List.length (Tree.entries history)

    else
        count history


count : List ( k, Maybe v ) -> Int
count history =
    case history of
        [] ->
            0

        ( key, change ) :: earlier ->
            case ( latest key earlier, change ) of
                ( Nothing, Just _ ) ->
                    count earlier + 1

                ( Just _, Nothing ) ->
                    max 0 (count earlier - 1)

                ( Just _, Just _ ) ->
                    max 1 (count earlier)

                ( Nothing, Nothing ) ->
                    count earlier


isEmpty : Dict k v -> Bool
isEmpty ((Dict history) as dict) =
    case history of
        ( _, Just _ ) :: _ ->
            False

        _ ->
            size dict == 0


toList : Dict k v -> List ( k, v )
toList (Dict history) =
    if Kernel.holdsFloats (keysOf history) && hasNaN history then
        Tree.entries history

    else
        entries history


entries : List ( k, Maybe v ) -> List ( k, v )
entries history =
    case history of
        [] ->
            []

        ( key, change ) :: earlier ->
            apply key change (entries earlier)


apply : k -> Maybe v -> List ( k, v ) -> List ( k, v )
apply key change sorted =
    let
        changed held rest =
            case change of
                Just value ->
                    ( held, value ) :: rest

                Nothing ->
                    rest
    in
    case sorted of
        [] ->
            changed key []

        (( other, _ ) as entry) :: rest ->
            if same key other then
                changed other rest

            else if before key other then
                changed key sorted

            else
                entry :: apply key change rest


fromList : List ( comparable, v ) -> Dict comparable v
fromList pairs =
    List.foldl (\( key, value ) dict -> insert key value dict) empty pairs


keys : Dict k v -> List k
keys dict =
    List.map (\( key, _ ) -> key) (toList dict)


values : Dict k v -> List v
values dict =
    List.map (\( _, value ) -> value) (toList dict)


map : (k -> a -> b) -> Dict k a -> Dict k b
map f ((Dict history) as dict) =
    if Kernel.holdsFloats (keysOf history) then
        Dict (Tree.map f history)

    else
        mapInOrder f dict


mapInOrder : (k -> a -> b) -> Dict k a -> Dict k b
mapInOrder f dict =
    Dict (List.map (\( key, value ) -> ( key, Just (f key value) )) (toList dict))


foldl : (k -> v -> b -> b) -> b -> Dict k v -> b
foldl step start dict =
    List.foldl (\( key, value ) state -> step key value state) start (toList dict)


foldr : (k -> v -> b -> b) -> b -> Dict k v -> b
foldr step start dict =
    List.foldr (\( key, value ) state -> step key value state) start (toList dict)


filter : (comparable -> v -> Bool) -> Dict comparable v -> Dict comparable v
filter keep dict =
    let
        kept =
            List.filterMap
                (\( key, value ) ->
                    if keep key value then
                        Just ( key, Just value )

                    else
                        Nothing
                )
                (toList dict)
    in
    if Kernel.holdsFloats (keysOf kept) then
        Dict (List.reverse kept)

    else
        Dict kept


partition : (comparable -> v -> Bool) -> Dict comparable v -> ( Dict comparable v, Dict comparable v )
partition test dict =
    ( filter test dict, filter (\key value -> not (test key value)) dict )


union : Dict comparable v -> Dict comparable v -> Dict comparable v
union preferred others =
    foldl insert others preferred


intersect : Dict comparable v -> Dict comparable v -> Dict comparable v
intersect preferred others =
    filter (\key _ -> member key others) preferred


diff : Dict comparable a -> Dict comparable b -> Dict comparable a
diff ((Dict history) as dict) unwanted =
    if Kernel.holdsFloats (keysOf history) then
        List.foldl remove dict (keys unwanted)

    else
        filter (\key _ -> not (member key unwanted)) dict


merge : (comparable -> a -> result -> result) -> (comparable -> a -> b -> result -> result) -> (comparable -> b -> result -> result) -> Dict comparable a -> Dict comparable b -> result -> result
merge onlyLeft both onlyRight left right start =
    let
        walk lefts rights state =
            case ( lefts, rights ) of
                ( [], [] ) ->
                    state

                ( ( key, a ) :: moreLefts, [] ) ->
                    walk moreLefts [] (onlyLeft key a state)

                ( [], ( key, b ) :: moreRights ) ->
                    walk [] moreRights (onlyRight key b state)

                ( ( key, a ) :: moreLefts, ( other, b ) :: moreRights ) ->
                    if same key other then
                        walk moreLefts moreRights (both key a b state)

                    else if before key other then
                        walk moreLefts rights (onlyLeft key a state)

                    else
                        walk lefts moreRights (onlyRight other b state)
    in
    walk (toList left) (toList right) start


{-| The one history that all equal dictionaries share.
-}
canonical : (v -> v) -> Dict k v -> Dict k v
canonical inner dict =
    mapInOrder (\_ value -> inner value) dict


show : (k -> String) -> (v -> String) -> Dict k v -> String
show showKey showValue dict =
    let
        add key value text =
            text
                ++ (if text == "" then
                        "("

                    else
                        ",("
                   )
                ++ showKey key
                ++ ","
                ++ showValue value
                ++ ")"
    in
    "Dict.fromList [" ++ foldl add "" dict ++ "]"
