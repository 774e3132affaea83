module Loops exposing (divideAll, divideByCopies)

{-| A function that calls itself last is compiled to a loop, whose closures share its variables.
-}


thunks : Int -> List (() -> Int) -> List (() -> Int)
thunks n made =
    if n <= 0 then made else thunks (n - 1) ((\() -> n) :: made)


piped : Int -> List (() -> Int) -> List (() -> Int)
piped n made =
    if n <= 0 then made else piped (n - 1) <| (\() -> n) :: made


copies : Int -> List (() -> Int) -> List (() -> Int)
copies n made =
    if n <= 0 then made else copies (n - 1) (always n :: made)


handed : Int -> List (() -> Int) -> List (() -> Int)
handed n made =
    if n <= 0 then made else handed (n - 1) (List.map ((|>) ()) [ \() () -> n ] ++ made)


force : List (() -> Int) -> List Int
force =
    List.map (\thunk -> thunk ())


-- expect refuted: divideAll 0
divideAll : Int -> List Int
divideAll x =
    List.map (\n -> modBy n x) (force (thunks 2 []))


-- expect proved
divideByCopies : Int -> List Int
divideByCopies x =
    List.map (\n -> modBy n x) (force (copies 2 []))


local : Int -> List Int
local start =
    let
        go items made =
            case items of
                [] ->
                    force made

                item :: rest ->
                    go rest ((\() -> start + item) :: made)
    in
    go [ 1, 2 ] []


-- expect proved
{-@ property allSeeTheLast : force (thunks 2 []) == [ 0, 0 ] @-}

-- expect refuted
{-@ property eachSeesItsOwn : force (thunks 2 []) == [ 1, 2 ] @-}

-- expect proved
{-@ property aPipeIsNoTailCall : force (piped 2 []) == [ 1, 2 ] @-}

-- expect proved
{-@ property patternsAreSharedToo : \n -> local n == [ n + 2, n + 2 ] @-}

-- expect unknown: a tail call passes on a closure
{-@ property otherCodeMayCallIt : force (handed 2 []) == [ 1, 2 ] @-}
