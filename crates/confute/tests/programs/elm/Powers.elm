module Powers exposing (anyNumber, atInt, inLet, inLetAtInt, isPower, isPowerPlusOne, scale, throughHelper)

-- A `number` that is raised to a power is a `Float`, unless something makes it an `Int`.

{-@ property isFraction : 2 ^ -1 > 0 && 2 ^ -1 < 1 @-}

-- expect refuted
{-@ property isWhole : 2 ^ -1 >= 1 @-}


inverse : number -> number
inverse x =
    x ^ -1


throughHelper : Int -> Bool
throughHelper n =
    inverse 4 < 1 && n > 0


-- expect refuted
atInt : Int -> Bool
atInt n =
    inverse 4 < n


-- A caller may choose `Int`.
-- expect refuted
anyNumber : number -> number
anyNumber x =
    inverse x


inLet : Int -> Int
inLet n =
    let
        milli =
            10 ^ -3
    in
    n


-- expect refuted
inLetAtInt : Int -> Int
inLetAtInt n =
    let
        milli =
            10 ^ -3
    in
    n * milli


micro =
    10 ^ -6


prefixes =
    [ ( "milli", 10 ^ -3 ), ( "kilo", 10 ^ 3 ) ]


scale : Float -> List Float
scale x =
    List.map (\( _, factor ) -> factor * x) prefixes


-- expect refuted
steps =
    [ 2 ^ -1 ]


-- expect not-proved
firstStep : Maybe Int
firstStep =
    List.head steps


-- A fraction that is only compared does no harm.
isPower : Int -> Int -> Bool
isPower n k =
    n == 2 ^ k


-- expect refuted
isPowerPlusOne : Int -> Int -> Bool
isPowerPlusOne n k =
    n == 2 ^ k + 1
