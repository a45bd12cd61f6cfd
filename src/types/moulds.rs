//! Loading a program with its types checked, and passing on what they say about printing values.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::print::Printer;
use super::store::{Head, Level, Type};
use super::{Checker, Settings};
use crate::lower::{Encoding, Input, Loaded};
use crate::source::{Diagnostic, ErrorKind, Sources, Span};
use crate::term::{
    Atom, Constructor, Family, Mould, MouldId, Name, Node, Notation, Prim, Program, Sort, Style,
    Term, deep,
};

/// A nested data type has endlessly many instances, so only this many get a mould.
const MOST_MOULDS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checking {
    /// Haskell and L must be well typed.
    Typed,
    Untyped,
}

/// As [`Input::load`], with the types checked.
pub fn load(
    input: &Input,
    sources: &mut Sources,
    encoding: Encoding,
    checking: Checking,
) -> Result<Loaded, Diagnostic> {
    let is_required = input.notation != Notation::Lambda;
    if checking == Checking::Untyped
        || input.notation.paradigm() != crate::term::Paradigm::Functional
        || !is_required && encoding == Encoding::BuiltIn
    {
        return input.load(sources, encoding);
    }
    let Loaded { tree, program } = input.load(sources, Encoding::BuiltIn)?;
    let checked = Checker::new(&program, Settings::default()).and_then(|mut checker| {
        let mistake = checker.first_mistake();
        let types: Vec<_> = program
            .entries
            .iter()
            .map(|entry| checker.expression(&entry.term))
            .collect();
        match mistake.or_else(|| types.iter().find_map(|of| of.clone().err())) {
            Some(mistake) if is_required => Err(mistake),
            _ => Ok((checker, types)),
        }
    });
    let checked = match checked {
        Err(mistake) if is_required && mistake.kind == ErrorKind::Limit => {
            return Err(mistake.hint("--untyped runs the program without checking it"));
        }
        Err(mistake) if is_required => return Err(mistake),
        other => other.ok(),
    };
    let mut loaded = Loaded { tree, program };
    if encoding == Encoding::Church {
        *sources = input.sources();
        loaded = input.load(sources, encoding)?;
    }
    if let Some((mut checker, types)) = checked {
        let mut caster = Caster {
            checker: &mut checker,
            moulds: Vec::new(),
            known: FxHashMap::default(),
        };
        let program = Rc::make_mut(&mut loaded.program);
        for (entry, of) in program.entries.iter_mut().zip(types) {
            entry.output.mould = of.ok().and_then(|of| caster.mould(of));
        }
        let showings = if encoding == Encoding::Church {
            FxHashMap::default()
        } else {
            caster.showings()
        };
        Rc::make_mut(&mut program.style).moulds = caster.moulds;
        pass_types(program, &showings);
    }
    Ok(loaded)
}

struct Caster<'a> {
    checker: &'a mut Checker,
    moulds: Vec<Mould>,
    /// By the type's text.
    known: FxHashMap<String, MouldId>,
}

impl Caster<'_> {
    fn mould(&mut self, of: Type) -> Option<MouldId> {
        let store = &mut self.checker.store;
        let (head, arguments) = (store.head(of)?, store.arguments(store.resolve(of)));
        let written = Printer::new(store, &[]).whole(of, 2000).ok()?;
        if self.known.contains_key(&written) || self.moulds.len() == MOST_MOULDS {
            return self.known.get(&written).copied();
        }
        let (sort, fields) = match head {
            Head::Arrow | Head::Char => return None,
            Head::Int => (Sort::Number, Vec::new()),
            Head::Data(Family::Bool) => (Sort::Truth, Vec::new()),
            Head::Data(Family::List) if store.head(arguments[0]) == Some(Head::Char) => {
                (Sort::Text, Vec::new())
            }
            Head::Data(Family::List) => (Sort::Data, vec![Vec::new(), vec![arguments[0], of]]),
            Head::Data(Family::Tuple(_)) => (Sort::Data, vec![arguments.to_vec()]),
            Head::Data(family) => {
                let mut data = self.checker.data_types.get(&family)?.clone();
                let mut given = store
                    .arguments(data.whole)
                    .into_iter()
                    .zip(arguments)
                    .collect();
                data.fields
                    .iter_mut()
                    .flatten()
                    .for_each(|field| *field = store.copy(*field, Level::TOP, &mut given));
                (Sort::Data, data.fields)
            }
        };
        let is_one_word = !written.contains(' ') || written.starts_with(['(', '[']);
        let name = Name::new(&if is_one_word {
            format!("@{written}")
        } else {
            format!("@({written})")
        });
        let id = MouldId(self.moulds.len() as u32);
        self.moulds.push(Mould {
            name,
            sort,
            fields: Vec::new(),
        });
        self.known.insert(written, id);
        self.moulds[id.0 as usize].fields = fields
            .iter()
            .map(|fields| {
                fields
                    .iter()
                    .map(|&field| deep(|| self.mould(field)))
                    .collect()
            })
            .collect();
        Some(id)
    }

    /// The uses of `show` and `print` whose argument can hold a string.
    fn showings(&mut self) -> FxHashMap<Span, MouldId> {
        let sites = std::mem::take(&mut self.checker.showings);
        let mut found: FxHashMap<Span, MouldId> = sites
            .into_iter()
            .filter_map(|(span, function)| {
                Some((span, self.mould(self.checker.store.arguments(function)[0])?))
            })
            .collect();
        let mut has_text: Vec<bool> = self
            .moulds
            .iter()
            .map(|mould| mould.sort == Sort::Text)
            .collect();
        while let Some(next) = (0..self.moulds.len()).find(|&id| {
            !has_text[id]
                && self.moulds[id]
                    .fields
                    .iter()
                    .flatten()
                    .flatten()
                    .any(|field| has_text[field.0 as usize])
        }) {
            has_text[next] = true;
        }
        found.retain(|_, mould| has_text[mould.0 as usize]);
        found
    }
}

/// Gives each of those uses its type.
fn pass_types(program: &mut Program, showings: &FxHashMap<Span, MouldId>) {
    if showings.is_empty() {
        return;
    }
    let style: Rc<Style> = program.style.clone();
    let pass = |term: Term| match (term.node(), showings.get(&term.span()), term.span()) {
        (Node::Atom(Atom::Prim(Prim::Show)), Some(&mould), span) => Term::app(
            Term::atom(Prim::ShowAs, span),
            Term::atom(Constructor::of_mould(mould, &style), span),
            span,
        ),
        (Node::Atom(Atom::Con(print)), Some(&mould), span) if print.family == Family::Action => {
            Term::atom(
                Arc::new(Constructor {
                    mould: Some(mould),
                    ..(**print).clone()
                }),
                span,
            )
        }
        _ => term,
    };
    let bodies: Vec<_> = program
        .own_definitions()
        .map(|(id, definition)| (id, definition.body.bottom_up(&pass)))
        .collect();
    bodies
        .into_iter()
        .for_each(|(id, body)| program.replace_body(id, body));
    program
        .entries
        .iter_mut()
        .for_each(|entry| entry.term = entry.term.bottom_up(&pass));
}
