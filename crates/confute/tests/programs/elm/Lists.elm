module Lists exposing (..)

{-@ type Nat = { v : Int | v >= 0 } @-}
{-@ type NonEmpty a = { v : List a | not (List.isEmpty v) } @-}


{-@ first : NonEmpty a -> a @-}
-- expect proved
first : List a -> a
first xs =
    case xs of
        x :: _ -> x
        [] -> Debug.todo "empty"


-- expect proved
greeting : List String -> String
greeting names =
    first (names ++ [ "world" ])


-- expect refuted: shout []
shout : List String -> String
shout names =
    first (List.map String.toUpper names)


-- expect proved
smallest : Int -> List Int -> Int
smallest x xs =
    first (List.sort (x :: xs))


{-@ total : List Nat -> Nat @-}
-- expect proved
total : List Int -> Int
total xs =
    List.foldl (+) 0 xs


{-@ sum : List Nat -> Nat @-}
-- expect proved
sum : List Int -> Int
sum =
    List.sum


{-@ positives : List Int -> List Nat @-}
-- expect proved
positives : List Int -> List Int
positives xs =
    List.filter (\x -> x > 0) xs


{-@ sizes : List Int -> List Nat @-}
-- expect proved
sizes : List Int -> List Int
sizes xs =
    List.map abs xs


{-@ lower : List Nat -> List Nat @-}
-- expect refuted: lower [ 0 ]
lower : List Int -> List Int
lower xs =
    List.map (\x -> x - 1) xs


-- expect proved
residues : Int -> List Int -> List Int
residues n xs =
    if n > 0 then List.map (modBy n) xs else []


-- expect proved
divisors : Int -> List Int
divisors n =
    List.filter (\d -> modBy d n == 0) (List.range 1 n)


-- expect refuted: divisorsFromZero 0
divisorsFromZero : Int -> List Int
divisorsFromZero n =
    List.filter (\d -> modBy d n == 0) (List.range 0 n)


-- expect proved
stripes : List a -> List Int
stripes xs =
    List.indexedMap (\i _ -> modBy (i + 1) 100) xs


-- expect refuted
viaCallback : (Int -> Int) -> Int
viaCallback f =
    modBy (f 1 - f 2 - 1) 7


-- expect proved
callbacksAreDeterministic : (Int -> Int) -> Int
callbacksAreDeterministic f =
    if f 1 == 0 then 0 else modBy (f 1) 7


-- expect proved
{-@ property mapKeepsLength : \f xs -> List.length (List.map f xs) == List.length xs @-}

-- expect proved
{-@ property appendAddsLengths : \xs ys -> List.length (xs ++ ys) == List.length xs + List.length ys @-}

-- expect proved
{-@ property reverseKeepsLength : \xs -> List.length (List.reverse xs) == List.length xs @-}

-- expect proved
{-@ property filterShortens : \f xs -> List.length (List.filter f xs) <= List.length xs @-}

-- expect not-refuted
{-@ property reverseTwice : \xs -> List.reverse (List.reverse xs) == xs @-}

-- expect refuted
{-@ property reverseOnce : \xs -> List.reverse xs == xs @-}

-- expect refuted
{-@ property takeIsExact : \n xs -> n < 0 || List.length (List.take n xs) == n @-}
