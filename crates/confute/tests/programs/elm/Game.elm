module Game exposing (Model, Msg(..), Page(..), init, main, nextPlayer, seats, update, view, weekday, cell, hex, chunks, gcdAll, score, describe, tabs, wheel, lookup, parseTime, deal)

{-| An application whose imports are missing.
-}

import Array exposing (Array)
import Browser
import Char
import Dict exposing (Dict)
import Html exposing (Html, div, li, text, ul)
import Html.Attributes as A exposing (class)
import Html.Events exposing (onClick)
import Random


type alias Model =
    { players : List String, turn : Int, page : Page, scores : Dict String Int }


type Page
    = Lobby
    | Playing { round : Int }
    | Over String


type Msg
    = Join String
    | Next
    | Rolled Int
    | Reset


-- expect not-refuted
main : Program () Model Msg
main =
    Browser.element { init = always ( init, Cmd.none ), update = update, view = view, subscriptions = \_ -> Sub.none }


-- expect proved
init : Model
init =
    Model [] 0 Lobby Dict.empty


-- expect refuted
update : Msg -> Model -> ( Model, Cmd Msg )
update msg ({ players, turn } as model) =
    case ( msg, model.page ) of
        ( Join name, Lobby ) ->
            ( { model | players = name :: players }, Cmd.none )

        ( Next, Playing _ ) ->
            ( { model | turn = turn + 1 |> modBy (List.length players) }, Random.generate Rolled (Random.int 1 6) )

        _ ->
            ( model, Cmd.none )


-- expect proved
view : Model -> Html Msg
view model =
    ul [ class "players", onClick Next ] <|
        List.indexedMap (\i name -> li [ A.classList [ ( "odd", modBy 2 i == 1 ), ( "on", i == modBy (List.length model.players) model.turn ) ] ] [ text name ]) model.players


-- expect refuted
nextPlayer : { m | players : List a, turn : Int } -> Maybe a
nextPlayer m =
    m.players |> List.drop (remainderBy (List.length m.players) m.turn) |> List.head


-- expect proved
seats : Int -> List ( Int, Int )
seats n =
    List.range 0 (n - 1) |> List.map (\i -> ( i, modBy n (i + 1) ))


-- expect proved
weekday : Int -> String
weekday n =
    case Array.get (modBy 7 n) (Array.fromList [ "Mo", "Tu", "We", "Th", "Fr", "Sa", "Su" ]) of
        Just day -> day
        Nothing -> Debug.todo "seven days"


-- expect proved
cell : Int -> Int -> List (List ( Int, Int ))
cell w h =
    List.range 1 h |> List.map (\y -> List.range 1 w |> List.map (\x -> ( modBy w x, modBy h y )))


-- expect refuted: hex 'A'
hex : Char -> Int
hex c =
    if Char.isDigit c then Char.toCode c - 48
    else if Char.isLower c then Char.toCode c - 87
    else if Char.isHexDigit c then Debug.todo "upper"
    else 0


-- expect proved
chunks : Int -> List a -> List (List a)
chunks n xs =
    if n <= 0 || List.isEmpty xs then [] else List.take n xs :: chunks (n + modBy n 0) (List.drop n xs)


-- expect proved
gcdAll : List Int -> Int
gcdAll =
    let
        gcd a b =
            case b of
                0 -> a
                _ -> gcd b (remainderBy b a)
    in
    List.foldl gcd 0


-- expect refuted
score : Dict String (List Int) -> Dict String Int
score =
    Dict.map (\_ xs -> modBy (List.length xs) (List.sum xs))


-- expect refuted: describe (Over "")
describe : Page -> Int
describe page =
    case page of
        Lobby -> 0
        Playing { round } -> modBy 10 round
        Over winner -> 100 |> modBy (String.length winner)


-- expect proved
tabs : String -> Int
tabs =
    String.toList >> List.foldl (\c col -> if c == '\t' then col + 4 - modBy 4 col else col + 1) 0


-- expect refuted: wheel ( 0, 0, 0 )
wheel : ( Int, Int, Int ) -> Int
wheel ( r, g, b ) =
    modBy (max r (max g b) - min r (min g b)) 360


-- expect refuted: lookup ""
lookup : String -> Int
lookup k =
    case Dict.get k (Dict.fromList [ ( "one", 1 ), ( "two", 2 ) ]) of
        Just n -> n
        Nothing -> Debug.todo k


-- expect refuted
parseTime : String -> Int
parseTime s =
    case List.map String.toInt (String.split ":" s) of
        [ Just h, Just m ] -> modBy m h
        _ -> 0


-- expect refuted
deal : Int -> List a -> List (List a)
deal hands cards =
    List.range 0 hands |> List.map (\h -> List.indexedMap Tuple.pair cards |> List.filter (\( i, _ ) -> modBy hands i == h) |> List.map Tuple.second)
