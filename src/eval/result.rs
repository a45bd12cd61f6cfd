//! Evaluates the whole of a result: what a program prints, or else a normal form, which is found by
//! applying each function to a fresh variable.
//!
//! The collector moves objects, so the parts that are still to be written are kept in `roots`.

use super::word::{ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};
use crate::machine::values::show::{self, Hindrance, Piece};
use crate::machine::values::{Seen, Values};
use crate::machine::{Answer, Flat, too_large};
use crate::scene::MOST_TEXT;
use crate::term::child::ARGUMENT;
use crate::term::{DataDeclaration, IoAction, Name, Output};

impl Evaluator<'_> {
    pub(super) fn answer(&mut self, root: Word, output: Output) -> Result<Answer, Halt> {
        let root = self.evaluate(root, &[])?;
        let first =
            show::first_piece(&self.view(&[]), &root, output).map(|piece| piece.map(|_| ()));
        self.roots.push(root);
        let Some(first) = first else {
            self.print_numbers()?;
            return self
                .normal_form()?
                .answer(self.program, output, self.memory)
                .map_err(Halt::End);
        };
        let closing = show::closing_text(&first);
        self.print(first)?;
        self.output.push_str(closing);
        Ok(Answer::of_output(std::mem::take(&mut self.output)))
    }

    /// Adds to the output. That uses fuel too, so an endless output meets its limits.
    fn put(&mut self, text: &str) -> Result<(), Halt> {
        self.output.push_str(text);
        self.fuel -= 4;
        if self.output.len() > MOST_TEXT {
            return Err(Halt::End(too_large()));
        }
        if self.fuel < 0 {
            self.pause(0)?;
        }
        Ok(())
    }

    /// Each piece but text has its value among the roots.
    fn print(&mut self, first: Piece<()>) -> Result<(), Halt> {
        let mut pending = vec![first];
        while let Some(piece) = pending.pop() {
            if let Piece::Text(text) = &piece {
                self.put(text)?;
                continue;
            }
            self.put("")?;
            let word = self.roots[self.roots.len() - 1];
            match self.layer(&piece, word) {
                Ok(pieces) => {
                    self.roots.pop();
                    for piece in pieces.into_iter().rev() {
                        pending.push(piece.map(|word| self.roots.push(word)));
                    }
                }
                Err(Hindrance::Unevaluated(route)) => {
                    self.evaluate(self.part(word, &route), &[])?;
                    pending.push(piece);
                }
                Err(_) => return Err(Halt::Symbolic),
            }
        }
        Ok(())
    }

    /// What a piece whose value is `word` comes to, one constructor down.
    fn layer(&self, piece: &Piece<()>, word: Word) -> Result<Vec<Piece<Word>>, Hindrance> {
        let view = self.view(&[]);
        // What `print` does depends on whether it is given an action.
        if let Piece::Action(()) = piece
            && let Seen::Data(constructor, fields) = view.inspect(&word)
            && constructor.action() == Some(IoAction::Print)
            && matches!(view.inspect(fields[0]), Seen::Unevaluated)
        {
            return Err(Hindrance::Unevaluated(vec![ARGUMENT]));
        }
        let pieces = show::layer(&view, &piece.clone().map(|()| &word))?;
        Ok(pieces
            .into_iter()
            .map(|piece| piece.map(|&word| word))
            .collect())
    }

    /// A `.lam` result that starts as a list of numbers is printed as it grows.
    fn print_numbers(&mut self) -> Result<(), Halt> {
        // The places in `roots` of the whole result, and of what is not printed yet.
        const WHOLE: usize = 0;
        const REST: usize = 1;
        self.roots.push(self.roots[WHOLE]);
        loop {
            self.roots[REST] = self.evaluate(self.roots[REST], &[])?;
            let Some((head, tail)) = self.as_cons_cell(self.roots[REST]) else {
                break;
            };
            self.roots[REST] = tail;
            let head = self.evaluate(head, &[])?;
            let Seen::Int(n) = self.view(&[]).inspect(&head) else {
                break;
            };
            self.put(&show::next_member(&n, self.output.is_empty()))?;
        }
        self.roots.pop();
        Ok(())
    }

    /// The head and the tail, if `value` is a list that has them.
    fn as_cons_cell(&self, value: Word) -> Option<(Word, Word)> {
        let at = value.as_pointer()?;
        let header = self.heap.words[at];
        let is_list = header.kind() == ObjectKind::Data
            && self.constructors.all[header.id() as usize].data_type == DataDeclaration::List;
        is_list.then(|| (self.heap.words[at + 1], self.heap.words[at + 2]))
    }

    /// The roots are the parts still to be read, the next one last.
    fn normal_form(&mut self) -> Result<Flat, Halt> {
        let mut flat = Flat::default();
        // For each root, how many lambdas it is under.
        let mut depths = vec![0u32];
        while let Some((word, depth)) = self.roots.pop().zip(depths.pop()) {
            if flat.len() > MOST_TEXT.min(self.memory / 16) {
                return Err(Halt::End(too_large()));
            }
            let value = self.evaluate(word, &[])?;
            let kind = self.heap.kind_of(value);
            match (value.unpack(), kind) {
                (Unpacked::Bound(level), _) => flat.push_variable(level),
                (Unpacked::Function(_), _)
                | (_, Some(ObjectKind::Closure | ObjectKind::Partial)) => {
                    flat.push_lambda(self.next_parameter(value).ok_or(Halt::Symbolic)?);
                    let inside = self.evaluate(value, &[Word::bound(depth)])?;
                    self.roots.push(inside);
                    depths.push(depth + 1);
                }
                _ => {
                    let fields = self.heap.fields_of(value);
                    // The first field of a neutral application is its function.
                    let first_argument = usize::from(kind == Some(ObjectKind::Neutral));
                    for _ in first_argument..fields.len() {
                        flat.push_application();
                    }
                    if let Some(atom) = self.atom_of(value) {
                        flat.push_atom(atom);
                    }
                    for &field in fields.iter().rev() {
                        self.roots.push(field);
                        depths.push(depth);
                    }
                    self.fuel -= 1;
                }
            }
            if self.fuel < 0 {
                self.pause(0)?;
            }
        }
        Ok(flat)
    }

    /// The name of the parameter that a function waits for, if it can be shown as a lambda.
    fn next_parameter(&self, value: Word) -> Option<Name> {
        if !self.program.style.is_lambda() {
            return None;
        }
        let (function, given) = if self.heap.kind_of(value) == Some(ObjectKind::Partial) {
            let (&function, arguments) = self.heap.fields_of(value).split_first()?;
            (function, arguments.len())
        } else {
            (value, 0)
        };
        let body = self.body_of(function)?;
        let parameters = &self.code.sources[body.0 as usize].parameters;
        parameters.get(given).copied()
    }
}
