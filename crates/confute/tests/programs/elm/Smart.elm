module Smart exposing (Count, Id, Name, Secret, count, id, label, nobody, perCount, perId, reveal)

-- A failure that needs a hidden constructor counts if exposed functions can bring it about.


type Id
    = Id Int


type Count
    = Count Int


type Name
    = Name String Int


type Secret
    = Secret Int


id : Int -> Id
id =
    Id


count : Int -> Count
count n =
    Count (max 1 n)


nobody : Name
nobody =
    Name "" 1


-- expect refuted: perId (id 0)
perId : Id -> Int
perId (Id n) =
    modBy n 1


-- expect unknown: hidden constructor `Count`
perCount : Count -> Int
perCount (Count n) =
    modBy n 1


-- expect refuted: label { name = nobody, width = 0 }
label : { name : Name, width : Int } -> Int
label { width } =
    modBy width 1


-- expect unknown: hidden constructor `Secret`
reveal : Secret -> Int -> Int
reveal _ n =
    modBy n 1
