module Dict exposing (Dict, diff, empty, filter, foldl, foldr, fromList, get, insert, intersect, isEmpty, keys, map, member, merge, partition, remove, singleton, size, toList, union, update, values)

{-| A dictionary is a history of changes, newest first, in which `Nothing` removes a key. Every history is a valid
dictionary, and what `get` gives after a change follows with no induction.
-}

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
insert key value dict =
    record key (Just value) dict


{-| A key that is absent may be outside the refinement of the keys, so it must not enter the history.
-}
remove : comparable -> Dict comparable v -> Dict comparable v
remove key ((Dict history) as dict) =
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
same : k -> k -> Bool
same =
    Kernel.sameKey


before : k -> k -> Bool
before =
    Kernel.less


member : comparable -> Dict comparable v -> Bool
member key dict =
    get key dict /= Nothing


size : Dict k v -> Int
size (Dict history) =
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
        changed rest =
            case change of
                Just value ->
                    ( key, value ) :: rest

                Nothing ->
                    rest
    in
    case sorted of
        [] ->
            changed []

        (( other, _ ) as entry) :: rest ->
            if same key other then
                changed rest

            else if before key other then
                changed sorted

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
map f dict =
    Dict (List.map (\( key, value ) -> ( key, Just (f key value) )) (toList dict))


foldl : (k -> v -> b -> b) -> b -> Dict k v -> b
foldl step start dict =
    List.foldl (\( key, value ) state -> step key value state) start (toList dict)


foldr : (k -> v -> b -> b) -> b -> Dict k v -> b
foldr step start dict =
    List.foldr (\( key, value ) state -> step key value state) start (toList dict)


filter : (comparable -> v -> Bool) -> Dict comparable v -> Dict comparable v
filter keep dict =
    Dict
        (List.filterMap
            (\( key, value ) ->
                if keep key value then
                    Just ( key, Just value )

                else
                    Nothing
            )
            (toList dict)
        )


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
diff dict unwanted =
    filter (\key _ -> not (member key unwanted)) dict


merge : (comparable -> a -> result -> result) -> (comparable -> a -> b -> result -> result) -> (comparable -> b -> result -> result) -> Dict comparable a -> Dict comparable b -> result -> result
merge onlyLeft both onlyRight left right start =
    let
        step key _ state =
            case ( get key left, get key right ) of
                ( Just a, Just b ) ->
                    both key a b state

                ( Just a, Nothing ) ->
                    onlyLeft key a state

                ( Nothing, Just b ) ->
                    onlyRight key b state

                ( Nothing, Nothing ) ->
                    state
    in
    foldl step start (union (map (\_ _ -> ()) left) (map (\_ _ -> ()) right))


{-| The one history that all equal dictionaries share.
-}
canonical : (v -> v) -> Dict k v -> Dict k v
canonical inner dict =
    map (\_ value -> inner value) dict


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
