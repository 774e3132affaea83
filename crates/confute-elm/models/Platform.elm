module Platform exposing (ProcessId, Program, Router, Task, sendToApp, sendToSelf, worker)

import Elm.Kernel.Platform
import Platform.Cmd exposing (Cmd)
import Platform.Sub exposing (Sub)


type Program flags model msg
    = Program


type Task error value
    = Task


type ProcessId
    = ProcessId


type Router appMsg selfMsg
    = Router


worker : { init : flags -> ( model, Cmd msg ), update : msg -> model -> ( model, Cmd msg ), subscriptions : model -> Sub msg } -> Program flags model msg
worker =
    Elm.Kernel.Platform.worker


sendToApp : Router msg a -> msg -> Task x ()
sendToApp =
    Elm.Kernel.Platform.sendToApp


sendToSelf : Router a msg -> msg -> Task x ()
sendToSelf =
    Elm.Kernel.Platform.sendToSelf
