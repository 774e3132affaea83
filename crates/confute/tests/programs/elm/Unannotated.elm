module Unannotated exposing (..)

{-| Everyday functions, with no refinement.
-}

import Array exposing (Array)
import Bitwise
import Dict exposing (Dict)
import Set exposing (Set)


type alias Board =
    { width : Int, cells : Array Bool }


type Direction
    = North
    | East
    | South
    | West


type Expr
    = Number Int
    | Add Expr Expr
    | Negate Expr
    | Modulo Expr Expr


type Tree a
    = Leaf
    | Node (Tree a) a (Tree a)


-- expect refuted: column { cells = Array.empty, width = 0 } 0
column : Board -> Int -> Int
column board index =
    modBy board.width index


-- expect proved
safeColumn : { a | width : Int } -> Int -> Int
safeColumn { width } index =
    modBy (max 1 width) index


-- expect proved
turn : Int -> Direction
turn quarters =
    case modBy 4 quarters of
        0 -> North
        1 -> East
        2 -> South
        3 -> West
        _ -> Debug.todo "there are four"


-- expect refuted: turnBack (-1)
turnBack : Int -> Direction
turnBack quarters =
    case remainderBy 4 quarters of
        0 -> North
        1 -> West
        2 -> South
        3 -> East
        _ -> Debug.todo "there are four"


-- expect refuted: evaluate (Modulo (Number 0) (Number 0))
evaluate : Expr -> Int
evaluate expr =
    case expr of
        Number n -> n
        Add a b -> evaluate a + evaluate b
        Negate a -> -(evaluate a)
        Modulo a b -> modBy (evaluate b) (evaluate a)


-- expect proved
evaluateSafely : Expr -> Result String Int
evaluateSafely expr =
    case expr of
        Number n -> Ok n
        Add a b -> Result.map2 (+) (evaluateSafely a) (evaluateSafely b)
        Negate a -> Result.map negate (evaluateSafely a)
        Modulo a b ->
            evaluateSafely b
                |> Result.andThen
                    (\d -> if d == 0 then Err "zero" else Result.map (modBy d) (evaluateSafely a))


size : Tree a -> Int
size tree =
    case tree of
        Leaf -> 0
        Node l _ r -> size l + 1 + size r


-- expect refuted: perNode Leaf 0
perNode : Tree a -> Int -> Int
perNode tree n =
    remainderBy (size tree) n


-- expect proved
perEdge : Tree a -> Int -> Int
perEdge tree n =
    remainderBy (size tree + 1) n


-- expect proved
isPrime : Int -> Bool
isPrime n =
    let
        go d =
            d * d > n || (modBy d n /= 0 && go (d + 1))
    in
    n >= 2 && go 2


