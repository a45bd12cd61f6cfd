-- The longest halting run of four states: 107 moves.
-- It starts on a blank tape. Press p to watch it.
start A
accept H
blank 0
A 0 -> B 1 R
A 1 -> B 1 L
B 0 -> A 1 L
B 1 -> C 0 L
C 0 -> H 1 R
C 1 -> D 1 L
D 0 -> D 1 R
D 1 -> A 0 R
