module Containers exposing (Deck, Money, NonEmpty, Sorted, Matrix, Id, Ring, Email, Heap, cons, head, map, reverse, append, filter, toList, nth, split, debit, sum, percent, insert, merge, removeMin, fromList, matrix, transposeBad, getCell, nextId, ringPush, ringNew, email, shuffle, draw, deal, reversed, heapMerge)

{-| Invariants on what a type holds, kept by helpers with no refinement.
-}

import Array exposing (Array)

{-@ invariant NonEmpty : \(NonEmpty xs) -> xs /= [] @-}
{-@ invariant Money : \(Money c) -> c >= 0 @-}
{-@ invariant Sorted : \(Sorted xs) -> sorted xs @-}
{-@ invariant Matrix : \(Matrix m) -> m.rows >= 0 && m.cols >= 0 && Array.length m.cells == m.rows * m.cols @-}
{-@ invariant Id : \(Id n) -> n > 0 && modBy 2 n == 1 @-}
{-@ invariant Ring : \(Ring i items) -> 0 <= i && i < Array.length items @-}
{-@ invariant Email : \(Email s) -> String.contains "@" s @-}
{-@ invariant Deck : \(Deck cards) -> List.all (\c -> 1 <= c && c <= 52) cards @-}
{-@ invariant Heap : \(Heap t) -> isHeap t @-}

type NonEmpty a = NonEmpty (List a)
type Money = Money Int
type Sorted = Sorted (List Int)
type Matrix a = Matrix { rows : Int, cols : Int, cells : Array a }
type Id = Id Int
type Ring a = Ring Int (Array a)
type Email = Email String
type Deck = Deck (List Int)
type Tree = E | T Int Tree Tree
type Heap = Heap Tree

-- expect proved
cons : a -> NonEmpty a -> NonEmpty a
cons x (NonEmpty xs) = NonEmpty (x :: xs)

-- expect proved
head : NonEmpty a -> a
head (NonEmpty xs) =
    case List.head xs of
        Just x -> x
        Nothing -> Debug.todo "never"

-- expect proved
map : (a -> b) -> NonEmpty a -> NonEmpty b
map f (NonEmpty xs) = NonEmpty (List.map f xs)

-- expect proved
reverse : NonEmpty a -> NonEmpty a
reverse (NonEmpty xs) = NonEmpty (List.reverse xs)

-- expect proved
append : List a -> NonEmpty a -> NonEmpty a
append ys (NonEmpty xs) = NonEmpty (ys ++ xs)

-- expect refuted
filter : (a -> Bool) -> NonEmpty a -> NonEmpty a
filter f (NonEmpty xs) = NonEmpty (List.filter f xs)

-- expect proved
toList : NonEmpty a -> List a
toList (NonEmpty xs) = xs

-- expect proved
nth : Int -> NonEmpty a -> a
nth i (NonEmpty xs) = head (NonEmpty (List.drop (modBy (List.length xs) i) xs))

-- expect proved
split : Int -> Money -> List Money
split n (Money c) = List.repeat n (Money (min c 0x7FFFFFFF // n))

-- expect refuted: debit (Money 1) (Money 0)
debit : Money -> Money -> Money
debit (Money a) (Money b) = Money (b - a)

-- expect proved
sum : List Money -> Money
sum ms = Money (List.sum (List.map (\(Money c) -> c) ms))

-- expect proved
percent : Int -> Money -> Money
percent p (Money c) = Money (min c 0x7FFFFFFF * clamp 0 100 p // 100)

sorted : List Int -> Bool
sorted xs =
    case xs of
        a :: b :: rest -> a <= b && sorted (b :: rest)
        _ -> True

place : Int -> List Int -> List Int
place n xs =
    case xs of
        [] -> [ n ]
        x :: rest -> if n <= x then n :: xs else x :: place n rest

-- expect proved
insert : Int -> Sorted -> Sorted
insert n (Sorted xs) = Sorted (place n xs)

zipUp : List Int -> List Int -> List Int
zipUp xs ys =
    case ( xs, ys ) of
        ( [], _ ) -> ys
        ( _, [] ) -> xs
        ( x :: a, y :: b ) -> if x <= y then x :: zipUp a ys else y :: zipUp xs b

-- expect proved
merge : Sorted -> Sorted -> Sorted
merge (Sorted a) (Sorted b) = Sorted (zipUp a b)

-- expect proved
removeMin : Sorted -> Sorted
removeMin (Sorted xs) = Sorted (List.drop 1 xs)

-- expect proved
fromList : List Int -> Sorted
fromList xs = Sorted (List.sort xs)

-- expect proved
matrix : Int -> Int -> a -> Matrix a
matrix r c x = Matrix { rows = max 0 r, cols = max 0 c, cells = Array.repeat (max 0 r * max 0 c) x }

-- expect refuted
transposeBad : Matrix a -> Matrix a
transposeBad (Matrix m) = Matrix { m | rows = m.cols }

-- expect proved
getCell : Int -> Int -> Matrix a -> Maybe a
getCell r c (Matrix m) = Array.get (r * m.cols + c) m.cells

-- expect proved
nextId : Id -> Id
nextId (Id n) = Id (n + 2)

-- expect proved
ringPush : a -> Ring a -> Ring a
ringPush x (Ring i items) = Ring (modBy (Array.length items) (i + 1)) (Array.set i x items)

-- expect refuted: ringNew 0 0
ringNew : Int -> a -> Ring a
ringNew n x = Ring 0 (Array.repeat n x)

-- expect proved
email : String -> String -> Email
email user host = Email (user ++ "@" ++ host)

-- expect proved
shuffle : Int -> Deck -> Deck
shuffle n (Deck cards) = Deck (List.drop n cards ++ List.take n cards)

-- expect proved
draw : Deck -> Maybe ( Int, Deck )
draw (Deck cards) =
    case cards of
        c :: rest -> Just ( modBy c 13, Deck rest )
        [] -> Nothing

atLeast n t =
    case t of
        E -> True
        T m _ _ -> n <= m

isHeap t =
    case t of
        E -> True
        T n l r -> atLeast n l && atLeast n r && isHeap l && isHeap r

meld a b =
    case ( a, b ) of
        ( E, _ ) -> b
        ( _, E ) -> a
        ( T x l r, T y p q ) -> if x <= y then T x (meld r b) l else T y (meld q a) p

-- expect proved
heapMerge : Heap -> Heap -> Heap
heapMerge (Heap a) (Heap b) = Heap (meld a b)

-- expect refuted: deal 0 (Deck [])
deal : Int -> Deck -> Deck
deal card (Deck cards) = Deck (cards ++ [ min 52 card ])

-- expect refuted: reversed (Sorted [ 0, 1 ])
reversed : Sorted -> Sorted
reversed (Sorted xs) = Sorted (List.reverse xs)
