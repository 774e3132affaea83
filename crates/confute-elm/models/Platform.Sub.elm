module Platform.Sub exposing (Sub, batch, map, none)

import Elm.Kernel.Sub


type Sub msg
    = Sub


none : Sub msg
none =
    Elm.Kernel.Sub.none


batch : List (Sub msg) -> Sub msg
batch =
    Elm.Kernel.Sub.batch


map : (a -> msg) -> Sub a -> Sub msg
map =
    Elm.Kernel.Sub.map
