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


{-| A `Float` is at most `2 ^ hugeness x` in size, and at least `2 ^ -(tininess x)`. That is all that proofs know of it.
At 1024 either says nothing, and the number may be NaN.
-}
hugeness : Float -> Int
hugeness =
    Kernel.hugeness


tininess : Float -> Int
tininess =
    Kernel.tininess


addFloats : Float -> Float -> Float
addFloats a b =
    likeASum a b (Kernel.floatAdd a b)


subtractFloats : Float -> Float -> Float
subtractFloats a b =
    likeASum a b (Kernel.floatSubtract a b)


likeASum : Float -> Float -> Float -> Float
likeASum a b x =
    Kernel.fact (hugeness x <= hugeness a + 1 || hugeness x <= hugeness b + 1) x


multiplyFloats : Float -> Float -> Float
multiplyFloats a b =
    likeAProduct a b (Kernel.floatMultiply a b)


likeAProduct : Float -> Float -> Float -> Float
likeAProduct a b x =
    Kernel.fact (hugeness x <= hugeness a + hugeness b && tininess x <= tininess a + tininess b) x


negateFloat : Float -> Float
negateFloat a =
    likeANegation a (Kernel.floatNegate a)


likeANegation : Float -> Float -> Float
likeANegation a x =
    Kernel.fact (hugeness x == hugeness a && tininess x == tininess a) x


fdiv : Float -> Float -> Float
fdiv a b =
    likeAQuotient a b (Kernel.floatDivide a b)


likeAQuotient : Float -> Float -> Float -> Float
likeAQuotient a b x =
    Kernel.fact (hugeness x <= hugeness a + tininess b) x


idiv : Int -> Int -> Int
idiv n divisor =
    if divisor == 0 then
        0

    else
        Kernel.signed32 (Kernel.quotient n divisor)


pow : number -> number -> number
pow =
    Kernel.power


powerOfInt : Int -> Int -> Int
powerOfInt base exponent =
    if exponent >= 0 then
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
    likeAnInt n (Kernel.toFloat n)


{-| An `Int` that is not a constant is taken to fit in 64 bits.
-}
likeAnInt : Int -> Float -> Float
likeAnInt n x =
    Kernel.fact ((Kernel.isHuge False n || hugeness x <= 64) && (n == 0 || tininess x == 0)) x


finite : Float -> Float
finite x =
    if hugeness x >= 1024 && (isNaN x || isInfinite x) then
        Kernel.fail "rounding NaN or an infinity gives no integer"

    else
        x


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
truncate =
    Kernel.truncate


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


{-| A `Char` is a JavaScript string, so it is ordered by its UTF-16 units.
-}
rankOfChar : Int -> Int
rankOfChar code =
    if code < 0x00010000 then
        code * 2048

    else
        (0xD800 + Kernel.quotient (code - 0x00010000) 1024) * 2048 + 1 + Kernel.remainder code 1024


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
            if x == y then
                lessLists moreXs moreYs

            else
                x < y


lessPairs : ( comparable1, comparable2 ) -> ( comparable1, comparable2 ) -> Bool
lessPairs ( a, b ) ( x, y ) =
    if a == x then
        b < y

    else
        a < x


lessTriples : ( comparable1, comparable2, comparable3 ) -> ( comparable1, comparable2, comparable3 ) -> Bool
lessTriples ( a, b, c ) ( x, y, z ) =
    if a == x then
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
    if a == b then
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
    Kernel.log x / Kernel.log base


e : Float
e =
    2.718281828459045


pi : Float
pi =
    3.141592653589793


cos : Float -> Float
cos =
    Kernel.cos


sin : Float -> Float
sin =
    Kernel.sin


tan : Float -> Float
tan =
    Kernel.tan


acos : Float -> Float
acos =
    Kernel.acos


asin : Float -> Float
asin =
    Kernel.asin


atan : Float -> Float
atan =
    Kernel.atan


atan2 : Float -> Float -> Float
atan2 =
    Kernel.atan2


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
isNaN =
    Kernel.isNaN


isInfinite : Float -> Bool
isInfinite =
    Kernel.isInfinite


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
