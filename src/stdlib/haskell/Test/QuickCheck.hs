-- Testing properties on random values, and shrinking a value that fails.
module Test.QuickCheck
  ( Gen, choose, chooseInt, chooseInteger, chooseEnum, chooseAny, oneof, frequency, elements,
    growingElements, sized, getSize, resize, scale, variant, suchThat, suchThatMap, suchThatMaybe,
    listOf, listOf1, vectorOf, vector, infiniteListOf, infiniteList, shuffle, sublistOf,
    orderedList, generate, sample, sample', Arbitrary (..), CoArbitrary (..),
    arbitrarySizedIntegral, arbitrarySizedNatural, arbitrarySizedFractional,
    arbitraryBoundedIntegral, arbitraryBoundedEnum, arbitraryASCIIChar, arbitraryPrintableChar,
    arbitraryUnicodeChar, shrinkNothing, shrinkList, shrinkMap, shrinkIntegral, shrinkRealFrac,
    coarbitraryIntegral, coarbitraryEnum, coarbitraryShow, Positive (..), Negative (..),
    NonNegative (..), NonPositive (..), NonZero (..), Small (..), Large (..), NonEmptyList (..),
    OrderedList (..), SortedList (..), ASCIIString (..), PrintableString (..), Blind (..),
    Fixed (..), Property, Testable (..), Discard (..), discard, forAll, forAllShrink, forAllShow,
    forAllBlind, shrinking, (==>), (===), (=/=), (.&&.), (.||.), (.&.), conjoin, disjoin,
    counterexample, printTestCase, whenFail, label, collect, classify, tabulate, cover,
    expectFailure, ioProperty, withMaxSuccess, once, again, verbose, noShrinking, mapSize,
    Args (..), Result (..), stdArgs, isSuccess, quickCheck, quickCheckWith, quickCheckResult,
    quickCheckWithResult, verboseCheck, verboseCheckWith, verboseCheckResult,
    verboseCheckWithResult
  ) where

import Control.Exception (SomeException, catch, evaluate)
import Data.List (group, intercalate, nub, sort, sortOn)
import Data.Word (Word)
import System.Random (Random (..), StdGen, mkStdGen, newStdGen, next)

infixr 0 ==>
infixr 1 .&&., .||., .&.
infix 4 ===, =/=

-- Generators

-- A function of a seed and a size. Of two generators in sequence, the first gets a hash of the
-- seed and the second its successor.
newtype Gen a = Gen (Int -> Int -> a)

runGen :: Gen a -> Int -> Int -> a
runGen (Gen g) seed size = g seed size

instance Functor Gen where
  fmap f (Gen g) = Gen (\s n -> f (g s n))

instance Applicative Gen where
  pure x = Gen (\_ _ -> x)
  Gen f <*> Gen g = Gen (\s n -> f (primMix s) n (g (s + 1) n))

instance Monad Gen where
  Gen g >>= f = Gen (\s n -> runGen (f (g (primMix s) n)) (s + 1) n)

below :: Int -> Int -> Int
below count seed = primMix seed `mod` count

choose :: Random a => (a, a) -> Gen a
choose bounds = Gen (\s _ -> fst (randomR bounds (mkStdGen s)))

chooseAny :: Random a => Gen a
chooseAny = Gen (\s _ -> fst (random (mkStdGen s)))

chooseInt :: (Int, Int) -> Gen Int
chooseInt bounds = choose bounds

chooseInteger :: (Integer, Integer) -> Gen Integer
chooseInteger bounds = choose bounds

chooseEnum :: Enum a => (a, a) -> Gen a
chooseEnum (lo, hi) = fmap toEnum (choose (fromEnum lo, fromEnum hi))

elements, growingElements :: [a] -> Gen a
elements [] = error "QuickCheck.elements used with empty list"
elements xs = let count = length xs in Gen (\s _ -> xs !! below count s)
growingElements [] = error "QuickCheck.growingElements used with empty list"
growingElements xs = sized (\n -> elements (take (1 + n * length xs `div` 100) xs))

oneof :: [Gen a] -> Gen a
oneof [] = error "QuickCheck.oneof used with empty list"
oneof gens = elements gens >>= id

frequency :: [(Int, Gen a)] -> Gen a
frequency [] = error "QuickCheck.frequency used with empty list"
frequency choices
  | any ((< 0) . fst) choices = error "QuickCheck.frequency: negative weight"
  | total == 0 = error "QuickCheck.frequency: all weights were zero"
  | otherwise = Gen (\s n -> runGen (pick (below total s) choices) (s + 1) n)
  where total = sum (map fst choices)
        pick k ((weight, g):rest) = if k < weight then g else pick (k - weight) rest

sized :: (Int -> Gen a) -> Gen a
sized f = Gen (\s n -> runGen (f n) s n)

