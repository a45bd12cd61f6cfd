//! The names of the rules of all four semantics.

use super::program::Operator;

/// Declares [`ImpRule`] from a list of variants, each with the name that is shown for it.
macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ImpRule { $($rule,)* }

        impl ImpRule {
            pub fn name(self) -> &'static str {
                match self { $(ImpRule::$rule => $name,)* }
            }
        }
    };
}

rules! {
    // Small steps, definition 6.2.11. The machine's transitions have no names in the book, and
    // borrow these.
    Skip "skip",
    Assign "asgn",
    IfTrue "ifT",
    IfFalse "ifF",
    While "while",
    Sum "sum",
    Product "prod",
    Difference "diff",
    Location "loc",
    AtMostTrue "leqT",
    AtMostFalse "leqF",
    EqualTrue "eqT",
    EqualFalse "eqF",
    OrTrue "orT",
    OrFalse "orF",
    AndTrue "andT",
    AndFalse "andF",
    NotTrue "notT",
    NotFalse "notF",

    // The comparisons that other books add, in small steps and in big ones.
    UnequalTrue "neqT",
    UnequalFalse "neqF",
    LessTrue "ltT",
    LessFalse "ltF",
    AtLeastTrue "geqT",
    AtLeastFalse "geqF",
    GreaterTrue "gtT",
    GreaterFalse "gtF",
    Uneq "Uneq",
    NUneq "NUneq",
    Lt "Lt",
    NLt "NLt",
    Geq "Geq",
    NGeq "NGeq",
    Gt "Gt",
    NGt "NGt",

    // The transitions that only move work to the stack.
    Split "seq",
    Push "push",
    Right "right",

    // Big steps, section 6.2.1.
    AxNum "AxNum",
    AxLoc "AxLoc",
    AxT "AxT",
    AxF "AxF",
    AxSkip "AxSkip",
    BigSum "Sum",
    BigProduct "Prod",
    BigDifference "Diff",
    Leq "Leq",
    NLeq "NLeq",
    Eq "Eq",
    NEq "NEq",
    AndT "AndT",
    AndF1 "AndF1",
    AndF2 "AndF2",
    OrT1 "OrT1",
    OrT2 "OrT2",
    OrF "OrF",
    Not1 "Not1",
    Not2 "Not2",
    Asgn "Asgn",
    Seq "Seq",
    IfT "IfT",
    IfF "IfF",
    WhileT "WhileT",
    WhileF "WhileF",

    // Denotations, section 6.3.
    Identity "id",
    Update "update",
    Compose "compose",
    Cond "cond",
    Fix "fix",
    Approximate "approx",
}

impl ImpRule {
    /// The small step that applies an operator. `truth` is what a comparison gave, or the left
    /// operand of `∧` or `∨`.
    pub(super) fn of_operator(operator: Operator, truth: Option<bool>) -> ImpRule {
        let either = |yes, no| if truth == Some(true) { yes } else { no };
        match operator {
            Operator::Plus => ImpRule::Sum,
            Operator::Minus => ImpRule::Difference,
            Operator::Times => ImpRule::Product,
            Operator::AtMost => either(ImpRule::AtMostTrue, ImpRule::AtMostFalse),
            Operator::Equal => either(ImpRule::EqualTrue, ImpRule::EqualFalse),
            Operator::Unequal => either(ImpRule::UnequalTrue, ImpRule::UnequalFalse),
            Operator::Less => either(ImpRule::LessTrue, ImpRule::LessFalse),
            Operator::AtLeast => either(ImpRule::AtLeastTrue, ImpRule::AtLeastFalse),
            Operator::Greater => either(ImpRule::GreaterTrue, ImpRule::GreaterFalse),
            Operator::And => either(ImpRule::AndTrue, ImpRule::AndFalse),
            Operator::Or => either(ImpRule::OrTrue, ImpRule::OrFalse),
        }
    }
}
