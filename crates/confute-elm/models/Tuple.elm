module Tuple exposing (first, mapBoth, mapFirst, mapSecond, pair, second)


pair : a -> b -> ( a, b )
pair left right =
    ( left, right )


first : ( a, b ) -> a
first ( left, _ ) =
    left


second : ( a, b ) -> b
second ( _, right ) =
    right


mapFirst : (a -> x) -> ( a, b ) -> ( x, b )
mapFirst f ( left, right ) =
    ( f left, right )


mapSecond : (b -> y) -> ( a, b ) -> ( a, y )
mapSecond f ( left, right ) =
    ( left, f right )


mapBoth : (a -> x) -> (b -> y) -> ( a, b ) -> ( x, y )
mapBoth f g ( left, right ) =
    ( f left, g right )
