module Specified exposing (..)

{-| Everyday functions, each with a refinement.
-}

import Array exposing (Array)
import Dict exposing (Dict)

{-@ type Nat = { v : Int | v >= 0 } @-}
{-@ type Pos = { v : Int | v > 0 } @-}
{-@ type Range lo hi = { v : Int | lo <= v && v <= hi } @-}
{-@ type NonEmpty a = { v : List a | List.length v > 0 } @-}

type Tree
    = Leaf
    | Node Tree Int Tree

{-@ pageCount : total : { v : Int32 | v >= 0 } -> Pos -> { v : Nat | v <= total } @-}
-- expect proved
pageCount : Int -> Int -> Int
pageCount total per =
    (total + per - 1) // per

{-@ wrap : n : Pos -> Int -> Range 0 (n - 1) @-}
-- expect proved
wrap : Int -> Int -> Int
wrap n i =
    modBy n i

{-@ clock : Nat -> ( Range 0 23, Range 0 59 ) @-}
-- expect proved
clock : Int -> ( Int, Int )
clock minutes =
    ( modBy 24 (minutes // 60), modBy 60 minutes )

{-@ midpoint : lo : Int32 -> hi : { v : Int32 | v >= lo } -> Range lo hi @-}
-- expect proved
midpoint : Int -> Int -> Int
midpoint lo hi =
    (lo + hi) // 2

{-@ replicate : n : Nat -> a -> { v : List a | List.length v == n } @-}
-- expect proved
replicate : Int -> a -> List a
replicate n x =
    List.repeat n x

{-@ upTo : n : Nat -> { v : List (Range 1 n) | List.length v == n } @-}
-- expect proved
upTo : Int -> List Int
upTo n =
    List.range 1 n

{-@ indices : xs : List a -> List (Range 0 (List.length xs - 1)) @-}
-- expect proved
indices : List a -> List Int
indices xs =
    List.indexedMap (\i _ -> i) xs

{-@ indexOf : a -> xs : List a -> Maybe { v : Nat | v < List.length xs } @-}
-- expect proved
indexOf : a -> List a -> Maybe Int
indexOf x xs =
    case xs of
        [] -> Nothing
        y :: rest -> if x == y then Just 0 else Maybe.map ((+) 1) (indexOf x rest)

{-@ count : (a -> Bool) -> xs : List a -> Range 0 (List.length xs) @-}
-- expect proved
count : (a -> Bool) -> List a -> Int
count test xs =
    List.foldl (\x n -> if test x then n + 1 else n) 0 xs

{-@ zip : xs : List a -> { ys : List b | List.length ys == List.length xs } -> { v : List ( a, b ) | List.length v == List.length xs } @-}
-- expect proved
zip : List a -> List b -> List ( a, b )
zip =
    List.map2 Tuple.pair

{-@ mean : { v : NonEmpty Nat | List.sum v < 2 ^ 31 } -> Nat @-}
-- expect proved
mean : List Int -> Int
mean xs =
    List.sum xs // List.length xs

{-@ last : NonEmpty a -> a @-}
-- expect proved
last : List a -> a
last xs =
    case xs of
        [ x ] -> x
        _ :: rest -> last rest
        [] -> Debug.todo "empty"

{-@ highest : NonEmpty (Range 0 100) -> Range 0 100 @-}
-- expect proved
highest : List Int -> Int
highest xs =
    List.maximum xs |> Maybe.withDefault -1

{-@ product : List Pos -> Pos @-}
-- expect proved
product : List Int -> Int
product =
    List.product

{-@ fib : Nat -> Nat @-}
-- expect proved
fib : Int -> Int
fib n =
    let
        go i a b = if i == 0 then a else go (i - 1) b (a + b)
    in
    go n 0 1

{-@ gcd : Pos -> Nat -> Pos @-}
-- expect proved
gcd : Int -> Int -> Int
gcd a b =
    if b == 0 then a else gcd b (modBy b a)

{-@ height : Tree -> Nat @-}
-- expect proved
height : Tree -> Int
height t =
    case t of
        Leaf -> 0
        Node l _ r -> 1 + max (height l) (height r)

nodes : Tree -> Int
nodes t =
    case t of
        Leaf -> 0
        Node l _ r -> 1 + nodes l + nodes r

{-@ mirror : t : Tree -> { v : Tree | nodes v == nodes t } @-}
-- expect proved
mirror : Tree -> Tree
mirror t =
    case t of
        Leaf -> Leaf
        Node l x r -> Node (mirror r) x (mirror l)

{-@ flatten : t : Tree -> { v : List Int | List.length v == nodes t } @-}
-- expect proved
flatten : Tree -> List Int
flatten t =
    case t of
        Leaf -> []
        Node l x r -> flatten l ++ x :: flatten r

{-@ at : items : Array a -> { i : Nat | i < Array.length items } -> a @-}
-- expect proved
at : Array a -> Int -> a
at items i =
    case Array.get i items of
        Just x -> x
        Nothing -> Debug.todo "in range"

-- expect proved
search : Int -> Array Int -> Maybe Int
search key items =
    let
        go lo hi =
            if lo >= hi then Nothing
            else
                let
                    mid = (lo + hi) // 2
                in
                if at items mid == key then Just mid
                else if at items mid < key then go (mid + 1) hi
                else go lo mid
    in
    go 0 (Array.length items)

{-@ pad : n : Nat -> s : String -> { v : String | String.length v >= n } @-}
-- expect proved
pad : Int -> String -> String
pad n s =
    String.padLeft n '0' s

{-@ greet : String -> { v : String | not (String.isEmpty v) } @-}
-- expect proved
greet : String -> String
greet name =
    "Hello " ++ name

{-@ shorten : n : Nat -> String -> { v : String | String.length v <= n } @-}
-- expect refuted
shorten : Int -> String -> String
shorten n s =
    if String.length s > n then String.left n s ++ "..." else s

{-@ parsePort : String -> Result String (Range 1 65535) @-}
-- expect proved
parsePort : String -> Result String Int
parsePort s =
    String.toInt s
        |> Result.fromMaybe "no number"
        |> Result.andThen (\n -> if n >= 1 && n <= 65535 then Ok n else Err "range")

{-@ parseAge : String -> Maybe Nat @-}
-- expect refuted
parseAge : String -> Maybe Int
parseAge =
    String.toInt

{-@ withdraw : Nat -> { balance : Nat, name : String } -> { balance : Nat, name : String } @-}
-- expect refuted
withdraw : Int -> { balance : Int, name : String } -> { balance : Int, name : String }
withdraw n account =
    if account.balance > 0 then { account | balance = account.balance - n } else account

{-@ tally : String -> Dict String Pos -> Dict String Pos @-}
-- expect proved
tally : String -> Dict String Int -> Dict String Int
tally word =
    Dict.update word (\n -> Just (Maybe.withDefault 0 n + 1))

{-@ untally : String -> Dict String Pos -> Dict String Pos @-}
-- expect refuted
untally : String -> Dict String Int -> Dict String Int
untally word =
    Dict.update word (Maybe.map (\n -> n - 1))

{-@ stockOf : String -> Dict String Nat -> Nat @-}
-- expect proved
stockOf : String -> Dict String Int -> Int
stockOf k d =
    Dict.get k d |> Maybe.withDefault 0

{-@ stockTotal : Dict String Nat -> Nat @-}
-- expect proved
stockTotal : Dict String Int -> Int
stockTotal d =
    List.sum (Dict.values d)

{-@ twice : (Nat -> Nat) -> Nat -> Nat @-}
-- expect proved
twice : (Int -> Int) -> Int -> Int
twice f =
    f >> f

-- expect refuted
stepsDown : Int -> Int
stepsDown n =
    twice (\x -> x - 1) (abs n)

{-@ digit : Range 0 9 -> { c : Char | Char.isDigit c } @-}
-- expect proved
digit : Int -> Char
digit n =
    Char.fromCode (48 + n)

{-@ splitAt : n : Nat -> xs : List a -> { v : ( List a, List a ) | List.length (Tuple.first v) + List.length (Tuple.second v) == List.length xs } @-}
-- expect proved
splitAt : Int -> List a -> ( List a, List a )
splitAt n xs =
    ( List.take n xs, List.drop n xs )

{-@ firstFew : n : Nat -> List a -> { v : List a | List.length v <= n } @-}
-- expect proved
firstFew : Int -> List a -> List a
firstFew =
    List.take

{-@ sumTo : n : Nat -> { v : Int | 2 * v == n * (n + 1) } @-}
-- expect proved
sumTo : Int -> Int
sumTo n =
    if n == 0 then 0 else n + sumTo (n - 1)

{-@ distance : Int -> Int -> { v : Int | ? } @-}
-- expect proved
distance : Int -> Int -> Int
distance a b =
    abs (a - b)

-- expect proved
useDistance : Int -> Int
useDistance a =
    wrap (distance a 3 + 1) a