getSize :: Gen Int
getSize = Gen (\_ n -> n)

resize :: Int -> Gen a -> Gen a
resize n (Gen g)
  | n < 0 = error "Test.QuickCheck.resize: negative size"
  | otherwise = Gen (\s _ -> g s n)

scale :: (Int -> Int) -> Gen a -> Gen a
scale f g = sized (\n -> resize (f n) g)

variant :: Integral n => n -> Gen a -> Gen a
variant k (Gen g) = Gen (\s n -> g (primMix (primMix s + fromIntegral k)) n)

suchThat :: Gen a -> (a -> Bool) -> Gen a
suchThat (Gen g) p = Gen go
  where go s n = let x = g (primMix s) n in if p x then x else go (s + 1) (n + 1)

suchThatMap :: Gen a -> (a -> Maybe b) -> Gen b
suchThatMap g f = g >>= \x -> maybe (scale (+ 1) (suchThatMap g f)) return (f x)

suchThatMaybe :: Gen a -> (a -> Bool) -> Gen (Maybe a)
suchThatMaybe g p = sized (\n -> foldr attempt (return Nothing) [n .. 2 * n])
  where attempt n later = resize n g >>= \x -> if p x then return (Just x) else later

listOf, listOf1, infiniteListOf :: Gen a -> Gen [a]
listOf (Gen g) = Gen (\s n -> draws g (below (n + 1) s) (s + 1) n)
listOf1 (Gen g) = Gen (\s n -> draws g (1 + below (max 1 n) s) (s + 1) n)
infiniteListOf g = vectorOf maxBound g

vectorOf :: Int -> Gen a -> Gen [a]
vectorOf count (Gen g) = Gen (\s n -> draws g (max 0 count) s n)

draws :: (Int -> Int -> a) -> Int -> Int -> Int -> [a]
draws _ 0 _ _ = []
draws g count s n = g (primMix (s + count)) n : draws g (count - 1) s n

vector :: Arbitrary a => Int -> Gen [a]
vector count = vectorOf count arbitrary

infiniteList :: Arbitrary a => Gen [a]
infiniteList = infiniteListOf arbitrary

orderedList :: (Ord a, Arbitrary a) => Gen [a]
orderedList = fmap sort arbitrary

shuffle, sublistOf :: [a] -> Gen [a]
shuffle xs = fmap (\keys -> map snd (sortOn fst (zip keys xs))) (infiniteListOf (Gen const))
sublistOf xs = fmap (\keeps -> [x | (x, True) <- zip xs keeps]) infiniteList

newSeed :: IO Int
newSeed = fmap (fst . next) newStdGen

generate :: Gen a -> IO a
generate g = fmap (\s -> runGen g s 30) newSeed

sample' :: Gen a -> IO [a]
sample' g = generate (sequence [resize n g | n <- [0, 2 .. 20]])

sample :: Show a => Gen a -> IO ()
sample g = sample' g >>= mapM_ print

-- Arbitrary values

class Arbitrary a where
  arbitrary :: Gen a
  shrink :: a -> [a]
  shrink _ = []

instance Arbitrary () where
  arbitrary = return ()

instance Arbitrary Bool where
  arbitrary = Gen (\s _ -> below 2 s == 1)
  shrink b = [False | b]

instance Arbitrary Ordering where
  arbitrary = elements [LT, EQ, GT]
  shrink GT = [EQ, LT]
  shrink LT = [EQ]
  shrink EQ = []

instance Arbitrary Int where
  arbitrary = Gen (\s n -> primMix s `mod` (2 * n + 1) - n)
  shrink n = shrinkIntegral n

instance Arbitrary Integer where
  arbitrary = arbitrarySizedIntegral
  shrink n = shrinkIntegral n

instance Arbitrary Word where
  arbitrary = arbitrarySizedNatural
  shrink n = shrinkIntegral n

instance Arbitrary Double where
  arbitrary = arbitrarySizedFractional
  shrink x = shrinkDecimal x

instance Arbitrary Float where
  arbitrary = arbitrarySizedFractional
  shrink x = shrinkDecimal x

instance Arbitrary Rational where
  arbitrary = arbitrarySizedFractional
  shrink x = shrinkRealFrac x

instance Arbitrary Char where
  arbitrary = Gen (\s n -> if below 4 s > 0 then chr (below 128 (s + 1))
                           else runGen arbitraryUnicodeChar (s + 1) n)
  shrink c = filter (\d -> rank d < rank c) (nub ("abc" ++ lower ++ "ABC123 \n"))
    where lower = [chr (ord c + 32) | 'A' <= c && c <= 'Z']
          rank d = (d < 'a' || d > 'z', d < 'A' || d > 'Z', not (isDigit d), d /= ' ', d /= '\n', d)

