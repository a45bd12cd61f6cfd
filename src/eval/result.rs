//! Evaluating the whole of a result: what a program prints, or a normal form by applying each function to a variable.

use super::word::{ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};
use crate::machine::values::show::{self, Hindrance, Piece};
use crate::machine::values::{Seen, Values};
use crate::machine::{Answer, Flat, too_large};
use crate::scene::MOST_TEXT;
use crate::term::{DataDeclaration, IoAction, Output};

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

    fn put(&mut self, text: &str) -> Result<(), Halt> {
        self.output.push_str(text);
        self.fuel -= 4;
        if self.output.len() > MOST_TEXT {
            return Err(Halt::End(too_large()));
        }
        if self.fuel < 0 {
            self.pause(0..0)
        } else {
            Ok(())
        }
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
            let view = self.view(&[]);
            let layer = match (&piece, view.inspect(&word)) {
                // What `print` does depends on whether it is given an action.
                (Piece::Action(_), Seen::Data(print, fields))
                    if print.action() == Some(IoAction::Print)
                        && matches!(view.inspect(fields[0]), Seen::Unevaluated) =>
                {
                    Err(Hindrance::Unevaluated(vec![1]))
                }
                _ => show::layer(&view, &piece.clone().map(|()| &word)).map(|pieces| {
                    pieces
                        .into_iter()
                        .map(|piece| piece.map(|&word| word))
                        .collect::<Vec<_>>()
                }),
            };
            match layer {
                Ok(pieces) => {
                    self.roots.pop();
                    pending.extend(
                        pieces
                            .into_iter()
                            .rev()
                            .map(|piece| piece.map(|word| self.roots.push(word))),
                    );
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

    /// A `.lam` result that starts as a list of numbers is printed as it grows.
    fn print_numbers(&mut self) -> Result<(), Halt> {
        self.roots.push(self.roots[0]);
        loop {
            self.roots[1] = self.evaluate(self.roots[1], &[])?;
            let is_cell = |at: &usize| {
                self.heap.words[*at].kind() == ObjectKind::Data
                    && self.constructors.all[self.heap.words[*at].id() as usize].family
                        == DataDeclaration::List
            };
            let Some(at) = self.roots[1].as_pointer().filter(is_cell) else {
                break;
            };
            self.roots[1] = self.heap.words[at + 2];
            let head = self.evaluate(self.heap.words[at + 1], &[])?;
            let Seen::Int(n) = self.view(&[]).inspect(&head) else {
                break;
            };
            self.put(&show::next_member(&n, self.output.is_empty()))?;
        }
        self.roots.pop();
        Ok(())
    }

    /// The roots are the parts still to be read, the next one last.
    fn normal_form(&mut self) -> Result<Flat, Halt> {
        let (mut flat, mut depths) = (Flat::default(), vec![0u32]);
        while let Some((word, depth)) = self.roots.pop().zip(depths.pop()) {
            if flat.len() > MOST_TEXT.min(self.memory / 16) {
                return Err(Halt::End(too_large()));
            }
            let value = self.evaluate(word, &[])?;
            let (kind, fields) = value.as_pointer().map_or((None, &[][..]), |at| {
                (Some(self.heap.words[at].kind()), self.heap.fields(at))
            });
            match (value.unpack(), kind) {
                (Unpacked::Bound(level), _) => flat.push_variable(level),
                (Unpacked::Function(_), _)
                | (_, Some(ObjectKind::Closure | ObjectKind::Partial)) => {
                    let (function, given) = if kind == Some(ObjectKind::Partial) {
                        (fields[0], fields.len() - 1)
                    } else {
                        (value, 0)
                    };
                    let body = if let Unpacked::Function(body) = function.unpack() {
                        body.0
                    } else {
                        function
                            .as_pointer()
                            .map_or(0, |at| self.heap.words[at].id())
                    };
                    let parameter = self.code.origins[body as usize]
                        .parameters
                        .get(given)
                        .filter(|_| self.program.style.is_lambda());
                    flat.push_lambda(*parameter.ok_or(Halt::Symbolic)?);
                    let inside = self.evaluate(value, &[Word::bound(depth)])?;
                    self.roots.push(inside);
                    depths.push(depth + 1);
                }
                _ => {
                    (usize::from(kind == Some(ObjectKind::Neutral))..fields.len())
                        .for_each(|_| flat.push_application());
                    self.atom_of(value)
                        .into_iter()
                        .for_each(|atom| flat.push_atom(atom));
                    for &field in fields.iter().rev() {
                        self.roots.push(field);
                        depths.push(depth);
                    }
                    self.fuel -= 1;
                }
            }
            if self.fuel < 0 {
                self.pause(0..0)?;
            }
        }
        Ok(flat)
    }
}
