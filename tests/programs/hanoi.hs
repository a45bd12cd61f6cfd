type Peg = Char
type Move = (Peg, Peg)

hanoi :: Integer -> Peg -> Peg -> Peg -> [Move]
hanoi n a b c = if n == 0
                then []
                else let there = hanoi (n-1) a c b
                         back  = hanoi (n-1) c b a
                     in  there ++ (a, b) : back

describe :: Move -> String
describe (from, to) = concat ["from ", [from], " to ", [to]]

main :: IO ()
main = go moves >> print (length moves)
  where
    moves = hanoi 2 'a' 'b' 'c'
    go [] = return ()
    go (m:ms) = do putStrLn (describe m)
                   go ms
