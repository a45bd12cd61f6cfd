-- thunkscope: --input 1011
-- A Turing machine adds one to a binary number.
-- Press / for another tape.
start seek
accept done

-- Find the last digit.
seek 0 -> seek 0 R
seek 1 -> seek 1 R
seek _ -> carry _ L

-- Turn ones to zeros until the carry has a place.
carry 1 -> carry 0 L
carry 0 -> done 1 N
carry _ -> done 1 N