instance Arbitrary a => Arbitrary [a] where
  arbitrary = listOf arbitrary
  shrink xs = shrinkList shrink xs

instance Arbitrary a => Arbitrary (Maybe a) where
  arbitrary = frequency [(1, return Nothing), (3, fmap Just arbitrary)]
  shrink Nothing = []
  shrink (Just x) = Nothing : map Just (shrink x)

instance (Arbitrary a, Arbitrary b) => Arbitrary (Either a b) where
  arbitrary = oneof [fmap Left arbitrary, fmap Right arbitrary]
  shrink (Left x) = map Left (shrink x)
  shrink (Right y) = map Right (shrink y)

instance (Arbitrary a, Arbitrary b) => Arbitrary (a, b) where
  arbitrary = (,) <$> arbitrary <*> arbitrary
  shrink (a, b) = [(x, b) | x <- shrink a] ++ [(a, y) | y <- shrink b]

instance (Arbitrary a, Arbitrary b, Arbitrary c) => Arbitrary (a, b, c) where
  arbitrary = (,,) <$> arbitrary <*> arbitrary <*> arbitrary
  shrink (a, b, c) = [(x, y, z) | (x, (y, z)) <- shrink (a, (b, c))]

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d) => Arbitrary (a, b, c, d) where
  arbitrary = (,,,) <$> arbitrary <*> arbitrary <*> arbitrary <*> arbitrary
  shrink (a, b, c, d) = [(w, x, y, z) | (w, (x, y, z)) <- shrink (a, (b, c, d))]

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d, Arbitrary e)
    => Arbitrary (a, b, c, d, e) where
  arbitrary = (,,,,) <$> arbitrary <*> arbitrary <*> arbitrary <*> arbitrary <*> arbitrary
  shrink (a, b, c, d, e) = [(v, w, x, y, z) | (v, (w, x, y, z)) <- shrink (a, (b, c, d, e))]

instance (CoArbitrary a, Arbitrary b) => Arbitrary (a -> b) where
  arbitrary = Gen (\s n x -> runGen (coarbitrary x arbitrary) s n)

arbitrarySizedIntegral, arbitrarySizedNatural :: Integral a => Gen a
arbitrarySizedIntegral = Gen (\s n -> fromIntegral (below (2 * n + 1) s - n))
arbitrarySizedNatural = Gen (\s n -> fromIntegral (below (n + 1) s))

arbitrarySizedFractional :: Fractional a => Gen a
arbitrarySizedFractional = Gen $ \s n ->
  let d = 1 + below 999999999 s
  in fromIntegral (below (2 * n * d + 1) (s + 1) - n * d) / fromIntegral d

arbitraryBoundedIntegral :: (Bounded a, Integral a) => Gen a
arbitraryBoundedIntegral = between minBound maxBound
  where between :: Integral b => b -> b -> Gen b
        between lo hi = fmap fromInteger (choose (toInteger lo, toInteger hi))

arbitraryBoundedEnum :: (Bounded a, Enum a) => Gen a
arbitraryBoundedEnum = chooseEnum (minBound, maxBound)

arbitraryASCIIChar, arbitraryPrintableChar, arbitraryUnicodeChar :: Gen Char
arbitraryASCIIChar = Gen (\s _ -> chr (below 128 s))
arbitraryPrintableChar = Gen (\s _ -> chr (32 + below 95 s))
-- Stops short of the surrogates.
arbitraryUnicodeChar = Gen (\s _ -> chr (below 55296 s))

shrinkNothing :: a -> [a]
shrinkNothing _ = []

shrinkMap :: Arbitrary a => (a -> b) -> (b -> a) -> b -> [b]
shrinkMap from to x = map from (shrink (to x))

-- First without ever shorter stretches, then with one element shrunk.
shrinkList :: (a -> [a]) -> [a] -> [[a]]
shrinkList smaller xs =
  [take i xs ++ drop (i + k) xs | k <- halvings n, i <- [0, k .. n - k]] ++ each xs
  where n = length xs
        each [] = []
        each (y:ys) = map (: ys) (smaller y) ++ map (y :) (each ys)

halvings :: Integral a => a -> [a]
halvings n = if n == 0 then [] else n : halvings (n `quot` 2)

shrinkIntegral :: Integral a => a -> [a]
shrinkIntegral n = [negate n | n < 0, negate n > n] ++ map (n -) (halvings n)

shrinkRealFrac, shrinkDecimal :: RealFrac a => a -> [a]
shrinkRealFrac x
  | x - x /= 0 = [0]
  | x < 0 = negate x : map negate (shrinkRealFrac (negate x))
  | otherwise = filter (< x) (map fromInteger (shrinkIntegral (truncate x) ++ [truncate x]))
