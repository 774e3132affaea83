module String exposing (String, all, any, append, concat, cons, contains, dropLeft, dropRight, endsWith, filter, foldl, foldr, fromChar, fromFloat, fromInt, fromList, indexes, indices, isEmpty, join, left, length, lines, map, pad, padLeft, padRight, repeat, replace, reverse, right, slice, split, startsWith, toFloat, toInt, toList, toLower, toUpper, trim, trimLeft, trimRight, uncons, words)

import Char exposing (Char)
import List
import Maybe exposing (Maybe(..))


type String
    = String


length : String -> Int
length =
    Kernel.stringLength


isEmpty : String -> Bool
isEmpty text =
    text == ""


append : String -> String -> String
append first second =
    first ++ second


concat : List String -> String
concat parts =
    case parts of
        [] ->
            ""

        part :: rest ->
            part ++ concat rest


join : String -> List String -> String
join separator parts =
    case parts of
        [] ->
            ""

        [ only ] ->
            only

        part :: rest ->
            part ++ separator ++ join separator rest


{-| Elm halves the count with a shift, which keeps 32 bits of it.
-}
repeat : Int -> String -> String
repeat count text =
    if Kernel.isKnownInt False count && count > 0x7FFFFFFF then
        copies (max (Kernel.remainder count 2) (Kernel.signed32 count)) text

    else
        copies count text


copies : Int -> String -> String
copies count text =
    if count <= 0 then
        ""

    else
        text ++ copies (count - 1) text


{-| Gives `candidate`, and tells proofs that it is as long as `original`.
-}
asLongAs : String -> String -> String
asLongAs original candidate =
    if length candidate == length original then
        candidate

    else
        original


reverse : String -> String
reverse text =
    if Kernel.isKnownString False text then
        Kernel.reverse text

    else
        asLongAs text (fromList (List.reverse (forwards text)))


replace : String -> String -> String -> String
replace old new text =
    join new (split old text)


split : String -> String -> List String
split separator text =
    if separator == "" then
        units text

    else
        splitAt separator text


units : String -> List String
units text =
    if text == "" then
        []

    else
        left 1 text :: units (dropLeft 1 text)


splitAt : String -> String -> List String
splitAt separator text =
    if contains separator text then
        let
            index =
                indexOf separator text
        in
        left index text :: splitAt separator (dropLeft (index + length separator) text)

    else
        [ text ]


{-| Of a part that the text contains.
-}
indexOf : String -> String -> Int
indexOf part text =
    clamp 0 (length text - length part) (Kernel.indexOf text part)


words : String -> List String
words text =
    let
        trimmed =
            trim text

        size =
            clamp 0 (length trimmed) (Kernel.firstWordLength trimmed)
    in
    if size == length trimmed then
        [ trimmed ]

    else
        left size trimmed :: words (dropLeft size trimmed)


lines : String -> List String
lines text =
    splitAt "\n" (replace "\u{000D}" "\n" (replace "\u{000D}\n" "\n" text))


slice : Int -> Int -> String -> String
slice start end text =
    let
        place index =
            if index < 0 then
                max 0 (length text + index)

            else
                min index (length text)
    in
    if place start < place end then
        Kernel.substring text (place start) (place end - place start)

    else
        ""


left : Int -> String -> String
left count text =
    if count < 1 then
        ""

    else if count >= length text then
        text

    else
        Kernel.substring text 0 count


right : Int -> String -> String
right count text =
    dropLeft (length text - count) text


dropLeft : Int -> String -> String
dropLeft count text =
    if count < 1 then
        text

    else if count >= length text then
        ""

    else
        Kernel.substring text count (length text - count)


dropRight : Int -> String -> String
dropRight count text =
    left (length text - count) text


contains : String -> String -> Bool
contains part text =
    Kernel.contains text part


startsWith : String -> String -> Bool
startsWith prefix text =
    left (length prefix) text == prefix


endsWith : String -> String -> Bool
endsWith suffix text =
    right (length suffix) text == suffix


indexes : String -> String -> List Int
indexes part text =
    if part == "" then
        []

    else
        indexesFrom 0 part text


indexesFrom : Int -> String -> String -> List Int
indexesFrom offset part text =
    if contains part text then
        let
            end =
                indexOf part text + length part
        in
        (offset + end - length part) :: indexesFrom (offset + end) part (dropLeft end text)

    else
        []


indices : String -> String -> List Int
indices part text =
    indexes part text


{-| The first test changes no result. It lets the solver find a text for a number.
-}
toInt : String -> Maybe Int
toInt text =
    let
        n : Int
        n =
            Kernel.parseInt text
    in
    if text == Kernel.stringOfInt n then
        Just n

    else if text /= "" && Kernel.isInt text then
        Just n

    else
        Nothing


fromInt : Int -> String
fromInt n =
    Kernel.exponentForm (Kernel.stringOfInt n) n


