//! The names that GHC's modules export and this library does not, each under what it would need.

use crate::term::Feature;

pub struct Missing {
    pub module: &'static str,
    pub needs: Feature,
    /// Separated by spaces. Constructors are values, and classes are types.
    pub values: &'static str,
    pub types: &'static str,
}

pub const MISSING: &[Missing] = &[
    Missing {
        module: "Prelude",
        needs: Feature::Classes,
        values: "<$ <$> <> fmap foldMap mappend maxBound mconcat mempty minBound readList reads \
                 readsPrec toEnum",
        types: "",
    },
    Missing {
        module: "Prelude",
        needs: Feature::FloatingPoint,
        values: "** / ^^ acos acosh asin asinh atan atan2 atanh ceiling cos cosh decodeFloat \
                 encodeFloat exp exponent floatDigits floatRadix floatRange floor fromRational \
                 isDenormalized isIEEE isInfinite isNaN isNegativeZero log logBase pi \
                 properFraction realToFrac recip round scaleFloat significand sin sinh sqrt tan \
                 tanh toRational truncate",
        types: "Double Float Floating Fractional Rational RealFloat RealFrac",
    },
    Missing {
        module: "Prelude",
        needs: Feature::Monads,
        values: "*> <* <*> =<< >>= fail mapM pure return sequence sequenceA traverse",
        types: "",
    },
    Missing {
        module: "Prelude",
        needs: Feature::Input,
        values: "appendFile getChar getContents getLine interact ioError readFile readIO readLn \
                 userError writeFile",
        types: "IOError",
    },
    Missing {
        module: "Prelude",
        needs: Feature::Library,
        values: "lex readParen",
        types: "ReadS Word",
    },
    Missing {
        module: "Data.List",
        needs: Feature::Library,
        values: "unzip5 unzip6 unzip7 zip6 zip7 zipWith6 zipWith7",
        types: "",
    },
    Missing {
        module: "Data.Char",
        needs: Feature::Library,
        values: "ClosePunctuation ConnectorPunctuation Control CurrencySymbol DashPunctuation \
                 DecimalNumber EnclosingMark FinalQuote Format InitialQuote LetterNumber \
                 LineSeparator LowercaseLetter MathSymbol ModifierLetter ModifierSymbol \
                 NonSpacingMark NotAssigned OpenPunctuation OtherLetter OtherNumber \
                 OtherPunctuation OtherSymbol ParagraphSeparator PrivateUse Space \
                 SpacingCombiningMark Surrogate TitlecaseLetter UppercaseLetter generalCategory \
                 isMark lexLitChar readLitChar",
        types: "GeneralCategory",
    },
    Missing {
        module: "Data.Ord",
        needs: Feature::Classes,
        values: "Down getDown",
        types: "Down",
    },
    Missing {
        module: "Data.Foldable",
        needs: Feature::Classes,
        values: "fold foldMap foldMap'",
        types: "",
    },
    Missing {
        module: "Data.Foldable",
        needs: Feature::Monads,
        values: "asum foldlM foldrM msum",
        types: "",
    },
    Missing {
        module: "Control.Monad",
        needs: Feature::Classes,
        values: "<$ fmap",
        types: "",
    },
    Missing {
        module: "Control.Monad",
        needs: Feature::Monads,
        values: "<$!> <=< =<< >=> >>= ap fail filterM foldM foldM_ forM guard join liftM liftM2 \
                 liftM3 liftM4 liftM5 mapAndUnzipM mapM mfilter mplus msum mzero replicateM \
                 return sequence void zipWithM",
        types: "MonadPlus",
    },
];

/// As declarations spell them, so that a syntax tree groups these operators rightly.
pub const FIXITIES: &[(&str, &str)] = &[
    ("infixr 8", "** ^^"),
    ("infixl 7", "/ % .&."),
    ("infixr 6", "<>"),
    ("infixr 5", ":| <|"),
    ("infixl 5", ".|."),
    ("infixl 4", "<$> <$ $> <$!> <*> <* *> <**>"),
    ("infix 4", "=== =/="),
    ("infixr 3", "*** &&&"),
    ("infixl 3", "<|>"),
    ("infixr 2", "+++ |||"),
    ("infixl 1", ">>= <&>"),
    ("infixr 1", "=<< >=> <=< >>> <<< ^>> >>^ .&&. .||."),
    ("infixr 0", "==>"),
];
