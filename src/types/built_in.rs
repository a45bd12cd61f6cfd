//! The types of the built-ins, and a reader for the small notation that they are written in: words
//! with spaces between them, and the variables `a`, `b` and `c`.

use std::str::SplitWhitespace;

use smallvec::SmallVec;

use super::Checker;
use super::store::{Type, TypeConstructor};
use crate::source::Span;
use crate::term::{DataDeclaration, Name, Prim};

fn scheme_of(prim: Prim, is_lambda: bool) -> &'static str {
    use Prim::*;
    match prim {
        Add | Subtract | Multiply | Divide | Power | Raise | Div | Mod | Quot | Rem => {
            "Int -> Int -> Int"
        }
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => "a -> a -> Bool",
        Compare => "a -> a -> Ordering",
        And | Or => "Bool -> Bool -> Bool",
        Not => "Bool -> Bool",
        Succ | Pred if !is_lambda => "a -> a",
        Succ | Pred | Sqrt | Negate => "Int -> Int",
        IsZero => "Int -> Bool",
        If | IfFunction | Guard => "Bool -> a -> a -> a",
        Fst => "Pair a b -> a",
        Snd => "Pair a b -> b",
        Head => "List a -> a",
        Tail => "List a -> List a",
        IsNil => "List a -> Bool",
        Seq => "a -> b -> b",
        Y | Fix => "( a -> a ) -> a",
        FatBar => "a -> a -> a",
        Fail | Error | BlackHole | S | K | I | B | C | W | SPrime | BPrime | CPrime => "a",
        FromEnum => "a -> Int",
        Chr => "Int -> Char",
        EnumFrom => "a -> List a",
        EnumFromTo | EnumFromThen => "a -> a -> List a",
        EnumFromThenTo => "a -> a -> a -> List a",
        Section => "( a -> b -> c ) -> b -> a -> c",
        ErrorCall => "List Char -> a",
        Show => "a -> List Char",
        ShowAs => "b -> a -> List Char",
        ShowsPrec => "Int -> a -> List Char -> List Char",
        ShowsPrecAs => "b -> Int -> a -> List Char -> List Char",
        ShowsTail => "List a -> List Char -> List Char",
        ShowsTailAs => "b -> List a -> List Char -> List Char",
        ShowsChars => "List Char -> List Char -> List Char",
        _ => "a",
    }
}

struct Reader<'a> {
    checker: &'a mut Checker,
    words: SplitWhitespace<'static>,
    /// What `a`, `b` and `c` stand for, once they have been met.
    variables: [Option<Type>; 3],
    span: Span,
}

impl Reader<'_> {
    /// Takes the closing bracket after the type, if there is one.
    fn whole(&mut self) -> Type {
        let first = self.application();
        if self.words.next() != Some("->") {
            return first;
        }
        let rest = self.whole();
        self.checker.store.function(&[first], rest, self.span)
    }

    fn application(&mut self) -> Type {
        let (head, arity) = match self.words.next().unwrap_or_default() {
            "(" => return self.whole(),
            "Int" => (TypeConstructor::Int, 0),
            "Char" => (TypeConstructor::Char, 0),
            "Bool" => (TypeConstructor::Data(DataDeclaration::Bool), 0),
            "()" => (TypeConstructor::Data(DataDeclaration::Tuple(0)), 0),
            "Pair" => (TypeConstructor::Data(DataDeclaration::Tuple(2)), 2),
            "List" => (TypeConstructor::Data(DataDeclaration::List), 1),
            "IO" => (TypeConstructor::io(), 1),
            "Ordering" => (
                TypeConstructor::Data(DataDeclaration::Declared(Name::new("Ordering"))),
                0,
            ),
            letter => {
                let variable = &mut self.variables[usize::from(letter.as_bytes()[0] - b'a')];
                return *variable.get_or_insert_with(|| self.checker.fresh());
            }
        };
        let arguments: SmallVec<[Type; 2]> = (0..arity).map(|_| self.application()).collect();
        self.checker.store.built(head, &arguments, self.span)
    }
}

impl Checker {
    pub(super) fn built_in(&mut self, prim: Prim, span: Span) -> Type {
        self.given(scheme_of(prim, self.program.style.is_lambda()), span)
    }

    /// A type that is written as in the table above, with fresh variables.
    pub(super) fn given(&mut self, written: &'static str, span: Span) -> Type {
        Reader {
            checker: self,
            words: written.split_whitespace(),
            variables: [None; 3],
            span,
        }
        .whole()
    }
}