shrinkDecimal x
  | x - x /= 0 || x < 0 && x == cut 1 = shrinkRealFrac x
  | x < 0 = negate x : map negate (shrinkDecimal (negate x))
  | otherwise = shrinkRealFrac x ++ concatMap nearer (takeWhile coarse [10, 100, 1000, 10000])
  where cut unit = fromInteger (truncate (x * unit)) / unit
        coarse unit = cut (unit / 10) /= x
        nearer unit = filter (< x) (map (/ unit) (shrinkRealFrac (x * unit)))

class CoArbitrary a where
  coarbitrary :: a -> Gen b -> Gen b

instance CoArbitrary () where coarbitrary _ g = g
instance CoArbitrary Bool where coarbitrary b g = coarbitraryEnum b g
instance CoArbitrary Ordering where coarbitrary o g = coarbitraryEnum o g
instance CoArbitrary Char where coarbitrary c g = coarbitraryEnum c g
instance CoArbitrary Int where coarbitrary n g = variant n g
instance CoArbitrary Integer where coarbitrary n g = variant n g
instance CoArbitrary Double where coarbitrary x g = coarbitraryShow x g
instance CoArbitrary Float where coarbitrary x g = coarbitraryShow x g

instance CoArbitrary a => CoArbitrary [a] where
  coarbitrary [] g = coarbitrary False g
  coarbitrary (x:xs) g = coarbitrary True (coarbitrary x (coarbitrary xs g))

instance CoArbitrary a => CoArbitrary (Maybe a) where
  coarbitrary m g = coarbitrary (maybe [] (: []) m) g

instance (CoArbitrary a, CoArbitrary b) => CoArbitrary (Either a b) where
  coarbitrary (Left x) g = coarbitrary (False, x) g
  coarbitrary (Right y) g = coarbitrary (True, y) g

instance (CoArbitrary a, CoArbitrary b) => CoArbitrary (a, b) where
  coarbitrary (x, y) g = coarbitrary x (coarbitrary y g)

instance (CoArbitrary a, CoArbitrary b, CoArbitrary c) => CoArbitrary (a, b, c) where
  coarbitrary (x, y, z) g = coarbitrary (x, (y, z)) g

coarbitraryIntegral :: Integral a => a -> Gen b -> Gen b
coarbitraryIntegral n g = variant n g

coarbitraryEnum :: Enum a => a -> Gen b -> Gen b
coarbitraryEnum x g = variant (fromEnum x) g

coarbitraryShow :: Show a => a -> Gen b -> Gen b
coarbitraryShow x g = coarbitrary (show x) g

-- Modifiers

newtype Positive a = Positive { getPositive :: a } deriving (Eq, Ord, Show)
newtype Negative a = Negative { getNegative :: a } deriving (Eq, Ord, Show)
newtype NonNegative a = NonNegative { getNonNegative :: a } deriving (Eq, Ord, Show)
newtype NonPositive a = NonPositive { getNonPositive :: a } deriving (Eq, Ord, Show)
newtype NonZero a = NonZero { getNonZero :: a } deriving (Eq, Ord, Show)
newtype Small a = Small { getSmall :: a } deriving (Eq, Ord, Show)
newtype Large a = Large { getLarge :: a } deriving (Eq, Ord, Show)
newtype NonEmptyList a = NonEmpty { getNonEmpty :: [a] } deriving (Eq, Ord, Show)
newtype OrderedList a = Ordered { getOrdered :: [a] } deriving (Eq, Ord, Show)
newtype SortedList a = Sorted { getSorted :: [a] } deriving (Eq, Ord, Show)
newtype ASCIIString = ASCIIString { getASCIIString :: String } deriving (Eq, Ord, Show)
newtype PrintableString = PrintableString { getPrintableString :: String } deriving (Eq, Ord, Show)
newtype Fixed a = Fixed { getFixed :: a } deriving (Eq, Ord, Show)
newtype Blind a = Blind { getBlind :: a } deriving (Eq, Ord)

instance Show (Blind a) where
  show _ = "(*)"

instance (Num a, Ord a, Arbitrary a) => Arbitrary (Positive a) where
  arbitrary = fmap Positive (fmap abs arbitrary `suchThat` (> 0))
  shrink (Positive x) = [Positive y | y <- shrink x, y > 0]

instance (Num a, Ord a, Arbitrary a) => Arbitrary (Negative a) where
  arbitrary = fmap Negative (arbitrary `suchThat` (< 0))
  shrink (Negative x) = [Negative y | y <- shrink x, y < 0]

instance (Num a, Ord a, Arbitrary a) => Arbitrary (NonNegative a) where
  arbitrary = fmap NonNegative (fmap abs arbitrary `suchThat` (>= 0))
  shrink (NonNegative x) = [NonNegative y | y <- shrink x, y >= 0]

