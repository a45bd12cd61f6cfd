-- thunkscope: --input abaabb
-- Two moves apply: choose one, or have both tried.
-- It accepts if the third letter from the end is an a, and marks that letter.
start scan
accept yes
scan a -> scan a R
scan a -> two X R
scan b -> scan b R
two a -> one a R
two b -> one b R
one a -> end a R
one b -> end b R
end _ -> yes _ N
