module Parts exposing (..)

{-| Refinements in the less obvious parts of a type.
-}

import Dict exposing (Dict)
import Set exposing (Set)


{-@ type Pos = { v : Int | v > 0 } @-}
{-@ type RefinedX r = { r | x : Pos } @-}


type alias WithX r =
    { r | x : Int }


{-@ good : WithX { y : Pos } @-}
-- expect proved
good : WithX { y : Int }
good =
    { x = -1, y = 1 }


{-@ bad : WithX { y : Pos } @-}
-- expect refuted
bad : WithX { y : Int }
bad =
    { x = 1, y = -1 }


{-@ badBase : RefinedX { y : Pos } @-}
-- expect refuted
badBase : WithX { y : Int }
badBase =
    { x = 1, y = -1 }


{-@ byBoth : RefinedX { y : Pos } -> Int @-}
-- expect proved
byBoth : WithX { y : Int } -> Int
byBoth r =
    modBy r.x 1 + modBy r.y 1


{-@ byExtension : WithX { y : Pos } -> Int @-}
-- expect refuted: byExtension { x = 0, y = 1 }
byExtension : WithX { y : Int } -> Int
byExtension r =
    modBy r.x 1


{-@ without : Int -> Set Pos -> Set Pos @-}
-- expect proved
without : Int -> Set Int -> Set Int
without =
    Set.remove


{-@ with : Int -> Set Pos -> Set Pos @-}
-- expect refuted: with 0 Set.empty
with : Int -> Set Int -> Set Int
with =
    Set.insert


{-@ bump : Int -> Dict Pos Int -> Dict Pos Int @-}
-- expect not-refuted
bump : Int -> Dict Int Int -> Dict Int Int
bump key =
    Dict.update key (Maybe.map ((+) 1))


{-@ byKeys : Dict Pos Int -> List Int @-}
-- expect proved
byKeys : Dict Int Int -> List Int
byKeys dict =
    List.map (\key -> modBy key 7) (Dict.keys dict)


type Nest a
    = Nil
    | Cons a (Nest ( a, a ))


{-@ nested : Nest Pos @-}
-- expect not-refuted
nested : Nest Int
nested =
    Cons 1 Nil


{-@ badNested : Nest Pos @-}
-- expect refuted
badNested : Nest Int
badNested =
    Cons 1 (Cons ( 1, 0 ) Nil)


grow : Int -> a -> a -> Nest a
grow depth usual last =
    if depth == 0 then
        Cons last Nil

    else
        Cons usual (grow (depth - 1) ( usual, usual ) ( usual, last ))


{-@ badDeepDown : Nest Pos @-}
-- expect not-proved
badDeepDown : Nest Int
badDeepDown =
    grow 8 1 0
