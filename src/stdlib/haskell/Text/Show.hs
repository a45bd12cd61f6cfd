-- Turning values into text.
module Text.Show
  ( Show (showsPrec, show, showList), ShowS, shows, showChar, showString, showParen, showListWith
  ) where

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith shower xs s = '[' : separated "," (map shower xs) (']' : s)
