module Bytes exposing (Bytes(..), Endianness(..), getHostEndianness, width)

{-| Stands in for the module of `elm/bytes`.
-}

import Array exposing (Array)
import Elm.Kernel.Bytes
import String exposing (String)
import Task exposing (Task)


{-| A buffer, where the view of it starts, and how wide that is. Only the other models of the package name the constructor.
-}
type Bytes
    = Bytes_elm_builtin (Array Int) Int Int


type Endianness
    = LE
    | BE


width : Bytes -> Int
width (Bytes_elm_builtin _ _ size) =
    Kernel.fact (size < 0x40000000) (max 0 size)


getHostEndianness : Task x Endianness
getHostEndianness =
    Elm.Kernel.Bytes.getHostEndianness LE BE


{-| What `==` sees of `Bytes`: JavaScript shows it no fields.
-}
canonical : Bytes -> Bytes
canonical _ =
    Bytes_elm_builtin Array.empty 0 0


show : Bytes -> String
show bytes =
    "<" ++ String.fromInt (width bytes) ++ " bytes>"
