-- Strings, and the types that a string literal can stand for.
module Data.String (String, IsString (..), lines, unlines, words, unwords) where
