import Data.Char (isAlpha, toLower)
import qualified Data.List as L

{- Counts words. {- Comments nest. -} -}
sort :: [String] -> [String]
sort = L.sort

frequencies :: String -> [(String, Int)]
frequencies = map (\ws@(w:_) -> (w, length ws)) . L.group . sort . words . map clean
  where clean c = if isAlpha c then toLower c else ' '

main = print . take 3 . L.sortOn (negate . snd) $ frequencies "To be, or not to be: that is to ask."