instance (Num a, Ord a, Arbitrary a) => Arbitrary (NonPositive a) where
  arbitrary = fmap NonPositive (arbitrary `suchThat` (<= 0))
  shrink (NonPositive x) = [NonPositive y | y <- shrink x, y <= 0]

instance (Num a, Eq a, Arbitrary a) => Arbitrary (NonZero a) where
  arbitrary = fmap NonZero (arbitrary `suchThat` (/= 0))
  shrink (NonZero x) = [NonZero y | y <- shrink x, y /= 0]

instance Integral a => Arbitrary (Small a) where
  arbitrary = fmap Small arbitrarySizedIntegral
  shrink (Small x) = map Small (shrinkIntegral x)

instance (Integral a, Bounded a) => Arbitrary (Large a) where
  arbitrary = fmap Large arbitraryBoundedIntegral
  shrink (Large x) = map Large (shrinkIntegral x)

instance Arbitrary a => Arbitrary (NonEmptyList a) where
  arbitrary = fmap NonEmpty (listOf1 arbitrary)
  shrink (NonEmpty xs) = [NonEmpty ys | ys <- shrink xs, not (null ys)]

instance (Ord a, Arbitrary a) => Arbitrary (OrderedList a) where
  arbitrary = fmap Ordered orderedList
  shrink (Ordered xs) = [Ordered ys | ys <- shrink xs, sort ys == ys]

instance (Ord a, Arbitrary a) => Arbitrary (SortedList a) where
  arbitrary = fmap Sorted orderedList
  shrink (Sorted xs) = map (Sorted . sort) (shrink xs)

instance Arbitrary ASCIIString where
  arbitrary = fmap ASCIIString (listOf arbitraryASCIIChar)
  shrink (ASCIIString s) = map ASCIIString (shrink s)

instance Arbitrary PrintableString where
  arbitrary = fmap PrintableString (listOf arbitraryPrintableChar)
  shrink (PrintableString s) = map PrintableString (shrink s)

instance Arbitrary a => Arbitrary (Fixed a) where
  arbitrary = fmap Fixed arbitrary

instance Arbitrary a => Arbitrary (Blind a) where
  arbitrary = fmap Blind arbitrary
  shrink (Blind x) = map Blind (shrink x)

-- Properties

newtype Property = Property (Gen Test)

-- One test, with its values chosen.
data Test
  = Holds Bool
  | Skip
  | Given [String] Test [Test]  -- a value as it is shown, its test, and those of smaller values
  | Marked Mark Test
  | Unshrunk Test
  | Action (IO Test)
  | Both Test Test
  | OneOf Test Test

data Mark
  = Notes [String] | Label String | Class String | Table String [String] | Cover Double String
  | OnFailure (IO ()) | Limit Int | Repeats Bool | ExpectFailure | Verbose

data Discard = Discard

class Testable prop where
  property :: prop -> Property

instance Testable Property where
  property p = p

instance Testable Bool where
  property b = Property (Gen (\_ _ -> Holds $! b))

instance Testable () where
  property u = property (u `seq` True)

instance Testable Discard where
  property _ = Property (Gen (\_ _ -> Skip))

instance Testable prop => Testable (Maybe prop) where
  property m = maybe (property Discard) property m

instance Testable prop => Testable (Gen prop) where
  property (Gen g) = again (Property (Gen (\s n -> testOf (g (primMix s) n) (s + 1) n)))

instance (Arbitrary a, Show a, Testable prop) => Testable (a -> prop) where
  property f = forAllShrink arbitrary shrink f

testOf :: Testable prop => prop -> Int -> Int -> Test
testOf p seed size = case property p of
  Property (Gen g) -> g seed size

mark :: Testable prop => Mark -> prop -> Property
mark m p = Property (Gen (\s n -> Marked m (testOf p s n)))

quantify :: Testable prop => Gen a -> (a -> [a]) -> (a -> [String]) -> (a -> prop) -> Property
quantify (Gen g) smaller shown f = Property $ Gen $ \s n ->
  let given x = Given (shown x) (testOf (f x) (s + 1) n) (map given (smaller x))
  in given (g (primMix s) n)

forAll :: (Show a, Testable prop) => Gen a -> (a -> prop) -> Property
forAll g f = forAllShrink g shrinkNothing f

forAllShrink :: (Show a, Testable prop) => Gen a -> (a -> [a]) -> (a -> prop) -> Property
forAllShrink g smaller f = quantify g smaller (\x -> [show x]) f

forAllShow :: Testable prop => Gen a -> (a -> String) -> (a -> prop) -> Property
forAllShow g shown f = quantify g shrinkNothing (\x -> [shown x]) f

forAllBlind :: Testable prop => Gen a -> (a -> prop) -> Property
forAllBlind g f = quantify g shrinkNothing (const []) f

