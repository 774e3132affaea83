module Basics exposing ((&&), (*), (+), (++), (-), (/), (//), (/=), (<), (<<), (<=), (<|), (==), (>), (>=), (>>), (^), (|>), (||), Bool(..), Float, Int, Never, Order(..), abs, acos, always, asin, atan, atan2, ceiling, clamp, compare, cos, degrees, e, floor, fromPolar, identity, isInfinite, isNaN, logBase, max, min, modBy, negate, never, not, pi, radians, remainderBy, round, sin, sqrt, tan, toFloat, toPolar, truncate, turns, xor)

{-| The models of `elm/core` are ordinary Elm, with `Kernel` for the primitives.

`Kernel.fact` tells proofs something that always holds. So does a test of such a fact whose other branch is never run.

-}


infix right 0 (<|) = applyLeft
infix left  0 (|>) = applyRight
infix right 2 (||) = or
infix right 3 (&&) = and
infix non   4 (==) = eq
infix non   4 (/=) = neq
infix non   4 (<) = lt
infix non   4 (>) = gt
infix non   4 (<=) = le
infix non   4 (>=) = ge
infix right 5 (++) = append
infix right 5 (::) = cons
infix left  6 (+) = add
infix left  6 (-) = sub
infix left  7 (*) = mul
infix left  7 (/) = fdiv
infix left  7 (//) = idiv
infix right 8 (^) = pow
infix left  9 (<<) = composeLeft
infix right 9 (>>) = composeRight



{- @ type Int32 = { v : Int | -2147483648 <= v && v <= 2147483647 } @ -}


type Int
    = Int


type Float
    = Float


type Bool
    = True
    | False


type Order
    = LT
    | EQ
    | GT


type Never
    = JustOneMore Never


add : number -> number -> number
add =
    Kernel.add


sub : number -> number -> number
sub =
    Kernel.subtract


mul : number -> number -> number
mul =
    Kernel.multiply


negate : number -> number
negate =
    Kernel.negate


{-| The sign of a difference tells the order of its operands.
-}
subtractFloats : Float -> Float -> Float
subtractFloats a b =
    let
        x : Float
        x =
            Kernel.floatSubtract a b
    in
    Kernel.fact ((x < 0.0) == (a < b) && (0.0 < x) == (b < a) && (x /= 0.0 || a == b)) x


{-| `x == 0` compiles to `!x`.
-}
isZeroOrNaN : Float -> Bool
isZeroOrNaN x =
    x == 0.0 || x /= x


{-| Zero, or between 2^-53 and 2^53 in size.
-}
isOrdinary : Float -> Bool
isOrdinary x =
    (-9007199254740992.0 <= x && x <= 9007199254740992.0)
        && (x == 0.0 || x <= -1.1102230246251565e-16 || 1.1102230246251565e-16 <= x)


{-| Gives `x`, and tells proofs that it is from `low` to `high` if the condition holds.
-}
boundedIf : Bool -> Float -> Float -> Float -> Float
boundedIf condition low high x =
    Kernel.fact (not condition || ((low < x || low == x) && (x < high || x == high))) x


fdiv : Float -> Float -> Float
fdiv =
    Kernel.floatDivide


idiv : Int -> Int -> Int
idiv n divisor =
    if divisor == 0 then
        0

    else
        Kernel.quotient32 (Kernel.signed32 (Kernel.quotient n divisor)) n divisor


pow : number -> number -> number
pow =
    Kernel.power


powerOfFloat : Float -> Float -> Float
powerOfFloat base exponent =
    if exponent == 2.0 then
        base * base

    else
        Kernel.floatPower base exponent


powerOfInt : Int -> Int -> Int
powerOfInt base exponent =
    if exponent >= 0 then
        if Kernel.isKnownInt False base && Kernel.isKnownInt False exponent then
            Kernel.intPower base exponent

        else
            naturalPower base exponent

    else if base == 1 || base == -1 then
        naturalPower base (Kernel.remainder -exponent 2)

    else
        Kernel.fail "a negative power of an `Int` is not an integer"


naturalPower : Int -> Int -> Int
naturalPower base exponent =
    if exponent <= 0 then
        1

    else
        base * naturalPower base (exponent - 1)


modBy : Int -> Int -> Int
modBy modulus n =
    if modulus == 0 then
        Kernel.fail "`modBy 0` crashes"

    else
        let
            rest : Int
            rest =
                Kernel.remainder n modulus
        in
        if (modulus > 0 && rest < 0) || (modulus < 0 && rest > 0) then
            rest + modulus

        else
            rest


remainderBy : Int -> Int -> Int
remainderBy divisor n =
    if divisor == 0 then
        Kernel.fail "`remainderBy 0` gives NaN, which is not an integer"

    else
        Kernel.remainder n divisor


abs : number -> number
abs n =
    if n < 0 then
        -n

    else
        n


clamp : number -> number -> number -> number
clamp low high n =
    if n < low then
        low

    else if n > high then
        high

    else
        n


toFloat : Int -> Float
toFloat n =
    let
        x : Float
        x =
            Kernel.toFloat n
    in
    Kernel.fact ((n < 0) == (x < 0.0) && (0 < n) == (0.0 < x)) x


{-| An `Int` is a double too, so these operations can give it a negative zero. Lowering calls one of the functions below
where the operation stands right under `toFloat`. They multiply by `toFloat` of the zero and not by `0.0`, so that a zero
that is not known keeps either sign in proofs: an operand may have been a negative zero.
-}
withSignOfZero : Float -> Int -> Float
withSignOfZero sign n =
    if n == 0 then
        sign * toFloat n

    else
        toFloat n


signOf : Int -> Float
signOf n =
    if n < 0 then
        -1.0

    else
        1.0


negateToFloat : Int -> Int -> Float
negateToFloat _ result =
    withSignOfZero -1.0 result


mulToFloat : Int -> Int -> Int -> Float
mulToFloat a b result =
    if result == 0 then
        signOf a * signOf b * toFloat result

    else
        toFloat result


remainderToFloat : Int -> Int -> Int -> Float
remainderToFloat _ n result =
    mulToFloat n 1 result


roundToFloat : Float -> Int -> Float
roundToFloat x result =
    withSignOfZero x result


isFinite : Float -> Bool
isFinite x =
    (-1 / 0) < x && x < (1 / 0)


finite : Float -> Float
finite x =
    if isFinite x then
        x

    else
        Kernel.fail "rounding NaN or an infinity gives no integer"


round : Float -> Int
round x =
    Kernel.round (finite x)


floor : Float -> Int
floor x =
    Kernel.floor (finite x)


ceiling : Float -> Int
ceiling x =
    Kernel.ceiling (finite x)


truncate : Float -> Int
truncate x =
    if -2147483648.0 < x && x < 2147483648.0 then
        Kernel.towardZero x

    else
        Kernel.signed32 (Kernel.truncate x)


eq : a -> a -> Bool
eq =
    Kernel.equal


neq : a -> a -> Bool
neq =
    Kernel.notEqual


lt : comparable -> comparable -> Bool
lt =
    Kernel.less


gt : comparable -> comparable -> Bool
gt =
    Kernel.greater


le : comparable -> comparable -> Bool
le =
    Kernel.lessOrEqual


ge : comparable -> comparable -> Bool
ge =
    Kernel.greaterOrEqual


{-| A `Char` is a JavaScript string, so it is ordered by its UTF-16 units. This has three of them, the first highest, and
then a bit that tells whether there is a second. The fact gives long codes a path of their own: few of them are real, so the
solver should not pick one where a code point will do.
-}
rankOfChar : Int -> Int
rankOfChar code =
    if code < 0x00010000 then
        code * 0x0000000200000000

    else if code <= 0x0010FFFF then
        ((0xD7C0 + Kernel.quotient code 1024) * 0x00010000 + 0xDC00 + Kernel.remainder code 1024) * 0x00020000 + 1

    else
        Kernel.fact (Kernel.isChar code) ((code - 0x0001000000000000) * 2 + 1)


{-| It is enough to compare with a character below the surrogates.
-}
roughRankOfChar : Int -> Int
roughRankOfChar code =
    if code <= 0x0010FFFF then
        code * 2

    else
        (Kernel.shiftRight code 32 - 0x00010000) * 2 + 1


{-| Equality for ordering. Unlike `==`, it looks into a value that it is given twice, and may find NaN there.
-}
same : a -> a -> Bool
same =
    Kernel.sameKey


lessStrings : String -> String -> Bool
lessStrings a b =
    a /= b && Kernel.stringLess a b


lessLists : List comparable -> List comparable -> Bool
lessLists xs ys =
    case ( xs, ys ) of
        ( _, [] ) ->
            False

        ( [], _ ) ->
            True

        ( x :: moreXs, y :: moreYs ) ->
            if same x y then
                lessLists moreXs moreYs

            else
                x < y


lessPairs : ( comparable1, comparable2 ) -> ( comparable1, comparable2 ) -> Bool
lessPairs ( a, b ) ( x, y ) =
    if same a x then
        b < y

    else
        a < x


lessTriples : ( comparable1, comparable2, comparable3 ) -> ( comparable1, comparable2, comparable3 ) -> Bool
lessTriples ( a, b, c ) ( x, y, z ) =
    if same a x then
        ( b, c ) < ( y, z )

    else
        a < x


min : comparable -> comparable -> comparable
min a b =
    if a < b then
        a

    else
        b


max : comparable -> comparable -> comparable
max a b =
    if a > b then
        a

    else
        b


compare : comparable -> comparable -> Order
compare a b =
    if same a b then
        EQ

    else if a < b then
        LT

    else
        GT


not : Bool -> Bool
not =
    Kernel.not


and : Bool -> Bool -> Bool
and a b =
    a && b


or : Bool -> Bool -> Bool
or a b =
    a || b


xor : Bool -> Bool -> Bool
xor a b =
    a /= b


append : appendable -> appendable -> appendable
append =
    Kernel.append


appendLists : List a -> List a -> List a
appendLists xs ys =
    case xs of
        [] ->
            ys

        x :: rest ->
            x :: appendLists rest ys


cons : a -> List a -> List a
cons =
    Kernel.cons


sqrt : Float -> Float
sqrt =
    Kernel.sqrt


logBase : Float -> Float -> Float
logBase base x =
    log x / log base


log : Float -> Float
log x =
    boundedIf (0.0 < x && x < (1 / 0)) -746 710 (boundedIf (1.0 <= x) 0 (1 / 0) (Kernel.log x))


e : Float
e =
    2.718281828459045


pi : Float
pi =
    3.141592653589793


cos : Float -> Float
cos x =
    boundedIf (isFinite x) -1 1 (Kernel.cos x)


sin : Float -> Float
sin x =
    boundedIf (isFinite x) -1 1 (Kernel.sin x)


tan : Float -> Float
tan =
    Kernel.tan


acos : Float -> Float
acos x =
    boundedIf (x <= 1.0 && -x <= 1.0) 0 pi (Kernel.acos x)


asin : Float -> Float
asin x =
    boundedIf (x <= 1.0 && -x <= 1.0) -2 2 (Kernel.asin x)


atan : Float -> Float
atan x =
    boundedIf (x == x) -2 2 (Kernel.atan x)


atan2 : Float -> Float -> Float
atan2 y x =
    boundedIf (x == x && y == y) -pi pi (Kernel.atan2 y x)


degrees : Float -> Float
degrees angle =
    angle * pi / 180


radians : Float -> Float
radians angle =
    angle


turns : Float -> Float
turns angle =
    2 * pi * angle


toPolar : ( Float, Float ) -> ( Float, Float )
toPolar ( x, y ) =
    ( sqrt (x * x + y * y), atan2 y x )


fromPolar : ( Float, Float ) -> ( Float, Float )
fromPolar ( radius, angle ) =
    ( radius * cos angle, radius * sin angle )


isNaN : Float -> Bool
isNaN x =
    x /= x


isInfinite : Float -> Bool
isInfinite x =
    x == (1 / 0) || x == (-1 / 0)


identity : a -> a
identity value =
    value


always : a -> b -> a
always value _ =
    value


applyLeft : (a -> b) -> a -> b
applyLeft f value =
    f value


applyRight : a -> (a -> b) -> b
applyRight value f =
    f value


composeLeft : (b -> c) -> (a -> b) -> a -> c
composeLeft second first value =
    second (first value)


composeRight : (a -> b) -> (b -> c) -> a -> c
composeRight first second value =
    second (first value)


never : Never -> a
never (JustOneMore inner) =
    never inner
