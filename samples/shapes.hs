-- One name, and the type picks its instance.
-- A method that an instance leaves out is the class's own.

data Circle = Circle Double
data Box = Box Double Double

class Shape a where
  area :: a -> Double
  isLarge :: a -> Bool
  isLarge shape = area shape > 10

instance Shape Circle where
  area (Circle r) = 3.14 * r * r

instance Shape Box where
  area (Box width height) = width * height

main = print (isLarge (Circle 2), isLarge (Box 2 1.5))
