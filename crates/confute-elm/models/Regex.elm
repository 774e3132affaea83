module Regex exposing (Match, Options, Regex, contains, find, findAtMost, fromString, fromStringWith, never, replace, replaceAtMost, split, splitAtMost)

{-| Stands in for the module of `elm/regex`.
-}

import List
import Maybe exposing (Maybe(..))
import String exposing (String)


{-| A valid pattern, and its flags.
-}
type Regex
    = Regex String String


type alias Options =
    { caseInsensitive : Bool, multiline : Bool }


type alias Match =
    { match : String, index : Int, number : Int, submatches : List (Maybe String) }


fromString : String -> Maybe Regex
fromString pattern =
    fromStringWith { caseInsensitive = False, multiline = False } pattern


fromStringWith : Options -> String -> Maybe Regex
fromStringWith options pattern =
    let
        flag isSet letter =
            if isSet then
                letter

            else
                ""

        flags =
            flag options.caseInsensitive "i" ++ flag options.multiline "m"
    in
    if Kernel.isRegex pattern flags then
        Just (Regex pattern flags)

    else
        Nothing


never : Regex
never =
    Regex ".^" ""


{-| What `==` sees of a `Regex`: JavaScript shows it no fields.
-}
canonical : Regex -> Regex
canonical _ =
    never


show : Regex -> String
show _ =
    "{}"


contains : Regex -> String -> Bool
contains (Regex pattern flags) text =
    Kernel.regexMatch pattern flags text 0 /= ""


matchFrom : Int -> Int -> Regex -> String -> Maybe Match
matchFrom offset number (Regex pattern flags) text =
    let
        found : String
        found =
            Kernel.regexMatch pattern flags text offset
    in
    if found == "" then
        Nothing

    else
        let
            start : Int
            start =
                Kernel.regexBound found 0
        in
        Just
            { match = group found text 0
            , index = Kernel.fact (offset <= start && start <= String.length text) start
            , number = number
            , submatches = List.map (submatch found text) (List.range 1 (Kernel.regexGroups pattern))
            }


group : String -> String -> Int -> String
group found text number =
    let
        start : Int
        start =
            Kernel.regexBound found (2 * number)

        end : Int
        end =
            Kernel.regexBound found (2 * number + 1)
    in
    String.slice (Kernel.fact (0 <= start && start <= end && end <= String.length text) start) end text


submatch : String -> String -> Int -> Maybe String
submatch found text number =
    case group found text number of
        "" ->
            Nothing

        part ->
            Just part


endOf : Match -> Int
endOf found =
    found.index + String.length found.match


{-| A limit of `Nothing` is none.
-}
isPast : Maybe Int -> Int -> Bool
isPast limit number =
    case limit of
        Just most ->
            number > most

        Nothing ->
            False


find : Regex -> String -> List Match
find regex text =
    findFrom Nothing regex text 0 1


findAtMost : Int -> Regex -> String -> List Match
findAtMost most regex text =
    findFrom (Just most) regex text 0 1


{-| Elm stops at a match that ends where the one before did.
-}
findFrom : Maybe Int -> Regex -> String -> Int -> Int -> List Match
findFrom limit regex text offset number =
    case matchFrom offset number regex text of
        Just found ->
            if isPast limit number || (number > 1 && endOf found == offset) then
                []

            else
                found :: findFrom limit regex text (endOf found) (number + 1)

        Nothing ->
            []


replace : Regex -> (Match -> String) -> String -> String
replace regex change text =
    replaceFrom Nothing regex change text 0 0 1


replaceAtMost : Int -> Regex -> (Match -> String) -> String -> String
replaceAtMost most regex change text =
    replaceFrom (Just most) regex change text 0 0 1


{-| The text is copied up to `done`. After an empty match, the search goes on one unit later.
-}
replaceFrom : Maybe Int -> Regex -> (Match -> String) -> String -> Int -> Int -> Int -> String
replaceFrom limit ((Regex pattern _) as regex) change text done offset number =
    case matchFrom offset number regex text of
        Just found ->
            if isPast limit number then
                String.dropLeft done text

            else
                String.slice done found.index text
                    ++ change (unlessNamed pattern found)
                    ++ replaceFrom limit regex change text (endOf found) (max (endOf found) (found.index + 1)) (number + 1)

        Nothing ->
            String.dropLeft done text


{-| With a named group, Elm misreads the arguments that JavaScript gives it, and puts a string in `index`.
-}
unlessNamed : String -> Match -> Match
unlessNamed pattern found =
    if String.contains "(?<" (String.replace "(?<=" "" (String.replace "(?<!" "" pattern)) then
        Kernel.giveUp found

    else
        found


split : Regex -> String -> List String
split regex text =
    splitFrom -1 regex text 0


splitAtMost : Int -> Regex -> String -> List String
splitAtMost most regex text =
    splitFrom most regex text 0


{-| A negative count is no limit. Then an empty match is found again forever, as in Elm.
-}
splitFrom : Int -> Regex -> String -> Int -> List String
splitFrom count regex text offset =
    case matchFrom offset 1 regex text of
        Just found ->
            if count == 0 then
                [ String.dropLeft offset text ]

            else
                String.slice offset found.index text :: splitFrom (count - 1) regex text (endOf found)

        Nothing ->
            [ String.dropLeft offset text ]
