-- An endless stream in L, taken apart by match.
-- Press S to see it with Scott-encoded data.

type Stream a = | More a (Stream a);

fun doubling n = More n (doubling (n + n));
fun nth s k =
  match s
    | More x rest ->
        if (k == 0) x;
        else nth rest (k - 1);
      ;
  ;
fun main = nth (doubling 1) 2;
