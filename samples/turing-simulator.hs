-- A Turing machine in Haskell, on two endless lists.
-- Each round of simulate is one move. Press p to watch it.
data Way = L | R | N
data State = Seek | Carry | Done deriving Eq

-- The cells left of the head, nearest first; the head's; those to its right.
data Tape = Tape String Char String

shift L (Tape (l : ls) c rs) = Tape ls l (c : rs)
shift R (Tape ls c (r : rs)) = Tape (c : ls) r rs
shift N tape = tape

simulate delta accepts q tape@(Tape ls c rs)
  | accepts q = tape
  | otherwise = case delta q c of
      (q', c', way) -> simulate delta accepts q' (shift way (Tape ls c' rs))

load (c : cs) = Tape (repeat '_') c (cs ++ repeat '_')
unload (Tape ls c rs) = reverse (written ls) ++ written (c : rs)
  where written = takeWhile (/= '_')

-- The machine of the sample `increment`.
increment Seek '_' = (Carry, '_', L)
increment Seek c = (Seek, c, R)
increment Carry '1' = (Carry, '0', L)
increment Carry _ = (Done, '1', N)

main = putStrLn (unload (simulate increment (== Done) Seek (load "1011")))
