-- An ill-typed program opens at the equation that fails.
-- The source marks both places that disagree. Step back to see how
-- the equation came about, or press T to run the program anyway.

describe big = if big then "large" else big

main = print (describe False)
