-- Values that may be absent.
module Data.Maybe
  ( Maybe (..), maybe, fromMaybe, fromJust, isJust, isNothing, listToMaybe,
    maybeToList, catMaybes, mapMaybe
  ) where

fromMaybe d Nothing = d
fromMaybe _ (Just x) = x
fromJust (Just x) = x
fromJust Nothing = error "Maybe.fromJust: Nothing"
isJust Nothing = False
isJust (Just _) = True
isNothing Nothing = True
isNothing (Just _) = False
listToMaybe [] = Nothing
listToMaybe (x:_) = Just x
maybeToList Nothing = []
maybeToList (Just x) = [x]
catMaybes [] = []
catMaybes (Nothing:ms) = catMaybes ms
catMaybes (Just x:ms) = x : catMaybes ms
mapMaybe f xs = catMaybes (map f xs)
