module Elm.Kernel.Url exposing (percentDecode, percentEncode)

{-| The kernel of `elm/url`.
-}

import Maybe exposing (Maybe(..))
import String exposing (String)


percentEncode : String -> String
percentEncode text =
    if Kernel.hasHalfOfPair False text then
        Kernel.fail "`percentEncode` crashes on half of a surrogate pair"

    else
        Kernel.percentEncode text


percentDecode : String -> Maybe String
percentDecode text =
    if Kernel.isPercentEncoded text then
        Just (Kernel.percentDecode text)

    else
        Nothing