toFloat : String -> Maybe Float
toFloat text =
    if text /= "" && Kernel.isFloat text then
        Just (Kernel.parseFloat text)

    else
        Nothing


fromFloat : Float -> String
fromFloat x =
    let
        text : String
        text =
            Kernel.stringOfFloat x
    in
    if text == "" then
        "0"

    else
        text


fromChar : Char -> String
fromChar char =
    let
        code : Int
        code =
            Kernel.charToCode char

        text : String
        text =
            Kernel.stringOfChar code
    in
    Kernel.fact (length text == width code || (code > 0x0010FFFF && length text > 2)) text


{-| How many units of a string make up a `Char`.
-}
width : Int -> Int
width code =
    if code > 0xFFFF then
        2

    else
        1


cons : Char -> String -> String
cons char text =
    fromChar char ++ text


{-| Proofs take a string that is not known to hold no half of a surrogate pair.
-}
uncons : String -> Maybe ( Char, String )
uncons text =
    if text == "" then
        Nothing

    else
        let
            code : Int
            code =
                Kernel.firstChar text
        in
        Kernel.fact (Kernel.isKnownString False text || (0 <= code && code <= 0x0010FFFF))
            (Just ( Kernel.charFromCode code, dropLeft (width code) text ))


toList : String -> List Char
toList text =
    if Kernel.hasHalfOfPair False text then
        backwards (\_ -> True) (::) [] text

    else
        forwards text


{-| Reading from the start, Elm joins the first half of a pair to whatever follows.
-}
forwards : String -> List Char
forwards text =
    case uncons text of
        Nothing ->
            []

        Just ( char, rest ) ->
            char :: forwards rest


{-| Reading from the end, it joins the second half to whatever is before it. It reads on while
`goesOn` holds of the state.
-}
backwards : (b -> Bool) -> (Char -> b -> b) -> b -> String -> b
backwards goesOn step state text =
    let
        last : Int
        last =
            Kernel.unitAt text (length text - 1)

        size =
            if 0xDC00 <= last && last <= 0xDFFF then
                2

            else
                1
    in
    if text == "" || not (goesOn state) then
        state

    else if size > length text then
        pastTheStart goesOn step state

    else
        backwards goesOn step (step (asChar (right size text)) state) (dropRight size text)


{-| If nothing is before the second half, it runs off the string and reads `undefined` for ever. A
`Char` holds three units, which compare with any real character as that word does.
-}
pastTheStart : (b -> Bool) -> (Char -> b -> b) -> b -> b
pastTheStart goesOn step state =
    if goesOn state then
        pastTheStart goesOn step (step (asChar "und") state)

    else
        state


asChar : String -> Char
asChar text =
    Kernel.charFromCode (Kernel.charOfString text)


fromList : List Char -> String
fromList chars =
    case chars of
        [] ->
            ""

        char :: rest ->
            cons char (fromList rest)


{-| Changing case never makes a string shorter, nor an empty one longer.
-}
recased : String -> String -> String
recased original candidate =
    if original == "" || length candidate < length original then
        original

    else
        candidate


toUpper : String -> String
toUpper text =
    recased text (Kernel.toUpper text)


toLower : String -> String
toLower text =
    recased text (Kernel.toLower text)


pad : Int -> Char -> String -> String
pad size char text =
    let
        half =
            Kernel.quotient (size - length text) 2
    in
    repeat (size - length text - half) (fromChar char) ++ text ++ repeat half (fromChar char)


padLeft : Int -> Char -> String -> String
padLeft size char text =
    repeat (size - length text) (fromChar char) ++ text


padRight : Int -> Char -> String -> String
padRight size char text =
    text ++ repeat (size - length text) (fromChar char)


trim : String -> String
trim text =
    trimLeft (trimRight text)


trimLeft : String -> String
trimLeft text =
    dropLeft (Kernel.leadingSpace text) text


trimRight : String -> String
trimRight text =
    dropRight (Kernel.trailingSpace text) text


map : (Char -> Char) -> String -> String
map f text =
    fromList (List.map f (forwards text))


filter : (Char -> Bool) -> String -> String
filter keep text =
    fromList (List.filter keep (forwards text))


foldl : (Char -> b -> b) -> b -> String -> b
foldl step state text =
    List.foldl step state (forwards text)


foldr : (Char -> b -> b) -> b -> String -> b
foldr step state text =
    foldWhile (\_ -> True) step state text


{-| The step must leave the state alone once `goesOn` is false of it.
-}
foldWhile : (b -> Bool) -> (Char -> b -> b) -> b -> String -> b
foldWhile goesOn step state text =
    if Kernel.hasHalfOfPair False text then
        backwards goesOn step state text

    else
        List.foldr step state (forwards text)


any : (Char -> Bool) -> String -> Bool
any test text =
    foldWhile not (\char found -> found || test char) False text


all : (Char -> Bool) -> String -> Bool
all test text =
    foldWhile identity (\char holds -> holds && test char) True text
