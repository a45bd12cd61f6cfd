-- thunkscope: -s infer-w
-- Each line doubles the size of the type.
-- Inference takes exponential time at worst. After Grange, chapter 2.

fun pair a b use = use a b;
fun small = pair pair pair;
fun medium = pair small small;
fun large = pair medium medium;
fun main = 0;
