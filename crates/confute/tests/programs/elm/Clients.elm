module Clients exposing (Checked, Point, Segment, between, check, corner, crossings, point, steps, turns)

-- A failure on hidden constructors counts only if exposed functions can bring it about.


type Point
    = Point Float Float


type Segment
    = Segment { length : Float, count : Int }


type Checked
    = Checked Segment


point : { x : Float, y : Float } -> Point
point { x, y } =
    Point x y


corner : Point
corner =
    Point 1 1


between : ( Point, Point ) -> Segment
between ( Point a b, Point c d ) =
    Segment { length = abs (a - c) + abs (b - d), count = 2 }


check : Segment -> Maybe Checked
check ((Segment { count }) as segment) =
    if count > 0 then
        Just (Checked segment)

    else
        Nothing


-- expect refuted
steps : Segment -> Int
steps (Segment { length }) =
    round (1 / length)


-- expect refuted
crossings : Checked -> Int
crossings (Checked (Segment { length })) =
    round (2 / length)


-- expect unknown: hidden constructor `Segment`
turns : Segment -> Int
turns (Segment { count }) =
    modBy count 7
