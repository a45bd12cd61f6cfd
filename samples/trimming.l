-- thunkscope: -s heap --gc every:25 --mark-rate 1
-- A leak that only trimming prevents.
-- The 1 waits on the stack while the list is walked. Press W and pick
-- "no trim": it then holds on to xs, and so to every cell of the list.

type List a = | Nil | Cons a (List a);

fun countdown n =
  if (n == 0) Nil;
  else Cons n (countdown (n - 1));
  ;
fun walk l =
  match l
    | Nil -> 0;
    | Cons x rest -> walk rest;
  ;
fun main =
  let xs = countdown 40;
  (walk xs) + 1;
