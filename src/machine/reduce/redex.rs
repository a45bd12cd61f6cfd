//! The kinds of redex: what the search hands to a store to contract.

use crate::machine::Rule;
use crate::machine::values::Template;
use crate::machine::values::matching::{MatchedValues, Selected};
use crate::source::Span;
use crate::term::{DefinitionId, Match, MatchStyle, Prim, Term};

/// What stands at the focus, with whatever was learned in finding that it can be contracted.
#[derive(Clone, Debug)]
pub enum Redex<R> {
    /// `(λx. body) argument`
    Beta,
    /// `λx. f x`, where `f` has no `x`
    Eta,
    Let,
    LetRec,
    /// One member of a `letrec` that a tree has entered.
    Member,
    Unfold(DefinitionId),
    /// `Y f` or `fix f`
    Fix,
    /// A number or boolean applied to something, and its Church encoding.
    Church(Term),
    /// The arguments match the clause at `index`, and give its variables these values.
    Clause {
        style: MatchStyle,
        index: usize,
        span: Span,
        values: MatchedValues<R>,
    },
    /// A pattern lambda applied to something that does not match.
    Mismatch,
    BuiltIn(Prim, Template<R>),
}

impl<R> Redex<R> {
    /// What the outcome of matching comes to.
    #[inline]
    pub fn selected(matcher: &Match, selected: Option<Selected<R>>) -> Redex<R> {
        match selected {
            Some(Selected { index, values }) => Redex::Clause {
                style: matcher.style,
                index,
                span: matcher.clauses[index].span,
                values,
            },
            None => Redex::Mismatch,
        }
    }

    #[inline]
    pub fn rule(&self) -> Rule {
        match self {
            Redex::Beta
            | Redex::Mismatch
            | Redex::Clause {
                style: MatchStyle::Lambda,
                ..
            } => Rule::Beta,
            Redex::Let | Redex::LetRec => Rule::Let,
            Redex::Member | Redex::Unfold(_) => Rule::Unfold,
            Redex::Fix => Rule::Fix,
            Redex::Eta => Rule::Eta,
            Redex::Church(_) => Rule::Church,
            Redex::Clause {
                style: MatchStyle::Case,
                ..
            } => Rule::Case,
            Redex::Clause {
                style: MatchStyle::Equations(_),
                ..
            } => Rule::Equation,
            Redex::BuiltIn(prim, _) => Rule::of_built_in(*prim),
        }
    }

    /// The equation or alternative that is applied, if the step applies one.
    #[inline]
    pub fn source(&self) -> Option<Span> {
        match self {
            Redex::Clause { span, .. } => Some(*span),
            _ => None,
        }
    }
}
