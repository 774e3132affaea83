module Process exposing (Id, kill, sleep, spawn)

import Elm.Kernel.Process
import Platform exposing (Task)


type alias Id =
    Platform.ProcessId


spawn : Task x a -> Task y Id
spawn =
    Elm.Kernel.Process.spawn


sleep : Float -> Task x ()
sleep =
    Elm.Kernel.Process.sleep


kill : Id -> Task x ()
kill =
    Elm.Kernel.Process.kill
