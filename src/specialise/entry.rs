//! The expression to evaluate, and how its value is written.

use super::actions::Actions;
use super::dictionaries::DictionaryId;
use super::{Results, Specialised, Specialiser};
use crate::source::Diagnostic;
use crate::term::{Atom, Constructor, Entry, Manner, Node, Output, Term};
use crate::types::evidence::TermAddress;
use crate::types::{Body, TypedEntry};

/// Evaluation starts inside a single `print` or `putStrLn`, which may stand under `let`s.
pub struct Printing {
    call: TermAddress,
    value: Term,
    /// The use of `print`, which has the dictionary.
    print: Option<Term>,
    output: Output,
}

impl Specialiser<'_> {
    pub(super) fn entries(&mut self, typed: &[TypedEntry]) -> Result<Vec<Entry>, Diagnostic> {
        let program = self.program.clone();
        let mut entries = Vec::new();
        for (written, typed) in program.entries.iter().zip(typed) {
            let (term, output) = self.entry(typed, written.is_main)?;
            entries.push(Entry {
                term,
                output,
                is_main: written.is_main,
            });
        }
        self.make_copies()?;
        Ok(entries)
    }

    pub(super) fn needs_interpreter(&self, entries: &[Entry]) -> bool {
        let terms = entries.iter().map(|entry| &entry.term);
        terms
            .chain(self.copies.bodies())
            .any(|term| self.has_action(term))
    }

    fn entry(&mut self, typed: &TypedEntry, is_main: bool) -> Result<(Term, Output), Diagnostic> {
        let (written, dictionaries) = self.written_entry(typed, is_main)?;
        self.begin_body(Some(&written));
        self.printing = self.printing_in(&written);
        let term = self.under(&written, &dictionaries)?;
        if let Some(printing) = self.printing.take() {
            return Ok((term, printing.output));
        }
        let shown = typed
            .shown
            .map(|evidence| self.dictionary(evidence))
            .transpose()?;
        if typed.is_action {
            return Ok((self.performed(term, shown)?, Manner::Value.into()));
        }
        match shown {
            Some(shown)
                if self.options.results == Results::Shown
                    && !self.dictionaries.facts(shown).is_structural =>
            {
                Ok((self.shown(term, shown)?, Manner::Text.into()))
            }
            _ => {
                let type_rep = typed
                    .of
                    .and_then(|of| self.reifier.type_rep(self.checker, of));
                Ok((
                    term,
                    Output {
                        manner: Manner::Value,
                        type_rep,
                    },
                ))
            }
        }
    }

    /// The run of `main` starts at its body.
    fn written_entry(
        &mut self,
        typed: &TypedEntry,
        is_main: bool,
    ) -> Result<(Term, Vec<DictionaryId>), Diagnostic> {
        let (&Node::Atom(Atom::Global(main, _)), true) = (typed.term.node(), is_main) else {
            return Ok((typed.term.clone(), Vec::new()));
        };
        let dictionaries = match self
            .checker
            .findings
            .uses
            .get(&TermAddress::of(&typed.term))
            .cloned()
        {
            Some(found) => self.dictionaries_of_use(&found)?,
            None => self.defaults_for(main)?,
        };
        Ok((self.checker.typed_body(Body::Written(main))?, dictionaries))
    }

    /// The result of the action is printed if it is `shown`.
    fn performed(&mut self, mut action: Term, shown: Option<DictionaryId>) -> Specialised {
        let span = action.span();
        if let Some(shown) = shown {
            action = Term::app(self.prelude("printResult", &[shown], span)?, action, span);
        }
        if self.actions == Actions::Output {
            return Ok(action);
        }
        let arguments = [
            Term::atom(Constructor::nil(), span),
            self.prelude("initialWorld", &[], span)?,
            action,
        ];
        Ok(Term::apply(
            self.prelude("perform", &[], span)?,
            arguments,
            span,
        ))
    }

    fn shown(&mut self, value: Term, dictionary: DictionaryId) -> Specialised {
        let span = value.span();
        Ok(Term::app(
            self.prelude("show", &[dictionary], span)?,
            value,
            span,
        ))
    }

    fn printing_in(&self, mut term: &Term) -> Option<Printing> {
        while let Node::Form(form) = term.node()
            && form.shape.as_match().is_none()
        {
            term = form.children.last()?;
        }
        let is = |term: &Term, name: &str| matches!(term.node(), &Node::Atom(Atom::Global(id, _)) if Some(id) == self.declarations.library_definition(name));
        let (head, arguments) = term.spine();
        let (printer, value) = match arguments[..] {
            [printer, value] if is(head, "$") => (printer, value),
            [value] => (head, value),
            _ => return None,
        };
        let print = is(printer, "print").then(|| printer.clone());
        if print.is_none() && !is(printer, "putStrLn") {
            return None;
        }
        Some(Printing {
            call: TermAddress::of(term),
            value: value.clone(),
            print,
            output: Manner::Text.into(),
        })
    }

    /// What is evaluated in place of `term`, if that is the call which prints the result.
    pub(super) fn printed_instead_of(&mut self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        let Some(mut printing) = self
            .printing
            .take_if(|printing| printing.call == TermAddress::of(term))
        else {
            return Ok(None);
        };
        let mut value = self.term(&printing.value)?;
        if let Some(print) = &printing.print {
            let dictionary = match self
                .checker
                .findings
                .uses
                .get(&TermAddress::of(print))
                .cloned()
            {
                Some(found) => self.dictionaries_of_use(&found)?.pop(),
                None => None,
            };
            match dictionary {
                Some(own) if !self.dictionaries.facts(own).is_structural => {
                    value = self.shown(value, own)?
                }
                _ => {
                    let shown = dictionary.and_then(|dictionary| self.shown_type(dictionary));
                    let type_rep = shown.and_then(|of| self.reifier.type_rep(self.checker, of));
                    printing.output = Output {
                        manner: Manner::Printed,
                        type_rep,
                    };
                }
            }
        }
        self.printing = Some(printing);
        Ok(Some(value))
    }
}
