//! Reading a string, and the built-ins that make one: `show` and its relatives.
//!
//! `show` is lazy. One step writes what is evaluated, and leaves calls that will write the rest.
//! Those are like Haskell's `showsPrec`: their last argument is the string that follows. The ones
//! whose names end in `As` take first a representation of the value's type.

use super::builtins::{BuiltInCall, BuiltInResult, error};
use super::show::{Hindrance, Piece, character, layer};
use super::{Obstacle, Seen, Template, Values};
use crate::machine::Status;
use crate::term::child::ARGUMENT;
use crate::term::{Constructor, DataDeclaration, Integer, Prim, TypeRepId};

/// How much of a value that is already evaluated one step of `show` writes.
const SHOWN_AT_ONCE: usize = 200;
const HIGHEST_PRECEDENCE: u32 = 11;

impl<'a, S: Values> BuiltInCall<'a, S> {
    /// The argument as text, evaluated to its end or to `most` characters.
    pub fn string(&self, position: usize, most: usize) -> Result<String, Obstacle> {
        self.string_inside(position, &[], self.store.argument(position), most)
    }

    /// The same for the part `at` of an argument, which `route` leads to.
    pub fn string_inside(
        &self,
        position: usize,
        route: &[usize],
        at: &'a S::Ref,
        most: usize,
    ) -> Result<String, Obstacle> {
        let mut text = String::new();
        let mut rest = at;
        for length in 0..most {
            // The tail of a list is the last argument of its constructor.
            let route_to_rest = || [route, &vec![ARGUMENT; length]].concat();
            let next = character(self.store, rest, route_to_rest)
                .map_err(|hindrance| self.hindered(position, hindrance))?;
            let Some((c, tail)) = next else {
                break;
            };
            text.push(c);
            rest = tail;
        }
        Ok(text)
    }

    /// Writes as much as is evaluated, in front of calls that will write the rest.
    pub fn show(&self) -> BuiltInResult<S> {
        let type_rep = self.type_rep()?;
        let last = self.prim.arity() - 1;
        let (subject, following) = match self.prim {
            Prim::Show | Prim::ShowAs => (last, Template::atom(Constructor::empty_string())),
            _ => (last - 1, self.argument(last)),
        };
        let whole = self.piece_to_show(subject, type_rep)?;
        let outer =
            layer(self.store, &whole).map_err(|hindrance| self.hindered(subject, hindrance))?;
        let mut string = following;
        for piece in self.expand(outer).into_iter().rev() {
            string = self.prepend(piece, string);
        }
        Ok(string)
    }

    /// The type of the value to be shown, if the call was given it.
    fn type_rep(&self) -> Result<Option<TypeRepId>, Obstacle> {
        let is_typed = matches!(
            self.prim,
            Prim::ShowAs | Prim::ShowsPrecAs | Prim::ShowsTailAs
        );
        if is_typed
            && let Seen::Data(constructor, _) = self.value(0)?
            && let DataDeclaration::TypeRep(type_rep) = constructor.data_type
        {
            return Ok(Some(type_rep));
        }
        Ok(None)
    }

    /// The argument at `subject`, and how this built-in is to show it.
    fn piece_to_show(
        &self,
        subject: usize,
        type_rep: Option<TypeRepId>,
    ) -> Result<Piece<&'a S::Ref>, Obstacle> {
        let at = self.store.argument(subject);
        Ok(match self.prim {
            Prim::ShowsTail | Prim::ShowsTailAs => Piece::Tail(at, type_rep),
            Prim::ShowsChars => Piece::Characters(at),
            Prim::ShowsPrec | Prim::ShowsPrecAs => {
                let precedence = self.int(subject - 1)?.to_u32().unwrap_or(0);
                Piece::Value(precedence.min(HIGHEST_PRECEDENCE) as u8, at, type_rep)
            }
            _ => Piece::Value(0, at, type_rep),
        })
    }

    /// Opens up the pieces that are evaluated, from left to right, as far as one step goes.
    fn expand(&self, outer: Vec<Piece<&'a S::Ref>>) -> Vec<Piece<&'a S::Ref>> {
        let mut pending = outer;
        pending.reverse();
        let mut pieces = Vec::new();
        while let Some(piece) = pending.pop() {
            let is_text = matches!(piece, Piece::Text(_));
            let has_room = pieces.len() + pending.len() < SHOWN_AT_ONCE;
            match layer(self.store, &piece) {
                Ok(inner) if !is_text && has_room => pending.extend(inner.into_iter().rev()),
                _ => pieces.push(piece),
            }
        }
        pieces
    }

    /// A piece in front of the string `rest`: its text, or the call that will write it.
    fn prepend(&self, piece: Piece<&S::Ref>, rest: Template<S::Ref>) -> Template<S::Ref> {
        match piece {
            Piece::Text(text) => Template::Text(text, Box::new(rest)),
            Piece::Value(precedence, at, type_rep) => {
                let function = self.typed(Prim::ShowsPrec, Prim::ShowsPrecAs, type_rep);
                let precedence = Template::atom(Integer::Small(precedence.into()));
                function.applied_to([precedence, self.existing(at), rest])
            }
            Piece::Tail(at, type_rep) => {
                let function = self.typed(Prim::ShowsTail, Prim::ShowsTailAs, type_rep);
                function.applied_to([self.existing(at), rest])
            }
            Piece::Characters(at) | Piece::Raw(at) | Piece::Action(at) => {
                Template::call(Prim::ShowsChars, [self.existing(at), rest])
            }
        }
    }

    /// `with_type` applied to the type if that is known, and otherwise `plain`.
    fn typed(&self, plain: Prim, with_type: Prim, type_rep: Option<TypeRepId>) -> Template<S::Ref> {
        match type_rep {
            Some(type_rep) => {
                let constructor = Constructor::of_type_rep(type_rep, &self.style().type_reps);
                Template::call(with_type, [Template::atom(constructor)])
            }
            None => Template::atom(plain),
        }
    }

    fn hindered(&self, argument: usize, hindrance: Hindrance) -> Obstacle {
        match hindrance {
            Hindrance::Unevaluated(route) => Obstacle::Needs(argument, route),
            Hindrance::Variable => Obstacle::Variable,
            Hindrance::Function => error("a function cannot be shown"),
            Hindrance::NotAString => Obstacle::Halt(
                Status::Stuck,
                format!("`{}` needs a proper list or string", self.prim.name()),
            ),
        }
    }
}
