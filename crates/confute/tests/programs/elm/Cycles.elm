module Cycles exposing (endless, handlers, ones, second, start, third, wrong, wrongHandlers)

{-| A value may mention itself through a function.
-}

{-@ type Positive = { v : Int | v > 0 } @-}


type Stream
    = Stream Int (() -> Stream)


-- expect proved
ones : Stream
ones =
    Stream 1 (\_ -> ones)


next : Stream -> Stream
next (Stream _ rest) =
    rest ()


first : Stream -> Int
first (Stream n _) =
    n


-- expect proved
second : Int -> Int
second n =
    modBy (first (next ones)) n


-- expect refuted: third 0
third : Int -> Int
third n =
    modBy (first (next (next ones)) - 1) n


{-@ start : Positive @-}
-- expect proved
start : Int
start =
    step 1


step : Int -> Int
step n =
    if n > 0 then n else start


{-@ wrong : Positive @-}
-- expect refuted: wrong
wrong : Int
wrong =
    stumble 1


stumble : Int -> Int
stumble n =
    if n > 0 then -n else wrong


-- expect not-refuted
endless : Int
endless =
    again 0


again : Int -> Int
again n =
    modBy (abs endless + 1) n


{-@ handlers : { even : Int -> Positive, odd : Int -> Positive } @-}
-- expect not-refuted
handlers : { even : Int -> Int, odd : Int -> Int }
handlers =
    { even = \n -> if n <= 0 then 1 else handlers.odd (n - 1), odd = \n -> handlers.even (n - 1) }


{-@ wrongHandlers : { even : Int -> Positive, odd : Int -> Positive } @-}
-- expect refuted
wrongHandlers : { even : Int -> Int, odd : Int -> Int }
wrongHandlers =
    { even = \n -> if n <= 0 then 1 else wrongHandlers.odd (n - 1), odd = \n -> wrongHandlers.even (n - 1) - 1 }
