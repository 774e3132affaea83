module Hidden exposing (Size, Sorted, Stack, empty, fromList, insert, prepend, shrink, size, slot, top)

{-@ invariant Sorted : \(Sorted xs) -> isSorted xs @-}
{-@ invariant Stack : \stack -> depth stack > 0 @-}


type Size
    = Size Int


type Sorted
    = Sorted (List Int)


type Stack a
    = Stack (List a)


size : Int -> Size
size n =
    Size (max 1 n)


-- expect unknown: hidden constructor `Size`
slot : Size -> Int -> Int
slot (Size n) =
    modBy n


isSorted : List Int -> Bool
isSorted xs =
    case xs of
        a :: ((b :: _) as rest) -> a <= b && isSorted rest
        _ -> True


-- expect proved
empty : Sorted
empty =
    Sorted []


-- expect proved
insert : Int -> Sorted -> Sorted
insert n (Sorted xs) =
    Sorted (place n xs)


{-@ place : n : Int -> xs : { v : List Int | isSorted v } -> { v : List Int | isSorted v } @-}
-- expect proved
place : Int -> List Int -> List Int
place n xs =
    case xs of
        [] -> [ n ]
        x :: rest -> if n <= x then n :: xs else x :: place n rest


-- expect proved
fromList : List Int -> Sorted
fromList =
    List.foldl insert empty


-- expect refuted
prepend : Int -> Sorted -> Sorted
prepend n (Sorted xs) =
    Sorted (n :: xs)


depth : Stack a -> Int
depth (Stack items) =
    List.length items


-- expect proved
top : Stack a -> a
top (Stack items) =
    case items of
        item :: _ -> item
        [] -> Debug.todo "never empty"


-- expect refuted: shrink (Stack [ 0 ])
shrink : Stack a -> Stack a
shrink (Stack items) =
    Stack (List.drop 1 items)
