module List exposing (all, any, append, concat, concatMap, drop, filter, filterMap, foldl, foldr, head, indexedMap, intersperse, isEmpty, length, map, map2, map3, map4, map5, maximum, member, minimum, partition, product, range, repeat, reverse, singleton, sort, sortBy, sortWith, sum, tail, take, unzip)

import Maybe exposing (Maybe(..))


singleton : a -> List a
singleton x =
    [ x ]


repeat : Int -> a -> List a
repeat count x =
    if count <= 0 then
        []

    else
        x :: repeat (count - 1) x


range : Int -> Int -> List Int
range low high =
    if low > high then
        []

    else
        withLength (high - low + 1) (low :: range (low + 1) high)


withLength : Int -> List a -> List a
withLength size xs =
    Kernel.fact (length xs == size) xs


map : (a -> b) -> List a -> List b
map f xs =
    case xs of
        [] ->
            []

        x :: rest ->
            f x :: map f rest


indexedMap : (Int -> a -> b) -> List a -> List b
indexedMap f xs =
    mapFrom 0 f xs


mapFrom : Int -> (Int -> a -> b) -> List a -> List b
mapFrom index f xs =
    case xs of
        [] ->
            []

        x :: rest ->
            f index x :: mapFrom (index + 1) f rest


foldl : (a -> b -> b) -> b -> List a -> b
foldl step state xs =
    case xs of
        [] ->
            state

        x :: rest ->
            foldl step (step x state) rest


foldr : (a -> b -> b) -> b -> List a -> b
foldr step state xs =
    case xs of
        [] ->
            state

        x :: rest ->
            step x (foldr step state rest)


filter : (a -> Bool) -> List a -> List a
filter keep xs =
    case xs of
        [] ->
            []

        x :: rest ->
            if keep x then
                x :: filter keep rest

            else
                filter keep rest


filterMap : (a -> Maybe b) -> List a -> List b
filterMap f xs =
    case xs of
        [] ->
            []

        x :: rest ->
            case f x of
                Just y ->
                    y :: filterMap f rest

                Nothing ->
                    filterMap f rest


length : List a -> Int
length =
    Kernel.listLength


reverse : List a -> List a
reverse xs =
    reverseOnto [] xs


reverseOnto : List a -> List a -> List a
reverseOnto done xs =
    case xs of
        [] ->
            done

        x :: rest ->
            reverseOnto (x :: done) rest


member : a -> List a -> Bool
member wanted xs =
    case xs of
        [] ->
            False

        x :: rest ->
            x == wanted || member wanted rest


all : (a -> Bool) -> List a -> Bool
all test xs =
    case xs of
        [] ->
            True

        x :: rest ->
            test x && all test rest


any : (a -> Bool) -> List a -> Bool
any test xs =
    case xs of
        [] ->
            False

        x :: rest ->
            test x || any test rest


maximum : List comparable -> Maybe comparable
maximum xs =
    case xs of
        [] ->
            Nothing

        x :: rest ->
            Just (foldl max x rest)


minimum : List comparable -> Maybe comparable
minimum xs =
    case xs of
        [] ->
            Nothing

        x :: rest ->
            Just (foldl min x rest)


{-| Adding integers in any order gives the same, so their proofs get the plainer recursion.
-}
sum : List number -> number
sum xs =
    case xs of
        [] ->
            0

        x :: rest ->
            if Kernel.isExact x then
                unlessKnown (x + sum rest) xs

            else
                foldl (+) 0 xs


{-| Known numbers may be large enough for rounding to make the order matter.
-}
unlessKnown : number -> List number -> number
unlessKnown total xs =
    if Kernel.isKnownInt False total then
        foldl (+) 0 xs

    else
        total


product : List number -> number
product xs =
    foldl (*) 1 xs


append : List a -> List a -> List a
append xs ys =
    xs ++ ys


concat : List (List a) -> List a
concat lists =
    case lists of
        [] ->
            []

        xs :: rest ->
            xs ++ concat rest


concatMap : (a -> List b) -> List a -> List b
concatMap f xs =
    case xs of
        [] ->
            []

        x :: rest ->
            f x ++ concatMap f rest


intersperse : a -> List a -> List a
intersperse separator xs =
    case xs of
        x :: ((_ :: _) as rest) ->
            x :: separator :: intersperse separator rest

        _ ->
            xs


map2 : (a -> b -> result) -> List a -> List b -> List result
map2 f xs ys =
    case ( xs, ys ) of
        ( x :: moreXs, y :: moreYs ) ->
            f x y :: map2 f moreXs moreYs

        _ ->
            []


zip : List a -> List b -> List ( a, b )
zip xs ys =
    map2 (\x y -> ( x, y )) xs ys


