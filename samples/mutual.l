-- In L, functions see each other in any order.

fun even n =
  if (n == 0) True;
  else odd (n - 1);
;
fun odd n =
  if (n == 0) False;
  else even (n - 1);
;
fun main = even 3;
