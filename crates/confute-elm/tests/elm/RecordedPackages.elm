module RecordedPackages exposing (..)
import Bytes exposing (Endianness(..))
import Bytes.Decode as D
import Bytes.Encode as E
import Regex
import Elm.Kernel.Parser as Parser
import Elm.Kernel.Url as Url
re p = Maybe.withDefault Regex.never (Regex.fromString p)
rei p = Maybe.withDefault Regex.never (Regex.fromStringWith { caseInsensitive = True, multiline = True } p)
octets b = D.decode (D.loop ( Bytes.width b, [] ) (\( n, l ) -> if n == 0 then D.succeed (D.Done (List.reverse l)) else D.map (\x -> D.Loop ( n - 1, x :: l )) D.unsignedInt8)) b
raw l = E.encode (E.sequence (List.map E.unsignedInt8 l))
hi = String.left 1 "😀"
lo = String.right 1 "😀"
