module Result exposing (Result(..), andThen, fromMaybe, map, map2, map3, map4, map5, mapError, toMaybe, withDefault)

import Maybe exposing (Maybe(..))


type Result error value
    = Ok value
    | Err error


withDefault : a -> Result x a -> a
withDefault fallback result =
    case result of
        Ok value ->
            value

        Err _ ->
            fallback


andThen : (a -> Result x b) -> Result x a -> Result x b
andThen next result =
    case result of
        Ok value ->
            next value

        Err problem ->
            Err problem


map : (a -> b) -> Result x a -> Result x b
map f result =
    case result of
        Ok value ->
            Ok (f value)

        Err problem ->
            Err problem


mapError : (x -> y) -> Result x a -> Result y a
mapError f result =
    case result of
        Ok value ->
            Ok value

        Err problem ->
            Err (f problem)


toMaybe : Result x a -> Maybe a
toMaybe result =
    case result of
        Ok value ->
            Just value

        Err _ ->
            Nothing


fromMaybe : x -> Maybe a -> Result x a
fromMaybe problem maybe =
    case maybe of
        Just value ->
            Ok value

        Nothing ->
            Err problem


map2 : (a -> b -> result) -> Result x a -> Result x b -> Result x result
map2 f ra rb =
    andThen (\a -> map (\b -> f a b) rb) ra


map3 : (a -> b -> c -> result) -> Result x a -> Result x b -> Result x c -> Result x result
map3 f ra rb rc =
    andThen (\a -> map2 (\b c -> f a b c) rb rc) ra


map4 : (a -> b -> c -> d -> result) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x result
map4 f ra rb rc rd =
    andThen (\a -> map3 (\b c d -> f a b c d) rb rc rd) ra


map5 : (a -> b -> c -> d -> e -> result) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x e -> Result x result
map5 f ra rb rc rd re =
    andThen (\a -> map4 (\b c d e -> f a b c d e) rb rc rd re) ra
