module Escapes exposing (Percent, badDecoder, decoder, fetched, leak, leakByMap, leakGenerically, leakLater, perFetched, program, send)

{-| Code that cannot be read is a client like any other: it must get no value that breaks an invariant, and has none to
give back.
-}

import Far
import Json.Decode as Decode


{-@ invariant Percent : \(Percent p) -> 0 <= p && p <= 100 @-}


type Percent
    = Percent Int


-- expect proved
decoder : Decode.Decoder Percent
decoder =
    Decode.map (clamp 0 100 >> Percent) Decode.int


-- expect unknown
badDecoder : Decode.Decoder Percent
badDecoder =
    Decode.map Percent Decode.int


-- expect proved
send : Percent -> Cmd msg
send (Percent p) =
    Far.send (Percent (100 - p))


-- expect unknown
leak : Percent -> Cmd msg
leak (Percent p) =
    Far.send (Percent (p + 1))


-- expect unknown: gives `Far.send`
leakByMap : Int -> List (Cmd msg)
leakByMap n =
    List.map Far.send [ Percent n ]


post : a -> Cmd msg
post value =
    Far.send value


-- expect unknown
leakGenerically : Int -> Cmd msg
leakGenerically n =
    post [ Percent n ]


-- expect unknown
leakLater : Int -> Cmd msg
leakLater n =
    let
        broken =
            Percent n
    in
    Far.later (\_ -> Far.send broken)


-- expect proved
fetched : Int -> Percent
fetched key =
    Far.fetch key


-- expect proved
program : Far.Program
program =
    Far.sandbox { init = Percent 0, view = \(Percent p) -> modBy (p + 1) 7 }


-- expect unknown
perFetched : Int -> Int
perFetched key =
    case fetched key of
        Percent p ->
            modBy p 7
