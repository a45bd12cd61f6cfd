fun fib n = if (n == 0) 0; else if (n == 1) 1; else fib (n - 1) + fib (n - 2);;;
fun main = fib 30;
