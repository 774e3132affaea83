module Pager exposing (Book, Pager, anonymous, back, first, forward, isValid, misuse, offset, open, restart, shelve, skip)

-- The invariant of a record alias holds wherever an annotation writes its name.

{-@ invariant Pager : isValid @-}


type alias Pager =
    { page : Int, pages : Int }


type alias Book =
    { title : String, pager : Pager }


isValid : Pager -> Bool
isValid pager =
    0 <= pager.page && pager.page < pager.pages


first : Pager
first =
    { page = 0, pages = 1 }


forward : Pager -> Pager
forward pager =
    { pager | page = modBy pager.pages (pager.page + 1) }


-- expect refuted
back : Pager -> Pager
back pager =
    { pager | page = pager.page - 1 }


{-@ offset : Pager -> { v : Int | v >= 0 } @-}
offset : Pager -> Int
offset pager =
    10 * pager.page


-- expect refuted
anonymous : { page : Int, pages : Int } -> Int
anonymous pager =
    modBy pager.pages 1


-- expect refuted
misuse : Int -> Int
misuse pages =
    (forward { page = 0, pages = pages }).page


restart : Book -> Book
restart book =
    { book | pager = { page = 0, pages = book.pager.pages } }


-- expect refuted
skip : Book -> Book
skip book =
    { book | pager = { page = 1, pages = book.pager.pages } }


open : Int -> Maybe Pager
open pages =
    if pages > 0 then
        Just { page = 0, pages = pages }

    else
        Nothing


-- expect refuted
shelve : Int -> List Pager
shelve pages =
    [ { page = 0, pages = pages } ]


{-@ property keepsPages : \pager -> (forward pager).pages == pager.pages @-}

-- expect refuted
{-@ property alwaysMoves : \pager -> (forward pager).page /= pager.page @-}
