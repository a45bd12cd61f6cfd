-- The names that every .hs program can use. They are defined in the modules under Prelude/,
-- all of whose names the rest of the library sees.
module Prelude
  ( Int, Integer, Double, Float, Rational, Char, String, Bool (..), Ordering (..), Maybe (..),
    Either (..), IO, IOError, FilePath, ShowS, ReadS,
    Eq (..), Ord (..), Enum (..), Bounded (..), Show (..), Read (..),
    Num (..), Real (..), Integral (..), Fractional (..), Floating (..), RealFrac (..),
    RealFloat (..), Semigroup ((<>)), Monoid (..), Functor (..),
    Applicative (pure, (<*>), (*>), (<*)), Monad (..), MonadFail (..), Traversable (..),
    Foldable (foldMap, foldr, foldl, foldr1, foldl1, null, length, elem, maximum, minimum, sum,
      product),
    (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry,
    id, const, flip, (.), ($), ($!), seq, until, asTypeOf, error, errorWithoutStackTrace, undefined,
    subtract, even, odd, gcd, lcm, (^^), (<$>), (=<<), mapM_, sequence_,
    head, tail, last, init, (++), (!!), map, filter, reverse, concat, concatMap, and, or, all, any,
    scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle, take, drop, splitAt,
    takeWhile, dropWhile, span, break, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3,
    lines, unlines, words, unwords, shows, showChar, showString, showParen, reads, read, readParen,
    lex, putChar, putStr, putStrLn, getChar, getLine, getContents, interact, readFile, writeFile,
    appendFile, readIO, readLn, ioError, userError
  ) where
