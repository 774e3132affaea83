module Main exposing (main)

import Browser
import Html exposing (Html, button, div, text)
import Html.Events exposing (onClick)
import Percent exposing (Percent)
import Playlist exposing (Playlist)


type alias Model =
    { playlist : Playlist
    , volume : Percent
    }


type Msg
    = Skip Int
    | Louder
    | Softer


main : Program () Model Msg
main =
    Browser.sandbox { init = init, update = update, view = view }


init : Model
init =
    { playlist = Playlist.singleton "Overture" |> Playlist.add "Finale"
    , volume = Percent.full
    }


update : Msg -> Model -> Model
update msg model =
    case msg of
        Skip count ->
            { model | playlist = Playlist.skip count model.playlist }

        Louder ->
            { model | volume = Percent.increase 10 model.volume }

        Softer ->
            { model | volume = Percent.decrease 10 model.volume }


view : Model -> Html Msg
view model =
    div []
        [ button [ onClick (Skip -1) ] [ text "Previous" ]
        , text (Playlist.current model.playlist)
        , button [ onClick (Skip 1) ] [ text "Next" ]
        , button [ onClick Softer ] [ text "-" ]
        , text (String.fromInt (Percent.toInt model.volume) ++ "%")
        , button [ onClick Louder ] [ text "+" ]
        ]
