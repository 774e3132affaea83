module Bitwise exposing (and, complement, or, shiftLeftBy, shiftRightBy, shiftRightZfBy, xor)


and : Int -> Int -> Int
and a b =
    Kernel.bitAnd (Kernel.signed32 a) (Kernel.signed32 b)


or : Int -> Int -> Int
or a b =
    Kernel.bitOr (Kernel.signed32 a) (Kernel.signed32 b)


xor : Int -> Int -> Int
xor a b =
    Kernel.bitXor (Kernel.signed32 a) (Kernel.signed32 b)


complement : Int -> Int
complement n =
    -1 - Kernel.signed32 n


shiftLeftBy : Int -> Int -> Int
shiftLeftBy count n =
    Kernel.signed32 (Kernel.shiftLeft (Kernel.signed32 n) (modBy 32 count))


shiftRightBy : Int -> Int -> Int
shiftRightBy count n =
    Kernel.shiftRight (Kernel.signed32 n) (modBy 32 count)


shiftRightZfBy : Int -> Int -> Int
shiftRightZfBy count n =
    Kernel.shiftRight (modBy 4294967296 n) (modBy 32 count)
