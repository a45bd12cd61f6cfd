import Prelude hiding (even, odd, (^))

data Nat = Z | S Nat deriving Show

plus, times :: Nat -> Nat -> Nat
Z   `plus` n = n
S m `plus` n = S (m `plus` n)
times Z     _ = Z
times (S m) n = n `plus` times m n

(^) :: Nat -> Nat -> Nat
_ ^ Z = S Z
m ^ S n = times m (m ^ n)

even Z = True
even (S n) = odd n
odd Z = False
odd (S n) = even n

toInt :: Nat -> Int
toInt Z = 0 ; toInt (S n) = 1 + toInt n

two = S (S Z)

main = print (plus two (S Z), toInt (two ^ two ^ S two), even two)
