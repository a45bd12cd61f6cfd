-- Folds and traversals of any container. On lists they are the equations of Prelude.Base.
module Prelude.Foldable where

import qualified Prelude.Base as List

infix 4 `elem`, `notElem`

-- Those from concat on are methods only so that lists can have their own equations.
class Foldable t where
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  fold :: Monoid m => t m -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  concat :: t [a] -> [a]
  concatMap :: (a -> [b]) -> t a -> [b]
  and, or :: t Bool -> Bool
  all, any :: (a -> Bool) -> t a -> Bool
  mapM_ :: Monad m => (a -> m b) -> t a -> m ()
  sequence_ :: Monad m => t (m a) -> m ()
  foldMap f t = foldr (\x rest -> f x <> rest) mempty t
  foldMap' f t = foldl' (\done x -> done <> f x) mempty t
  fold t = foldMap id t
  foldr f z t = applyChain (foldMap (\x -> Chain (f x)) t) z
  foldr' f z t = case reverse (toList t) of
    [] -> z
    x:xs -> List.foldl' (flip f) (f x z) xs
  foldl f z t = List.foldl f z (toList t)
  foldl' f z t = List.foldl' f z (toList t)
  foldr1 f t = List.foldr1 f (elementsFor "foldr1" t)
  foldl1 f t = List.foldl1 f (elementsFor "foldl1" t)
  toList t = foldr (:) [] t
  null t = foldr (\_ _ -> False) True t
  length t = foldl' (\n _ -> n + 1) 0 t
  elem x t = any (x ==) t
  maximum t = List.maximum (elementsFor "maximum" t)
  minimum t = List.minimum (elementsFor "minimum" t)
  sum t = foldl' (+) 0 t
  product t = foldl' (*) 1 t
  concat t = foldr (++) [] t
  concatMap f t = foldr (\x rest -> f x ++ rest) [] t
  and t = foldr (&&) True t
  or t = foldr (||) False t
  all p t = foldr (\x rest -> p x && rest) True t
  any p t = foldr (\x rest -> p x || rest) False t
  mapM_ f t = foldr (\x rest -> f x >> rest) (return ()) t
  sequence_ t = foldr (>>) (return ()) t

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse id t
  mapM f t = traverse f t
  sequence t = sequenceA t

-- Functions under composition, by which foldMap gives foldr.
newtype Chain a = Chain (a -> a)

instance Semigroup (Chain a) where
  Chain f <> Chain g = Chain (f . g)

instance Monoid (Chain a) where
  mempty = Chain id

applyChain :: Chain a -> a -> a
applyChain (Chain f) x = f x

-- The elements, for a function that needs at least one.
elementsFor :: Foldable t => String -> t a -> [a]
elementsFor name t = case toList t of
  [] -> error (name ++ ": empty structure")
  xs -> xs

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem y xs = not (elem y xs)

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

instance Foldable [] where
  toList xs = xs
  foldr = List.foldr
  foldl = List.foldl
  foldl' = List.foldl'
  foldr1 = List.foldr1
  foldl1 = List.foldl1
  null = List.null
  length = List.length
  elem = List.elem
  maximum = List.maximum
  minimum = List.minimum
  sum = List.sum
  product = List.product
  concat = List.concat
  concatMap = List.concatMap
  and = List.and
  or = List.or
  all = List.all
  any = List.any
  mapM_ = List.mapM_
  sequence_ = List.sequence_

instance Traversable [] where
  traverse _ [] = pure []
  traverse f (x:xs) = liftA2 (:) (f x) (traverse f xs)
  sequenceA [] = pure []
  sequenceA (m:ms) = liftA2 (:) m (sequenceA ms)

instance Foldable Maybe where
  foldMap f m = maybe mempty f m
  foldr _ z Nothing = z
  foldr f z (Just x) = f x z

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse f (Just x) = fmap Just (f x)

instance Foldable (Either e) where
  foldMap f m = either (const mempty) f m
  foldr _ z (Left _) = z
  foldr f z (Right x) = f x z

instance Traversable (Either e) where
  traverse _ (Left e) = pure (Left e)
  traverse f (Right x) = fmap Right (f x)

instance Foldable ((,) w) where
  foldMap f (_, x) = f x
  foldr f z (_, x) = f x z

instance Traversable ((,) w) where
  traverse f (w, x) = fmap ((,) w) (f x)
