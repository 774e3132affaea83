module Local exposing (broken, countDown, generic, lastIndex, misused, outside, total, unused)

-- Refinements of `let` definitions, each beside a twin that breaks one.

{-@ type Nat = { v : Int | v >= 0 } @-}


{-@ total : Nat -> Nat @-}
total : Int -> Int
total n =
    let
        {-@ go : Nat -> Nat -> Nat @-}
        go i sum =
            if i == 0 then
                sum

            else
                go (i - 1) (sum + i)
    in
    go n 0


-- expect refuted: countDown (-1)
countDown : Int -> Int
countDown n =
    let
        {-@ go : Nat -> Int @-}
        go i =
            if i <= 0 then
                0

            else
                go (i - 1)
    in
    go n


-- expect refuted
broken : Int -> Int
broken n =
    let
        {-@ previous : Int -> Nat @-}
        previous : Int -> Int
        previous i =
            n - 1
    in
    previous n


lastIndex : List String -> Int
lastIndex names =
    let
        size =
            List.length names + 1

        {-@ wrap : Int -> { v : Int | 0 <= v && v < size } @-}
        wrap i =
            modBy size i
    in
    wrap -1


-- expect refuted: misused []
misused : List String -> Int
misused names =
    let
        {-@ at : { i : Int | i < List.length names } -> Int @-}
        at i =
            i
    in
    at 0


generic : List a -> a -> List a
generic items item =
    let
        {-@ grow : xs : List a -> { v : List a | List.length v > List.length xs } @-}
        grow xs =
            item :: xs
    in
    grow items


-- A comment in a `let` that defines no such name is about the top level.
-- expect refuted: outside 0
outside : Int -> Int
outside n =
    let
        {-@ outside : Int -> { v : Int | v > 0 } @-}
        m =
            n
    in
    m


-- expect refuted: unused 0
unused : Int -> Int
unused n =
    let
        {-@ divisor : { v : Int | v /= 0 } @-}
        divisor =
            n
    in
    1
