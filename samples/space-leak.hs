-- thunkscope: -s heap --gc every:25 --mark-rate 1
-- A space leak, and the bang that cures it.
-- Watch the chart: lazy keeps a chain of additions alive until the very
-- end, and then strict does the same work in a handful of cells.

lazy total 0 = total
lazy total n = lazy (total + n) (n - 1)

strict !total 0 = total
strict !total n = strict (total + n) (n - 1)

main = print (lazy 0 40, strict 0 40)
