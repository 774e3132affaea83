module Properties exposing (..)

{-| Laws of the models. Those of lists are proved by induction on an argument.
-}

import Array
import Dict
import Set

encode : List Int -> List ( Int, Int )
encode xs =
    case xs of
        [] -> []
        x :: rest ->
            case encode rest of
                ( y, n ) :: more -> if x == y then ( y, n + 1 ) :: more else ( x, 1 ) :: ( y, n ) :: more
                [] -> [ ( x, 1 ) ]

decode : List ( Int, Int ) -> List Int
decode =
    List.concatMap (\( x, n ) -> List.repeat (min 3 n) x)

-- expect refuted
{-@ property roundTrip : \xs -> decode (encode xs) == xs @-}
-- expect proved
{-@ property takeDrop : \n xs -> List.take n xs ++ List.drop n xs == xs @-}
-- expect proved
{-@ property appendNil : \xs -> xs ++ [] == xs @-}
-- expect proved
{-@ property appendAssoc : \xs ys zs -> (xs ++ ys) ++ (0 :: zs) == xs ++ (ys ++ (0 :: zs)) @-}
-- expect proved
{-@ property mapIdentity : \xs -> List.map identity xs == xs @-}
-- expect proved
{-@ property mapFusion : \f g xs -> List.map f (List.map g xs) == List.map (f << g) xs @-}
-- expect proved
{-@ property sortKeepsLength : \xs -> List.length (List.sort xs) == List.length xs @-}
-- expect refuted
{-@ property sortIsIdentity : \xs -> List.sort xs == xs @-}
-- expect proved
{-@ property sumAppend : \xs ys -> List.sum (xs ++ ys) == List.sum xs + List.sum ys @-}
-- expect proved
{-@ property memberCons : \x xs -> List.member x (x :: xs) @-}
-- expect proved
{-@ property memberAppend : \x xs -> List.member x (xs ++ [ x ]) @-}
-- expect proved
{-@ property filterAll : \f xs -> List.all f (List.filter f xs) @-}
-- expect proved
{-@ property rangeLength : \n -> n < 0 || List.length (List.range 1 n) == n @-}
-- expect proved
{-@ property partitionLength : \f xs -> List.length (Tuple.first (List.partition f xs)) + List.length (Tuple.second (List.partition f xs)) == List.length xs @-}
-- expect proved
{-@ property divMod : \n -> abs n > 2 ^ 31 || n // 7 * 7 + remainderBy 7 n == n @-}
-- expect refuted
{-@ property divModOfAny : \n -> n // 7 * 7 + remainderBy 7 n == n @-}

-- expect refuted
{-@ property divModBy : \n -> n // 7 * 7 + modBy 7 n == n @-}
-- expect proved
{-@ property clampTwice : \n -> clamp 0 9 (clamp 0 9 n) == clamp 0 9 n @-}
-- expect proved
{-@ property maybeMap : \m -> Maybe.map identity m == m @-}
-- expect refuted
{-@ property textInt : \s -> Maybe.withDefault s (Maybe.map String.fromInt (String.toInt s)) == s @-}
-- expect refuted
{-@ property trimIsIdentity : \s -> String.trim s == s @-}
-- expect refuted
{-@ property wordsJoin : \s -> String.join " " (String.words s) == s @-}
-- expect refuted
{-@ property splitJoin : \xs -> List.isEmpty xs || String.split "," (String.join "," xs) == xs @-}
-- expect refuted
{-@ property stringReverse : \s -> String.reverse s == s @-}
-- expect refuted
{-@ property upperLower : \s -> String.toLower (String.toUpper s) == s @-}
-- expect proved
{-@ property prefixOfAppend : \a b -> String.startsWith a (a ++ b) @-}
-- expect refuted
{-@ property stringsCommute : \a b -> String.append a b == b ++ a @-}
-- expect refuted
{-@ property setKeepsLength : \xs -> Set.size (Set.fromList xs) == List.length xs @-}
-- expect refuted
{-@ property unionCommutes : \a b -> Dict.union a b == Dict.union b a @-}
-- expect refuted
{-@ property removeUndoesInsert : \k d -> Dict.remove k (Dict.insert k 0 d) == d @-}
-- expect proved
{-@ property insertNeverShrinks : \k v d -> Dict.size (Dict.insert k v d) >= Dict.size d @-}
-- expect proved
{-@ property insertNotEmpty : \k v d -> not (Dict.isEmpty (Dict.insert k v d)) @-}
-- expect unknown
{-@ property unionHasBoth : \x a b -> Set.member x (Set.union a b) == (Set.member x a || Set.member x b) @-}
-- expect proved
{-@ property arrayLength : \xs -> Array.length (Array.fromList xs) == List.length xs @-}
-- expect proved
{-@ property arraySetLength : \i x a -> Array.length (Array.set i x a) == Array.length a @-}
-- expect proved
{-@ property arrayMapLength : \f a -> Array.length (Array.map f a) == Array.length a @-}
-- expect proved
{-@ property arrayToList : \a -> List.length (Array.toList a) == Array.length a @-}
-- expect refuted
{-@ property sliceLength : \n a -> n < 0 || Array.length (Array.slice 0 n a) == n @-}
-- expect proved
{-@ property charCode : \c -> c >= '\u{D7FF}' || String.length (String.fromChar c) > 1 || Char.fromCode (Char.toCode c) == c @-}
-- expect refuted
{-@ property foldsAgree : \xs -> List.foldl (-) 0 xs == List.foldr (-) 0 xs @-}
-- expect proved
{-@ property foldrCons : \xs -> List.foldr (::) [] xs == xs @-}


type Tree
    = Leaf
    | Node Tree Int Tree


mirror : Tree -> Tree
mirror tree =
    case tree of
        Leaf -> Leaf
        Node left x right -> Node (mirror right) x (mirror left)


-- expect proved
{-@ property mirrorTwice : \tree -> mirror (mirror tree) == tree @-}
-- expect refuted
{-@ property mirrorOnce : \tree -> mirror tree == tree @-}
-- expect refuted
{-@ property allButTheLongest : \xs -> List.length xs /= 5 || List.map identity xs /= xs @-}


{-| It never answers for the empty list, so induction would have no first case to check.
-}
stuckAtNil : List a -> Bool
stuckAtNil xs =
    List.isEmpty xs && stuckAtNil xs


-- expect refuted: onlyNil [ 0 ]
{-@ property onlyNil : \xs -> stuckAtNil xs @-}
-- expect refuted
{-@ property takeIsNeverShort : \n xs -> n < 0 || List.length (List.take n xs) + List.length (List.drop (n + 1) xs) == List.length xs @-}
-- expect refuted
{-@ property rangeIsOneShorter : \n -> n < 0 || List.length (List.range 0 n) == n @-}