shrinking :: Testable prop => (a -> [a]) -> a -> (a -> prop) -> Property
shrinking smaller x f = quantify (return x) smaller (const []) f

(==>) :: Testable prop => Bool -> prop -> Property
False ==> _ = property Discard
True ==> p = property p

discard :: a
discard = errorWithoutStackTrace discardMessage

discardMessage :: String
discardMessage = "QuickCheck.discard"

(===), (=/=) :: (Eq a, Show a) => a -> a -> Property
x === y = let same = x == y in counterexample (compared same x y) same
x =/= y = let same = x == y in counterexample (compared same x y) (not same)

compared :: Show a => Bool -> a -> a -> String
compared same x y = show x ++ (if same then " == " else " /= ") ++ show y

(.&&.), (.||.), (.&.) :: (Testable p, Testable q) => p -> q -> Property
p .&&. q = Property (Gen (\s n -> Both (testOf p (primMix s) n) (testOf q (s + 1) n)))
p .||. q = Property (Gen (\s n -> OneOf (testOf p (primMix s) n) (testOf q (s + 1) n)))
p .&. q = forAllShow arbitrary (\left -> if left then "LHS" else "RHS") $ \left ->
  if left then property p else property q

conjoin, disjoin :: Testable prop => [prop] -> Property
conjoin ps = again (foldr (.&&.) (property True) ps)
disjoin ps = again (if null ps then property False else foldr1 (.||.) (map property ps))

counterexample, printTestCase, label :: Testable prop => String -> prop -> Property
counterexample text p = mark (Notes [text]) p
printTestCase text p = counterexample text p
label text p = mark (Label text) p

collect :: (Show a, Testable prop) => a -> prop -> Property
collect x p = label (show x) p

classify :: Testable prop => Bool -> String -> prop -> Property
classify applies text p = if applies then mark (Class text) p else property p

tabulate :: Testable prop => String -> [String] -> prop -> Property
tabulate name entries p = mark (Table name entries) p

cover :: Testable prop => Double -> Bool -> String -> prop -> Property
cover share applies text p = mark (Cover share text) (classify applies text p)

whenFail :: Testable prop => IO () -> prop -> Property
whenFail action p = mark (OnFailure action) p

withMaxSuccess :: Testable prop => Int -> prop -> Property
withMaxSuccess count p = mark (Limit count) p

expectFailure, once, again, verbose, noShrinking :: Testable prop => prop -> Property
expectFailure p = mark ExpectFailure p
once p = mark (Repeats False) p
again p = mark (Repeats True) p
verbose p = mark Verbose p
noShrinking p = Property (Gen (\s n -> Unshrunk (testOf p s n)))

mapSize :: Testable prop => (Int -> Int) -> prop -> Property
mapSize f p = Property (Gen (\s n -> testOf p s (f n)))

ioProperty :: Testable prop => IO prop -> Property
ioProperty action = Property (Gen (\s n -> Action (fmap (\p -> Unshrunk (testOf p s n)) action)))

-- Running one test

-- A failure has its reason and the smaller tests to try. The marks are outermost first.
data Verdict = Passed | Skipped | Failed String [Test]
data Trial = Trial Verdict [Mark]

-- Each level catches for itself, so that the values around an exception are still reported.
run :: Test -> IO Trial
run test = catch (evaluate test >>= step) (return . thrown)

thrown :: SomeException -> Trial
thrown e
  | text == discardMessage = Trial Skipped []
  | length (lines text) <= 1 = Trial (Failed ("Exception: '" ++ text ++ "'") []) []
  | otherwise = Trial (Failed (intercalate "\n  " ("Exception:" : lines text)) []) []
  where text = show e

step :: Test -> IO Trial
step (Holds True) = return (Trial Passed [])
step (Holds False) = return (Trial (Failed "Falsified" []) [])
step Skip = return (Trial Skipped [])
step (Given shown test smaller) = run test >>= \(Trial verdict marks) -> return $ Trial
  (retrying (\inner -> smaller ++ [Given shown t [] | t <- inner]) verdict)
  (Repeats True : Notes shown : marks)
step (Marked m test) = run test >>= \(Trial verdict marks) ->
  return (Trial (retrying (map (Marked m)) verdict) (m : marks))
step (Unshrunk test) = run test >>= \(Trial verdict marks) ->
  return (Trial (retrying (const []) verdict) marks)
step (Action action) = action >>= run
step (Both a b) = run a >>= \first -> case first of
  Trial Passed marks -> run b >>= \(Trial verdict later) ->
    return (Trial verdict (Repeats True : filter (not . isNote) marks ++ later))
  Trial Skipped _ -> run b >>= \second -> case second of
    Trial Passed _ -> return first
    _ -> return second
  _ -> return first