-- expect proved
digitsIn : Int -> Int -> List Int
digitsIn base n =
    if base < 2 || n <= 0 then [] else modBy base n :: digitsIn base (n // base)


-- expect refuted
lcm : Int -> Int -> Int
lcm a b =
    let
        gcd x y = if modBy y x == 0 then y else gcd y (modBy y x)
    in
    a * b // gcd a b


-- expect proved
checksum : String -> Int
checksum text =
    String.foldl (\c acc -> modBy 65521 (acc * 31 + Char.toCode c)) 1 text


-- expect refuted
perWord : String -> Int
perWord text =
    modBy (List.length (List.filter ((==) "the") (String.words text))) 100


-- expect proved
perLine : String -> Int
perLine text =
    modBy (List.length (String.split "\n" text)) 100


-- expect proved
firstField : String -> String
firstField line =
    case String.split "," line of
        field :: _ -> field
        [] -> Debug.todo "split gives at least one"


-- expect refuted
secondField : String -> String
secondField line =
    case String.split "," line of
        _ :: field :: _ -> field
        _ -> Debug.todo "no comma"


-- expect refuted: command "quit"
command : String -> Int
command text =
    case text of
        "start" -> 1
        "quit" -> Debug.todo "quit"
        _ -> 0


-- expect refuted
shout : String -> Int
shout text =
    if String.startsWith "!" text && String.length text > 3 then Debug.todo "loud" else 0


-- expect refuted
upper : String -> Int
upper text =
    if String.toUpper text == "OK" && text /= "OK" then Debug.todo "case" else 0


-- expect proved
largest : Int -> List Int -> Int
largest x xs =
    case List.maximum (x :: xs) of
        Just m -> m
        Nothing -> Debug.todo "not empty"


-- expect refuted: spread [ 0 ]
spread : List Int -> Int
spread xs =
    case ( List.maximum xs, List.minimum xs ) of
        ( Just hi, Just lo ) -> modBy (hi - lo) 100
        _ -> 0


-- expect proved
lastOf : a -> List a -> a
lastOf x xs =
    case List.reverse (x :: xs) of
        y :: _ -> y
        [] -> Debug.todo "not empty"


-- expect proved
rotate : Int -> List a -> List a
rotate n xs =
    case xs of
        [] -> []
        _ ->
            let
                k = modBy (List.length xs) n
            in
            List.drop k xs ++ List.take k xs


-- expect proved
pickAt : Int -> a -> List a -> a
pickAt n x xs =
    case List.head (List.drop (modBy (1 + List.length xs) n) (x :: xs)) of
        Just y -> y
        Nothing -> Debug.todo "in range"


-- expect refuted
perEven : List Int -> Int
perEven xs =
    if List.isEmpty xs then 0 else modBy (List.length (List.filter (\x -> modBy 2 x == 0) xs)) 10


-- expect proved
perPositive : List Int -> Int -> List Int
perPositive xs n =
    xs |> List.filter (\x -> x > 0) |> List.map (\x -> modBy x n)


-- expect refuted
perNatural : List Int -> Int -> List Int
perNatural xs n =
    xs |> List.filter (\x -> x >= 0) |> List.map (\x -> modBy x n)


-- expect proved
allDivide : List Int -> Int -> Bool
allDivide xs n =
    not (List.member 0 xs) && List.all (\x -> modBy x n == 0) xs


-- expect proved
lookupKnown : String -> Dict String Int -> Int
lookupKnown key table =
    if Dict.member key table then
        case Dict.get key table of
            Just v -> v
            Nothing -> Debug.todo "it is a member"
    else
        0


-- expect refuted
perDistinct : List Int -> Int
perDistinct xs =
    if List.length xs < 2 then 0 else modBy (Set.size (Set.fromList xs) - 1) 10


-- expect proved
perTag : String -> Set String -> Int
perTag tag tags =
    modBy (Set.size (Set.insert tag tags)) 10


-- expect refuted
mask : Int -> Int
mask n =
    if n > 0 then modBy (Bitwise.and 7 n) 10 else 0


-- expect proved
perPower : Int -> Int
perPower n =
    if n >= 0 && n < 20 then modBy (2 ^ n) 1000 else 0


-- expect proved
perAnyPower : Int -> Int
perAnyPower n =
    modBy (2 ^ abs n) 1000


-- expect refuted
sameAction : Maybe (Int -> Int) -> Bool
sameAction action =
    action == Just (\n -> n + 1)


-- expect proved
noAction : Maybe (Int -> Int) -> Bool
noAction action =
    action == Nothing


-- expect refuted
hasAction : List (Int -> Int) -> Bool
hasAction actions =
    List.member negate actions


-- expect refuted: year 1900
year : Int -> Int
year y =
    if y > 1850 && modBy 100 y == 0 && modBy 400 y /= 0 then Debug.todo "century" else 0


-- expect proved
perDigit : Int -> Int
perDigit n =
    modBy (String.length (String.fromInt n)) 7


-- expect proved
ordered : Int -> Int -> Int
ordered a b =
    case compare a b of
        LT -> modBy (b - a) 7
        EQ -> 0
        GT -> modBy (a - b) 7