map3 : (a -> b -> c -> result) -> List a -> List b -> List c -> List result
map3 f xs ys zs =
    map2 (\( x, y ) z -> f x y z) (zip xs ys) zs


map4 : (a -> b -> c -> d -> result) -> List a -> List b -> List c -> List d -> List result
map4 f ws xs ys zs =
    map3 (\( w, x ) y z -> f w x y z) (zip ws xs) ys zs


map5 : (a -> b -> c -> d -> e -> result) -> List a -> List b -> List c -> List d -> List e -> List result
map5 f vs ws xs ys zs =
    map4 (\( v, w ) x y z -> f v w x y z) (zip vs ws) xs ys zs


sort : List comparable -> List comparable
sort xs =
    if Kernel.holdsFloats xs then
        sortAsV8 (<) xs

    else
        sortUsing (<=) xs


sortBy : (a -> comparable) -> List a -> List a
sortBy key xs =
    if Kernel.holdsFloats (map key xs) then
        sortAsV8 (\x y -> key x < key y) xs

    else
        sortUsing (\x y -> key x <= key y) xs


sortWith : (a -> a -> Order) -> List a -> List a
sortWith order xs =
    sortAsV8 (\x y -> order x y == LT) xs


{-| With NaN, or a function that is no order, the result depends on which pairs are compared. V8 takes the run at the start
of a short list, and adds the other items by binary search.
-}
sortAsV8 : (a -> a -> Bool) -> List a -> List a
sortAsV8 isBefore xs =
    case xs of
        first :: second :: rest ->
            withLength (length xs) (extendRun isBefore (isBefore second first) second [ first ] rest)

        _ ->
            xs


extendRun : (a -> a -> Bool) -> Bool -> a -> List a -> List a -> List a
extendRun isBefore isFalling last earlier xs =
    let
        sorted () =
            if isFalling then
                last :: earlier

            else
                reverse (last :: earlier)
    in
    case xs of
        [] ->
            sorted ()

        x :: rest ->
            if isBefore x last == isFalling then
                extendRun isBefore isFalling x (last :: earlier) rest

            else
                foldl (insertByHalving isBefore) (sorted ()) xs


insertByHalving : (a -> a -> Bool) -> a -> List a -> List a
insertByHalving isBefore new xs =
    let
        half : Int
        half =
            Kernel.quotient (length xs) 2
    in
    case drop half xs of
        [] ->
            [ new ]

        middle :: later ->
            if isBefore new middle then
                insertByHalving isBefore new (take half xs) ++ middle :: later

            else
                take half xs ++ middle :: insertByHalving isBefore new later


{-| Stable.
-}
sortUsing : (a -> a -> Bool) -> List a -> List a
sortUsing inOrder xs =
    case xs of
        [] ->
            []

        x :: rest ->
            insert inOrder x (sortUsing inOrder rest)


insert : (a -> a -> Bool) -> a -> List a -> List a
insert inOrder new xs =
    case xs of
        [] ->
            [ new ]

        x :: rest ->
            if inOrder new x then
                new :: xs

            else
                x :: insert inOrder new rest


isEmpty : List a -> Bool
isEmpty xs =
    case xs of
        [] ->
            True

        _ :: _ ->
            False


head : List a -> Maybe a
head xs =
    case xs of
        [] ->
            Nothing

        x :: _ ->
            Just x


tail : List a -> Maybe (List a)
tail xs =
    case xs of
        [] ->
            Nothing

        _ :: rest ->
            Just rest


take : Int -> List a -> List a
take count xs =
    if count <= 0 then
        []

    else
        case xs of
            [] ->
                []

            x :: rest ->
                takenFrom count xs (x :: take (count - 1) rest)


takenFrom : Int -> List a -> List a -> List a
takenFrom count xs part =
    Kernel.fact (length part == min count (length xs)) part


drop : Int -> List a -> List a
drop count xs =
    if count <= 0 then
        xs

    else
        case xs of
            [] ->
                []

            _ :: rest ->
                leftOf count xs (drop (count - 1) rest)


leftOf : Int -> List a -> List a -> List a
leftOf count xs part =
    Kernel.fact (length part == max 0 (length xs - count)) part


partition : (a -> Bool) -> List a -> ( List a, List a )
partition test xs =
    case xs of
        [] ->
            ( [], [] )

        x :: rest ->
            let
                ( passed, failed ) =
                    partition test rest
            in
            if test x then
                ( x :: passed, failed )

            else
                ( passed, x :: failed )


unzip : List ( a, b ) -> ( List a, List b )
unzip pairs =
    case pairs of
        [] ->
            ( [], [] )

        ( x, y ) :: rest ->
            let
                ( xs, ys ) =
                    unzip rest
            in
            ( x :: xs, y :: ys )
