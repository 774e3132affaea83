module Runtime exposing (..)

{-| What the compiled JavaScript does, where that is easy to miss.
-}


-- expect refuted
functionFirst : Int -> Bool
functionFirst n =
    { id = 1, action = \x -> x + n } == { id = 2, action = negate }


-- expect proved
countFirst : Int -> Bool
countFirst n =
    { run = \x -> x + n, count = 1 } == { run = negate, count = 2 }


type alias Button =
    { id : Int, action : Int -> Int }


-- expect refuted
builtFunctionFirst : Int -> Bool
builtFunctionFirst n =
    Button 1 ((+) n) == Button 2 negate


-- expect refuted
{-@ property charsOrderByCode : \a b -> (a < b) == (Char.toCode a < Char.toCode b) @-}

-- expect proved
{-@ property plainCharsOrderByCode : \a -> (a < 'a') == (Char.toCode a < 97) @-}

-- expect proved
{-@ property charsOrderAsStrings : ('\u{FFFD}' < '😀') == ("\u{FFFD}" < "😀") @-}

-- expect refuted
{-@ property sharpS : String.fromChar (Char.toUpper 'ß') == "S" @-}

-- expect proved
{-@ property accent : Char.toUpper 'é' == 'É' @-}


-- expect refuted: unitsAreChars "a\u{DE00}"
{-@ property unitsAreChars : \s -> String.length s == List.length (String.toList s) @-}


-- expect refuted: parsed "1e999"
parsed : String -> Int
parsed text =
    round (Maybe.withDefault 0 (String.toFloat text))


-- expect refuted: between 0.5
between : number -> Int
between x =
    if x > 0 && x < 1 then
        Debug.todo "a fraction"

    else
        0


-- expect proved
betweenIntegers : Int -> Int
betweenIntegers =
    between


-- expect proved
divisorOf : number -> Int -> Int
divisorOf x n =
    modBy (if x > 0 then 2 else 3) n


-- expect proved
fromNothing : {} -> { } -> {}
fromNothing {} { } =
    {}


-- expect refuted: apart (\x -> if x 1 == 1 then 1 else 0)
apart : ((Int -> Int) -> Int) -> Int
apart f =
    modBy (f (\x -> x) - f (\_ -> 0) - 1) 1
