//! What a step did: the rule that it used, and the same in words.

use std::fmt;

use crate::scene::Text;
use crate::source::Span;
use crate::term::Prim;
use crate::types::log::TypingRule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Beta,
    Eta,
    Let,
    Fix,
    Case,
    Equation,
    Church,
    Unfold,
    BuiltIn(Prim),
    Push,
    Lookup,
    Update,
    Swap,
    Mark,
    Prune,
    LetBeta,
    Copy,
    LetLet,
    LetApp,
    Lift,
    Typing(TypingRule),
    /// A rule of a language that is not functional, which its machine names.
    Named(&'static str),
}

impl Rule {
    /// Built-ins that differ only in the type of their result are one rule.
    pub fn of_built_in(prim: Prim) -> Rule {
        Rule::BuiltIn(match prim {
            Prim::ToInt | Prim::ToDouble | Prim::ToFloat => Prim::ToInteger,
            Prim::RealToFloat => Prim::RealToDouble,
            other => other.unwrapped(),
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Rule::Beta => "beta",
            Rule::Let => "let",
            Rule::Eta => "eta",
            Rule::LetBeta => "lbeta",
            Rule::Copy => "cp",
            Rule::LetLet => "llet",
            Rule::LetApp => "lapp",
            Rule::Lift => "lift",
            Rule::Fix => "fix",
            Rule::Case => "case",
            Rule::Equation => "equation",
            Rule::Church => "church",
            Rule::Unfold => "unfold",
            Rule::BuiltIn(prim) => prim.name(),
            Rule::Push => "push",
            Rule::Lookup => "lookup",
            Rule::Update => "update",
            Rule::Swap => "swap",
            Rule::Mark => "mark",
            Rule::Prune => "prune",
            Rule::Typing(rule) => rule.name(),
            Rule::Named(name) => name,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    pub rule: Rule,
    /// The source that the step put to use.
    pub span: Span,
    /// About how many nodes the step wrote, which tells a driver when to look at the clock.
    pub effort: usize,
}

impl Event {
    /// A step that has not been taken yet.
    pub fn foreseen(rule: Rule, span: Span) -> Event {
        Event {
            rule,
            span,
            effort: 0,
        }
    }

    /// For working out the effort from the memory that a step claimed.
    pub(super) const BYTES_A_NODE: usize = 64;
}

/// A step in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Account {
    pub event: Event,
    pub redex: String,
    pub sentence: Text,
    /// What each variable of the clause that it applied stands for, as in `x = 1`.
    pub bindings: Vec<String>,
}

impl Account {
    /// Of a step that binds no variables.
    pub fn new(event: Event, redex: String, sentence: Text) -> Account {
        Account {
            event,
            redex,
            sentence,
            bindings: Vec::new(),
        }
    }
}

/// How often each rule was used, in the order of first use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally(Vec<(Rule, u64)>);

impl Tally {
    #[inline]
    pub fn count(&mut self, rule: Rule) {
        match self.0.iter_mut().find(|(counted, _)| *counted == rule) {
            Some((_, times)) => *times += 1,
            None => self.0.push((rule, 1)),
        }
    }

    pub fn times(&self, rule: Rule) -> u64 {
        let counted = self.iter().find(|&(counted, _)| counted == rule);
        counted.map_or(0, |(_, times)| times)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Rule, u64)> {
        self.0.iter().copied()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> = self
            .iter()
            .map(|(rule, times)| format!("{} {times}", rule.name()))
            .collect();
        f.write_str(&each.join(", "))
    }
}
