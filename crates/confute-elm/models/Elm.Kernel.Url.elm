module Elm.Kernel.Url exposing (percentDecode, percentEncode)

{-| The kernel of `elm/url`.
-}

import Maybe exposing (Maybe(..))
import String exposing (String)


percentEncode : String -> String
percentEncode =
    Kernel.percentEncode


percentDecode : String -> Maybe String
percentDecode text =
    if Kernel.isPercentEncoded text then
        Just (Kernel.percentDecode text)

    else
        Nothing
