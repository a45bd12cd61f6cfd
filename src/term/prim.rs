//! The built-in functions: what each is called, how many arguments it takes, how it is written.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

/// How an infix operator groups. A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub associativity: Associativity,
}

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

            pub fn arity(self) -> usize {
                match self {
                    $(Prim::$prim => $arity,)*
                }
            }
        }
    };
}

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
}

impl Prim {
    pub fn named(name: &str) -> Option<Prim> {
        Prim::ALL.iter().copied().find(|prim| prim.name() == name)
    }

    pub fn fixity(self) -> Option<Fixity> {
        use {Associativity::*, Prim::*};
        let (level, associativity) = match self {
            Power => (8, Right),
            Multiply | Divide => (7, Left),
            Add | Subtract => (6, Left),
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => (4, Neither),
            And => (3, Right),
            Or => (2, Right),
            FatBar => (0, Right),
            _ => return None,
        };
        Some(Fixity { level, associativity })
    }

    /// Whether the argument at `position`, from 0, is a branch: no strategy evaluates it before
    /// the built-in has chosen it.
    pub fn is_branch(self, position: usize) -> bool {
        matches!(self, Prim::If | Prim::IfFunction | Prim::And | Prim::Or | Prim::FatBar)
            && (1..self.arity()).contains(&position)
    }

    pub fn is_fixed_point(self) -> bool {
        matches!(self, Prim::Y | Prim::Fix)
    }
}
