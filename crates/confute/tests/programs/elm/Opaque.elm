port module Opaque exposing (..)

import Far exposing (Settings)
import Html exposing (Html, div, text)
import Json.Decode as Decode
import Time


port save : Int -> Cmd msg


type Msg
    = Resize Int
    | Save


-- expect refuted: view 0
view : Int -> Html msg
view columns =
    div [] [ text "cell", text (String.fromInt (modBy columns 12)) ]


-- expect refuted: update (Resize 0) 0
update : Msg -> Int -> ( Int, Cmd Msg )
update msg model =
    case msg of
        Resize columns -> ( modBy columns model, Cmd.none )
        Save -> ( model, save model )


-- expect unknown: `Time.posixToMillis`
phase : Time.Posix -> Int
phase now =
    modBy (Time.posixToMillis now) 10


-- expect proved
guardedPhase : Time.Posix -> Int
guardedPhase now =
    modBy (max 1 (Time.posixToMillis now)) 10


-- expect unknown: `Json.Decode.map`
decoder : Decode.Decoder Int
decoder =
    Decode.map (\n -> modBy n 10) Decode.int


-- expect proved
guardedDecoder : Decode.Decoder Int
guardedDecoder =
    Decode.map (\n -> modBy (abs n + 1) 10) Decode.int


-- expect unknown: `Far.Settings`
unchanged : Settings -> Settings -> Bool
unchanged a b =
    a == b


-- expect unknown: `Far.Wide`
byShape : Far.Shape -> Int
byShape shape =
    case shape of
        Far.Wide n -> modBy n 3
        Far.Narrow -> 0


-- expect proved
byGuardedShape : Far.Shape -> Int
byGuardedShape shape =
    case shape of
        Far.Wide n -> if n > 0 then modBy n 3 else 0
        Far.Narrow -> 0


-- expect unknown: a value of `Time.Zone`
needsAZone : Time.Zone -> Int -> Int
needsAZone _ n =
    modBy n 3
