data Day = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  deriving (Eq, Ord, Show, Enum)

weekend :: Day -> Bool
weekend d = d `elem` [Sat, Sun]

next :: Day -> Day
next Sun = Mon
next d   = succ d

main = do
    print [Mon ..]
    print (filter (not . weekend) [Wed .. Sun], map next [Fri, Sun])
    print ([Mon, Wed ..], [Fri, Thu .. Tue], fromEnum Thu, compare Sat Tue)
    print (['a'..'e'], ['z', 'x'..'q'], [10, 8..1], [5..1], take 3 [7, 7..])
