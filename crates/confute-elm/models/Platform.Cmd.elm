module Platform.Cmd exposing (Cmd, batch, map, none)

import Elm.Kernel.Cmd


type Cmd msg
    = Cmd


none : Cmd msg
none =
    Elm.Kernel.Cmd.none


batch : List (Cmd msg) -> Cmd msg
batch =
    Elm.Kernel.Cmd.batch


map : (a -> msg) -> Cmd a -> Cmd msg
map =
    Elm.Kernel.Cmd.map
