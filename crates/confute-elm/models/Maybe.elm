module Maybe exposing (Maybe(..), andThen, map, map2, map3, map4, map5, withDefault)


type Maybe a
    = Just a
    | Nothing


withDefault : a -> Maybe a -> a
withDefault fallback maybe =
    case maybe of
        Just value ->
            value

        Nothing ->
            fallback


andThen : (a -> Maybe b) -> Maybe a -> Maybe b
andThen next maybe =
    case maybe of
        Just value ->
            next value

        Nothing ->
            Nothing


map : (a -> b) -> Maybe a -> Maybe b
map f maybe =
    case maybe of
        Just value ->
            Just (f value)

        Nothing ->
            Nothing


map2 : (a -> b -> result) -> Maybe a -> Maybe b -> Maybe result
map2 f ma mb =
    case ( ma, mb ) of
        ( Just a, Just b ) ->
            Just (f a b)

        _ ->
            Nothing


map3 : (a -> b -> c -> result) -> Maybe a -> Maybe b -> Maybe c -> Maybe result
map3 f ma mb mc =
    case ma of
        Just a ->
            map2 (\b c -> f a b c) mb mc

        Nothing ->
            Nothing


map4 : (a -> b -> c -> d -> result) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe result
map4 f ma mb mc md =
    case ma of
        Just a ->
            map3 (\b c d -> f a b c d) mb mc md

        Nothing ->
            Nothing


map5 : (a -> b -> c -> d -> e -> result) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe e -> Maybe result
map5 f ma mb mc md me =
    case ma of
        Just a ->
            map4 (\b c d e -> f a b c d e) mb mc md me

        Nothing ->
            Nothing
