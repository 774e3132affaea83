module Debug exposing (log, toString, todo)

import List
import String


toString : a -> String
toString =
    Kernel.toString


log : String -> a -> a
log _ value =
    value


todo : String -> a
todo message =
    Kernel.fail ("`Debug.todo` crashes: " ++ message)


showInt : Int -> String
showInt n =
    String.fromInt n


showFloat : Float -> String
showFloat x =
    String.fromFloat x


showBool : Bool -> String
showBool bool =
    if bool then
        "True"

    else
        "False"


showString : String -> String
showString text =
    Kernel.quote text "\""


showChar : Char -> String
showChar char =
    Kernel.quote (String.fromChar char) "'"


showList : (a -> String) -> List a -> String
showList show items =
    "[" ++ String.join "," (List.map show items) ++ "]"


argument : String -> String
argument text =
    if String.contains " " text && not (String.contains (String.left 1 text) "{([<\"") then
        "(" ++ text ++ ")"

    else
        text
