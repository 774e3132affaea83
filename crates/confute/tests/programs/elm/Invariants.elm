module Invariants exposing (Interval, Queue, Ratio, Name, Zipper, Bag, Bst, Time, interval, shift, widen, overlap, hull, push, pop, emptyQueue, badPop, ratio, times, invert, plus, name, initial, shortName, zipper, forward, position, bagAdd, bagRemove, bagDrop, bstInsert, bstEmpty, tick, addMinutes, parseAll, mapInterval)

{-| Opaque types, each with an invariant.
-}

import Dict exposing (Dict)

{-@ invariant Interval : \(Interval lo hi) -> lo <= hi @-}
{-@ invariant Queue : \(Queue q) -> q.size == List.length q.front + List.length q.back @-}
{-@ invariant Ratio : \(Ratio _ d) -> d > 0 @-}
{-@ invariant Name : \(Name s) -> not (String.isEmpty s) @-}
{-@ invariant Zipper : \(Zipper i before _) -> i == List.length before @-}
{-@ invariant Bag : \(Bag d) -> List.all (\n -> n > 0) (Dict.values d) @-}
{-@ invariant Bst : \(Bst n t) -> n == count t @-}
{-@ invariant Time : \(Time { hour, minute }) -> 0 <= hour && hour < 24 && 0 <= minute && minute < 60 @-}

type Interval = Interval Int Int
type Queue a = Queue { front : List a, back : List a, size : Int }
type Ratio = Ratio Int Int
type Name = Name String
type Zipper a = Zipper Int (List a) (List a)
type Bag = Bag (Dict String Int)
type Tree = Leaf | Node Tree Int Tree
type Bst = Bst Int Tree
type Time = Time { hour : Int, minute : Int }

-- expect proved
interval : Int -> Int -> Interval
interval a b = Interval (min a b) (max a b)

-- expect proved
shift : Int -> Interval -> Interval
shift n (Interval a b) = Interval (a + n) (b + n)

-- expect refuted: widen (-1) (Interval 0 0)
widen : Int -> Interval -> Interval
widen n (Interval a b) = Interval (a - n) (b + n)

-- expect refuted
overlap : Interval -> Interval -> Interval
overlap (Interval a b) (Interval c d) = Interval (max a c) (min b d)

-- expect proved
hull : Interval -> List Interval -> Interval
hull = List.foldl (\(Interval a b) (Interval c d) -> Interval (min a c) (max b d))

-- expect refuted
mapInterval : (Int -> Int) -> Interval -> Interval
mapInterval f (Interval a b) = Interval (f a) (f b)

-- expect proved
emptyQueue : Queue a
emptyQueue = Queue { front = [], back = [], size = 0 }

-- expect proved
push : a -> Queue a -> Queue a
push x (Queue q) = Queue { q | back = x :: q.back, size = q.size + 1 }

-- expect proved
pop : Queue a -> Maybe ( a, Queue a )
pop (Queue q) =
    case q.front of
        x :: rest -> Just ( x, Queue { q | front = rest, size = q.size - 1 } )
        [] ->
            case List.reverse q.back of
                x :: rest -> Just ( x, Queue { front = rest, back = [], size = q.size - 1 } )
                [] -> Nothing

-- expect refuted
badPop : Queue a -> Queue a
badPop (Queue q) = Queue { q | front = List.drop 1 q.front, size = max 0 (q.size - 1) }

-- expect proved
ratio : Int -> Int -> Maybe Ratio
ratio n d = if d == 0 then Nothing else if d < 0 then Just (Ratio -n -d) else Just (Ratio n d)

-- expect proved
times : Ratio -> Ratio -> Ratio
times (Ratio a b) (Ratio c d) = Ratio (a * c) (b * d)

-- expect proved
plus : Ratio -> Ratio -> Ratio
plus (Ratio a b) (Ratio c d) = Ratio (a * d + c * b) (b * d)

-- expect refuted: invert (Ratio 0 1)
invert : Ratio -> Ratio
invert (Ratio a b) = Ratio b a

-- expect proved
name : String -> Maybe Name
name s =
    let
        t = String.trim s
    in
    if t == "" then Nothing else Just (Name t)

-- expect proved
parseAll : List String -> List Name
parseAll = List.filterMap name

-- expect proved
initial : Name -> Char
initial (Name s) =
    case String.uncons s of
        Just ( c, _ ) -> c
        Nothing -> Debug.todo "never empty"

-- expect refuted
shortName : Name -> Name
shortName (Name s) = Name (String.dropRight 1 s)

-- expect proved
zipper : List a -> Zipper a
zipper = Zipper 0 []

-- expect proved
forward : Zipper a -> Zipper a
forward ((Zipper i before after) as z) =
    case after of
        x :: rest -> Zipper (i + 1) (x :: before) rest
        [] -> z

-- expect proved
position : Zipper a -> Int
position (Zipper i _ _) = modBy (i + 1) 10

-- expect proved
bagAdd : String -> Bag -> Bag
bagAdd k (Bag d) = Bag (Dict.insert k (1 + Maybe.withDefault 0 (Dict.get k d)) d)

-- expect refuted
bagRemove : String -> Bag -> Bag
bagRemove k (Bag d) = Bag (Dict.update k (Maybe.map (\n -> n - 1)) d)

-- expect proved
bagDrop : String -> Bag -> Bag
bagDrop k (Bag d) = Bag (Dict.remove k d)

count : Tree -> Int
count t =
    case t of
        Leaf -> 0
        Node l _ r -> count l + 1 + count r

add : Int -> Tree -> Tree
add x t =
    case t of
        Leaf -> Node Leaf x Leaf
        Node l y r -> if x < y then Node (add x l) y r else Node l y (add x r)

-- expect proved
bstEmpty : Bst
bstEmpty = Bst 0 Leaf

-- expect proved
bstInsert : Int -> Bst -> Bst
bstInsert x (Bst n t) = Bst (n + 1) (add x t)

-- expect refuted
tick : Time -> Time
tick (Time t) = if t.minute == 59 then Time { hour = t.hour + 1, minute = 0 } else Time { t | minute = t.minute + 1 }

-- expect proved
addMinutes : Int -> Time -> Time
addMinutes n (Time t) =
    let
        total = modBy 1440 (t.hour * 60 + t.minute + n)
    in
    Time { hour = total // 60, minute = modBy 60 total }
