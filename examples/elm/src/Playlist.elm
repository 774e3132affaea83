module Playlist exposing (Playlist, add, current, singleton, skip)

{-| Tracks, one of which is playing.
-}

import Array exposing (Array)


{-@ invariant Playlist : \(Playlist { tracks, playing }) -> 0 <= playing && playing < Array.length tracks @-}


type Playlist
    = Playlist { tracks : Array String, playing : Int }


singleton : String -> Playlist
singleton track =
    Playlist { tracks = Array.repeat 1 track, playing = 0 }


add : String -> Playlist -> Playlist
add track (Playlist list) =
    Playlist { list | tracks = Array.push track list.tracks }


{-| Wraps around at either end. The invariant says that there is a track, so `modBy` cannot crash.
-}
skip : Int -> Playlist -> Playlist
skip count (Playlist list) =
    Playlist { list | playing = modBy (Array.length list.tracks) (list.playing + count) }


current : Playlist -> String
current (Playlist { tracks, playing }) =
    case Array.get playing tracks of
        Just track ->
            track

        Nothing ->
            Debug.todo "Confute proves that this is never reached"
