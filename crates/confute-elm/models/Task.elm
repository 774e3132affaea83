module Task exposing (Task, andThen, attempt, fail, map, map2, map3, map4, map5, mapError, onError, perform, sequence, succeed)

import Elm.Kernel.Task
import Platform
import Platform.Cmd exposing (Cmd)
import Result exposing (Result)


type alias Task x a =
    Platform.Task x a


succeed : a -> Task x a
succeed =
    Elm.Kernel.Task.succeed


fail : x -> Task x a
fail =
    Elm.Kernel.Task.fail


map : (a -> b) -> Task x a -> Task x b
map =
    Elm.Kernel.Task.map


map2 : (a -> b -> result) -> Task x a -> Task x b -> Task x result
map2 =
    Elm.Kernel.Task.map2


map3 : (a -> b -> c -> result) -> Task x a -> Task x b -> Task x c -> Task x result
map3 =
    Elm.Kernel.Task.map3


map4 : (a -> b -> c -> d -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x result
map4 =
    Elm.Kernel.Task.map4


map5 : (a -> b -> c -> d -> e -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x e -> Task x result
map5 =
    Elm.Kernel.Task.map5


andThen : (a -> Task x b) -> Task x a -> Task x b
andThen =
    Elm.Kernel.Task.andThen


sequence : List (Task x a) -> Task x (List a)
sequence =
    Elm.Kernel.Task.sequence


onError : (x -> Task y a) -> Task x a -> Task y a
onError =
    Elm.Kernel.Task.onError


mapError : (x -> y) -> Task x a -> Task y a
mapError =
    Elm.Kernel.Task.mapError


perform : (a -> msg) -> Task Never a -> Cmd msg
perform =
    Elm.Kernel.Task.perform


attempt : (Result x a -> msg) -> Task x a -> Cmd msg
attempt =
    Elm.Kernel.Task.attempt
