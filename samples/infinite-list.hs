-- Only as much of an endless list is built as is used.
-- from is called only when take asks for another element.

from :: Int -> [Int]
from n = n : from (n + 1)

main = print (take 3 (from 1))