step (OneOf a b) = run a >>= \first -> case first of
  Trial Passed marks -> return (Trial Passed (Repeats True : marks))
  Trial Skipped _ -> run b >>= \second -> case second of
    Trial Passed _ -> return second
    _ -> return first
  Trial (Failed why as) marks -> run b >>= \(Trial verdict later) -> return $ case verdict of
    Failed other bs -> Trial
      (Failed (why ++ ", " ++ other) (map (`OneOf` b) as ++ map (OneOf a) bs))
      (marks ++ Notes [""] : later ++ [Notes [""]])
    _ -> Trial verdict (Repeats True : later)

retrying :: ([Test] -> [Test]) -> Verdict -> Verdict
retrying f (Failed why smaller) = Failed why (f smaller)
retrying _ verdict = verdict

isNote :: Mark -> Bool
isNote (Notes _) = True
isNote _ = False

notesOf :: [Mark] -> IO [String]
notesOf marks = mapM safely (concat [texts | Notes texts <- marks])
  where safely text = catch (evaluate (foldr seq text text)) (return . excuse)
        excuse :: SomeException -> String
        excuse e = "Exception thrown while showing test case: '" ++ show e ++ "'"

-- Running many

data Args = Args
  { replay :: Maybe (StdGen, Int), maxSuccess :: Int, maxDiscardRatio :: Int, maxSize :: Int,
    chatty :: Bool, maxShrinks :: Int
  } deriving Show

data Result
  = Success { numTests :: Int, numDiscarded :: Int, output :: String }
  | GaveUp { numTests :: Int, numDiscarded :: Int, output :: String }
  | Failure
      { numTests :: Int, numDiscarded :: Int, numShrinks :: Int, reason :: String,
        output :: String, failingTestCase :: [String] }
  | NoExpectedFailure { numTests :: Int, numDiscarded :: Int, output :: String }
  deriving Show

stdArgs :: Args
stdArgs = Args Nothing 100 10 100 True maxBound

isSuccess :: Result -> Bool
isSuccess (Success _ _ _) = True
isSuccess _ = False

quickCheck, verboseCheck :: Testable prop => prop -> IO ()
quickCheck p = quickCheckWith stdArgs p
verboseCheck p = quickCheck (verbose p)

quickCheckWith, verboseCheckWith :: Testable prop => Args -> prop -> IO ()
quickCheckWith args p = quickCheckWithResult args p >> return ()
verboseCheckWith args p = quickCheckWith args (verbose p)

quickCheckResult, verboseCheckResult :: Testable prop => prop -> IO Result
quickCheckResult p = quickCheckWithResult stdArgs p
verboseCheckResult p = quickCheckResult (verbose p)

quickCheckWithResult, verboseCheckWithResult :: Testable prop => Args -> prop -> IO Result
quickCheckWithResult args p = do
  seed <- maybe newSeed (return . fst . next . fst) (replay args)
  check args (testOf (property p)) seed
verboseCheckWithResult args p = quickCheckWithResult args (verbose p)

-- The marks of the tests that passed are kept for the statistics, latest first.
check :: Args -> (Int -> Int -> Test) -> Int -> IO Result
check args test seed = go (maxSuccess args) 0 0 0 []
  where
    go !limit !passed !skipped !lately history
      | passed >= limit = finish args passed skipped history
      | skipped >= maxDiscardRatio args * limit = report args (GaveUp passed skipped)
          ("*** Gave up! Passed only " ++ tally passed skipped " tests" ++ statistics history)
      | otherwise = attempt args this >>= \(Trial verdict marks) -> case verdict of
          Passed -> go (limitOf (passed + 1) limit marks) (passed + 1) skipped 0 (marks : history)
          Skipped -> go (wanted limit marks) passed (skipped + 1) (lately + 1) history
          Failed why smaller -> minimise args (passed + 1) skipped 0 why marks smaller
      where this = test (primMix (seed + passed + skipped)) (sizeFor args passed lately)

-- A property that chooses no values is tested once.
limitOf :: Int -> Int -> [Mark] -> Int
limitOf passed limit marks = if repeats marks then wanted limit marks else passed
  where repeats [] = False
        repeats (Repeats answer:_) = answer
        repeats (_:rest) = repeats rest

wanted :: Int -> [Mark] -> Int
wanted limit [] = limit
wanted _ (Limit count:_) = count
wanted limit (_:marks) = wanted limit marks

-- Sizes rise to the greatest and start again, faster if the tests left are too few to reach it.
sizeFor :: Args -> Int -> Int -> Int
sizeFor (Args _ count _ top _ _) passed lately
  | top <= 0 = 0
  | passed >= count || passed < count - spare = min top (passed `mod` top + lately `div` 10)
  | otherwise = min top (passed `mod` top * top `div` spare + lately `div` 10)
  where spare = count `mod` top

