-- Only as much of an endless list is built as is used.
-- Press u to step over the prelude's take.

from :: Int -> [Int]
from n = n : from (n + 1)

main = print (take 3 (from 1))
