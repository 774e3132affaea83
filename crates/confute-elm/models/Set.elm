module Set exposing (Set, diff, empty, filter, foldl, foldr, fromList, insert, intersect, isEmpty, map, member, partition, remove, singleton, size, toList, union)

import Dict exposing (Dict)
import List


type Set a
    = Set (Dict a ())


empty : Set a
empty =
    Set Dict.empty


singleton : comparable -> Set comparable
singleton item =
    Set (Dict.singleton item ())


insert : comparable -> Set comparable -> Set comparable
insert item (Set items) =
    Set (Dict.insert item () items)


remove : comparable -> Set comparable -> Set comparable
remove item (Set items) =
    Set (Dict.remove item items)


isEmpty : Set a -> Bool
isEmpty (Set items) =
    Dict.isEmpty items


member : comparable -> Set comparable -> Bool
member item (Set items) =
    Dict.member item items


size : Set a -> Int
size (Set items) =
    Dict.size items


union : Set comparable -> Set comparable -> Set comparable
union (Set first) (Set second) =
    Set (Dict.union first second)


intersect : Set comparable -> Set comparable -> Set comparable
intersect (Set first) (Set second) =
    Set (Dict.intersect first second)


diff : Set comparable -> Set comparable -> Set comparable
diff (Set first) (Set second) =
    Set (Dict.diff first second)


toList : Set a -> List a
toList (Set items) =
    Dict.keys items


fromList : List comparable -> Set comparable
fromList items =
    List.foldl insert empty items


map : (comparable -> comparable2) -> Set comparable -> Set comparable2
map f set =
    List.foldr insert empty (List.map f (toList set))


foldl : (a -> b -> b) -> b -> Set a -> b
foldl step state set =
    List.foldl step state (toList set)


foldr : (a -> b -> b) -> b -> Set a -> b
foldr step state set =
    List.foldr step state (toList set)


filter : (comparable -> Bool) -> Set comparable -> Set comparable
filter keep (Set items) =
    Set (Dict.filter (\item _ -> keep item) items)


partition : (comparable -> Bool) -> Set comparable -> ( Set comparable, Set comparable )
partition test set =
    ( filter test set, filter (\item -> not (test item)) set )


show : (a -> String) -> Set a -> String
show showItem set =
    "Set.fromList [" ++ List.foldr (++) "]" (List.intersperse "," (List.map showItem (toList set)))