attempt :: Args -> Test -> IO Trial
attempt args test = run test >>= \trial -> case trial of
  Trial verdict marks | not (null [() | Verbose <- marks]) -> do
    notes <- notesOf marks
    say args (unlines (heading verdict : notes) ++ "\n")
    return trial
  _ -> return trial
  where heading Passed = "Passed:"
        heading Skipped = "Skipped (precondition false):"
        heading (Failed _ _) = "Failed:"

minimise :: Args -> Int -> Int -> Int -> String -> [Mark] -> [Test] -> IO Result
minimise args tests skipped shrinks why marks (test:others) | shrinks < maxShrinks args =
  attempt args test >>= \trial -> case trial of
    Trial (Failed newWhy smaller) newMarks ->
      minimise args tests skipped (shrinks + 1) newWhy newMarks smaller
    _ -> minimise args tests skipped shrinks why marks others
minimise args tests skipped shrinks why marks _ = do
  notes <- notesOf marks
  result <- if expectsFailure marks
    then report args (Success tests skipped) ("+++ OK, failed as expected. " ++ story notes)
    else report args (\text -> Failure tests skipped shrinks why text notes)
      ("*** Failed! " ++ story notes)
  sequence_ [action | OnFailure action <- marks]
  return result
  where effort = "(after " ++ counted tests "test"
          ++ (if shrinks > 0 then " and " ++ counted shrinks "shrink" else "") ++ "):"
        story notes
          | '\n' `elem` why = unlines (effort : why : notes)
          | otherwise = unlines ((why ++ " " ++ effort) : notes)

expectsFailure :: [Mark] -> Bool
expectsFailure marks = not (null [() | ExpectFailure <- marks])

finish :: Args -> Int -> Int -> [[Mark]] -> IO Result
finish args passed skipped history
  | any expectsFailure (take 1 history) = report args (NoExpectedFailure passed skipped)
      ("*** Failed! Passed " ++ count ++ " (expected failure)" ++ statistics history)
  | otherwise =
      report args (Success passed skipped) ("+++ OK, passed " ++ count ++ statistics history)
  where count = tally passed skipped ""

report :: Args -> (String -> Result) -> String -> IO Result
report args result text = say args text >> return (result text)

say :: Args -> String -> IO ()
say args text = if chatty args then putStr text else return ()

counted :: Int -> String -> String
counted n noun = show n ++ " " ++ noun ++ if n == 1 then "" else "s"

tally :: Int -> Int -> String -> String
tally passed 0 _ = counted passed "test"
tally passed skipped noun = counted passed "test" ++ "; " ++ show skipped ++ " discarded" ++ noun

-- The end of the line of results, and what follows it.
statistics :: [[Mark]] -> String
statistics history = case filter (not . null) (classes : labels) of
  [] -> ".\n" ++ paragraphs extras
  [[line]] -> " (" ++ dropWhile (== ' ') line ++ ").\n" ++ paragraphs extras
  block:blocks -> ":\n" ++ unlines block ++ paragraphs (blocks ++ extras)
  where
    total = length history
    marks = concat history
    inClass = concat [nub [text | Class text <- ms] | ms <- history]
    classes = shares total inClass
    labels = columns [[text | Label text <- ms] | ms <- history]
    columns rows = case [text | text:_ <- rows] of
      [] -> []
      column -> shares total column : columns (map (drop 1) rows)
    extras = map table (sort (nub [name | Table name _ <- marks])) ++ filter (not . null) [lacking]
    table name = (name ++ " (" ++ show (length entries) ++ " in total):")
      : shares (length entries) entries
      where entries = concat [texts | Table other texts <- marks, other == name]
    lacking =
      [ "Only " ++ dropWhile (== ' ') (percent total (fromIntegral count / fromIntegral total))
          ++ " " ++ text ++ ", but expected " ++ dropWhile (== ' ') (percent total (share / 100))
      | (text, share) <- nub [(t, s) | Cover s t <- marks],
        let count = length (filter (== text) inClass),
        fromIntegral (100 * count) < share * fromIntegral total ]
    paragraphs blocks = concatMap (\block -> '\n' : unlines block) blocks

shares :: Int -> [String] -> [String]
shares total texts =
  [ percent total (fromIntegral (length same) / fromIntegral total) ++ " " ++ head same
  | same <- sortOn (negate . length) (group (sort texts)) ]

-- With as many decimals as the number of tests can tell apart.
percent :: Int -> Double -> String
percent total share = [' ' | whole < 10] ++ show whole ++ decimals ++ "%"
  where places = max 0 (length (show (total - 1)) - 2)
        unit = 10 ^ places :: Int
        (whole, part) = round (share * 100 * fromIntegral unit) `divMod` unit
        decimals = if places == 0 then "" else '.' : tail (show (unit + part))
