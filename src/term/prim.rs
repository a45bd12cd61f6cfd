//! The built-in functions: what each is called, how many arguments it takes, how it is written.

use super::{Associativity, Fixity};

macro_rules! prims {
    ($($(#[$doc:meta])* $prim:ident $name:literal $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Prim {
            $($(#[$doc])* $prim,)*
        }

        impl Prim {
            pub const ALL: &[Prim] = &[$(Prim::$prim,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Prim::$prim => $name,)*
                }
            }

            /// The name that a library module calls it by.
            pub fn internal_name(self) -> &'static str {
                match self {
                    $(Prim::$prim => concat!("prim", stringify!($prim)),)*
                }
            }

            #[inline]
            pub fn arity(self) -> usize {
                match self {
                    $(Prim::$prim => $arity,)*
                }
            }
        }
    };
}

// A row is a variant, its name and its arity.
prims! {
    Add "+" 2,
    Subtract "-" 2,
    Multiply "*" 2,
    Divide "/" 2,
    Power "**" 2,
    Equal "==" 2,
    NotEqual "/=" 2,
    Less "<" 2,
    LessOrEqual "<=" 2,
    Greater ">" 2,
    GreaterOrEqual ">=" 2,
    And "&&" 2,
    Or "||" 2,
    Not "not" 1,
    Succ "succ" 1,
    Pred "pred" 1,
    IsZero "iszero" 1,
    Sqrt "sqrt" 1,
    /// `if … then … else …`, which always has its three arguments.
    If "if" 3,
    /// The same rule as an ordinary function.
    IfFunction "IF" 3,
    Fst "fst" 1,
    Snd "snd" 1,
    Head "HEAD" 1,
    Tail "TAIL" 1,
    IsNil "ISNIL" 1,
    Seq "seq" 2,
    Y "Y" 1,
    Fix "fix" 1,
    FatBar "[]" 2,
    Fail "FAIL" 0,
    Error "ERROR" 0,
    /// A graph node that is defined as nothing but itself.
    BlackHole "⊥" 0,
    /// Haskell's names for what `.lam` writes `**` and `/`.
    Raise "^" 2,
    Div "div" 2,
    Mod "mod" 2,
    Quot "quot" 2,
    Rem "rem" 2,
    Negate "negate" 1,
    Compare "compare" 2,
    FromEnum "fromEnum" 1,
    Chr "chr" 1,
    EnumFrom "enumFrom" 1,
    EnumFromTo "enumFromTo" 2,
    EnumFromThen "enumFromThen" 2,
    EnumFromThenTo "enumFromThenTo" 3,
    /// A conditional that was written as a guard.
    Guard "guard" 3,
    /// `(op b) a`, as `section op b a`.
    Section "section" 3,
    ErrorCall "error" 1,
    Show "show" 1,
    /// The rest of a `show`: of a value at a precedence, of a list, and of a string. Each has the
    /// text that follows as its last argument.
    ShowsPrec "showsPrec" 3,
    ShowsTail "showsTail" 2,
    ShowsChars "showsChars" 2,
    /// Three of those with a type in front, where it decides how an empty list is shown.
    ShowAs "show" 2,
    ShowsPrecAs "showsPrec" 4,
    ShowsTailAs "showsTail" 3,
    /// The combinators, which are built in only for the strategy that runs nothing else.
    S "S" 3,
    K "K" 2,
    I "I" 1,
    B "B" 3,
    C "C" 3,
    W "W" 2,
    SPrime "S'" 4,
    BPrime "B'" 4,
    CPrime "C'" 4,
    /// From here on they are *internal*: a program can call them only by their internal names. The
    /// first five are the arithmetic of `Int`, which wraps at 64 bits.
    IntAdd "+" 2,
    IntSubtract "-" 2,
    IntMultiply "*" 2,
    IntNegate "negate" 1,
    IntRaise "^" 2,
    ToInt "fromIntegral" 1,
    ToInteger "fromIntegral" 1,
    ToDouble "fromIntegral" 1,
    ToFloat "fromIntegral" 1,
    RealToDouble "realToFrac" 1,
    RealToFloat "realToFrac" 1,
    /// `wrap bits isSigned n`
    Wrap "wrap" 3,
    Truncate "truncate" 1,
    Round "round" 1,
    Ceiling "ceiling" 1,
    Floor "floor" 1,
    Abs "abs" 1,
    Exp "exp" 1,
    Log "log" 1,
    Sin "sin" 1,
    Cos "cos" 1,
    Tan "tan" 1,
    Asin "asin" 1,
    Acos "acos" 1,
    Atan "atan" 1,
    Sinh "sinh" 1,
    Cosh "cosh" 1,
    Tanh "tanh" 1,
    Asinh "asinh" 1,
    Acosh "acosh" 1,
    Atanh "atanh" 1,
    DecodeFloat "decodeFloat" 1,
    EncodeFloat "encodeFloat" 2,
    /// The real that is nearest to a quotient of whole numbers.
    RatioToDouble "ratioToDouble" 2,
    RatioToFloat "ratioToFloat" 2,
    /// `floatToDigits 10`
    Digits "decimalDigits" 1,
    BitAnd "bitAnd" 2,
    BitOr "bitOr" 2,
    BitXor "xor" 2,
    ShiftLeft "shiftL" 2,
    ShiftRight "shiftR" 2,
    PopCount "popCount" 1,
    /// A hash of a whole number.
    Mix "mix" 1,
    ConstructorIndex "constructorIndex" 1,
    /// `sibling x n` is the constructor at position `n` of the enumeration that `x` belongs to.
    Sibling "sibling" 2,
    Coerce "coerce" 1,
    Throw "throw" 1,
    Try "try" 1,
    /// The line of standard input that has this number.
    InputLine "inputLine" 1,
    /// `ask n request path text` is the reply to the run's request number `n`.
    Ask "ask" 4,
    Trace "trace" 2,
}

impl Prim {
    pub fn named(name: &str) -> Option<Prim> {
        let mut public = Prim::ALL
            .iter()
            .copied()
            .take_while(|prim| !prim.is_internal());
        public.find(|prim| prim.name() == name)
    }

    /// The built-in whose internal name this is, such as `primIntAdd`.
    pub fn internal(name: &str) -> Option<Prim> {
        if !name.starts_with("prim") {
            return None;
        }
        Prim::ALL
            .iter()
            .copied()
            .find(|prim| prim.internal_name() == name)
    }

    /// Whether its name is only shown, and means something else or nothing in a program.
    pub fn is_internal(self) -> bool {
        self as usize >= Prim::IntAdd as usize
    }

    /// The same operation on numbers without bounds.
    #[inline]
    pub fn unwrapped(self) -> Prim {
        match self {
            Prim::IntAdd => Prim::Add,
            Prim::IntSubtract => Prim::Subtract,
            Prim::IntMultiply => Prim::Multiply,
            Prim::IntNegate => Prim::Negate,
            Prim::IntRaise => Prim::Raise,
            other => other,
        }
    }

    pub fn fixity(self) -> Option<Fixity> {
        use Associativity::*;
        use Prim::*;
        let (level, associativity) = match self.unwrapped() {
            Power | Raise => (8, Right),
            Multiply | Divide => (7, Left),
            Add | Subtract => (6, Left),
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => (4, Neither),
            And => (3, Right),
            Or => (2, Right),
            FatBar => (0, Right),
            _ => return None,
        };
        Some(Fixity::new(associativity, level))
    }

    /// Whether the argument at `position`, from 0, is a branch: no strategy evaluates it before
    /// the built-in has chosen it. That of `try` is one, or its errors would come too early.
    pub fn is_branch(self, position: usize) -> bool {
        if self == Prim::Try {
            return position == 0;
        }
        let chooses = self.is_conditional() || matches!(self, Prim::And | Prim::Or | Prim::FatBar);
        chooses && (1..self.arity()).contains(&position)
    }

    pub fn is_conditional(self) -> bool {
        matches!(self, Prim::If | Prim::IfFunction | Prim::Guard)
    }

    /// Whether it is written as syntax, so that no name refers to it.
    pub fn is_syntax(self) -> bool {
        self.rewriting().is_some()
            || matches!(
                self,
                Prim::If
                    | Prim::Guard
                    | Prim::Section
                    | Prim::ShowAs
                    | Prim::ShowsPrecAs
                    | Prim::ShowsTailAs
            )
    }

    /// A combinator's right side: the first group applied to the others, where a group is the
    /// positions of a function and of its arguments.
    pub fn rewriting(self) -> Option<&'static [&'static [usize]]> {
        Some(match self {
            // S f g x  →  f x (g x)
            Prim::S => &[&[0, 2], &[1, 2]],
            // K x y  →  x, and I x  →  x
            Prim::K | Prim::I => &[&[0]],
            // B f g x  →  f (g x)
            Prim::B => &[&[0], &[1, 2]],
            // C f g x  →  f x g
            Prim::C => &[&[0, 2, 1]],
            // W f x  →  f x x
            Prim::W => &[&[0, 1, 1]],
            // S' c f g x  →  c (f x) (g x)
            Prim::SPrime => &[&[0], &[1, 3], &[2, 3]],
            // B' c f g x  →  c f (g x)
            Prim::BPrime => &[&[0, 1], &[2, 3]],
            // C' c f g x  →  c (f x) g
            Prim::CPrime => &[&[0], &[1, 3], &[2]],
            _ => return None,
        })
    }

    /// That right side, built of `argument`s by `apply`.
    pub fn rewrite<T>(self, argument: impl Fn(usize) -> T, apply: impl Fn(T, T) -> T) -> Option<T> {
        let build = |group: &&[usize]| {
            group
                .iter()
                .map(|&position| argument(position))
                .reduce(&apply)
        };
        self.rewriting()?.iter().filter_map(build).reduce(&apply)
    }

    /// Whether its step may read or write something outside the program.
    #[inline]
    pub fn reaches_outside(self) -> bool {
        matches!(self, Prim::InputLine | Prim::Ask | Prim::Trace)
    }

    pub fn is_range(self) -> bool {
        matches!(
            self,
            Prim::EnumFrom | Prim::EnumFromTo | Prim::EnumFromThen | Prim::EnumFromThenTo
        )
    }

    #[inline]
    pub fn is_fixed_point(self) -> bool {
        matches!(self, Prim::Y | Prim::Fix)
    }
}
