//! Syntax trees to core terms, and the translations from one core program to a simpler one.

mod bindings;
mod clauses;
mod expression;
mod letters;
mod missing;
mod patterns;
mod records;
mod scope;
mod stages;
mod sugar;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use stages::{
    Abstraction, Laziness, Lift, Stage, as_equation, combinators, compile_closed, lift, narrowed,
    translate,
};

use crate::source::Span;
use crate::source::{Diagnostic, Sources};
use crate::syntax::{Item, ParseTree, haskell, l, lam};
use crate::syntax::{imp, turing};
use crate::term::{Code, Entry, Paradigm};
use crate::term::{Notation, Origin, Program, Style};
use scope::{Fallthrough, Lowering};

/// How numbers, booleans and data are represented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    BuiltIn,
    Church,
}

/// A user's text, and how to read it.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub text: String,
    pub notation: Notation,
    /// To evaluate in the text's scope, in place of its own expressions or its `main`.
    pub expression: Option<String>,
    /// The text was given as an expression, so in Haskell it need not be a module.
    pub is_expression: bool,
    /// In `.lam`: whether `fx` is `f x`, and whether arrows stand between the expressions.
    pub is_in_letters: bool,
    pub is_worked: bool,
    /// The state that an IMP program starts from, or the tape of a Turing machine. `expression` replaces it.
    pub start: String,
}

/// A file that has been read: what was written, and what it means.
pub struct Loaded {
    pub tree: ParseTree,
    pub program: Rc<Program>,
}

impl Input {
    pub fn new(name: &str, text: &str, notation: Notation) -> Input {
        Input {
            name: name.into(),
            text: text.into(),
            notation,
            expression: None,
            is_expression: false,
            is_in_letters: false,
            is_worked: false,
            start: String::new(),
        }
    }

    pub fn sources(&self) -> Sources {
        Sources::new(&self.name, &self.text)
    }

    /// Reads the program, adding the preludes it needs to `sources`, which are [`Input::sources`].
    pub fn load(&self, sources: &mut Sources, encoding: Encoding) -> Result<Loaded, Diagnostic> {
        if self.notation.paradigm() != Paradigm::Functional {
            return self.load_imperative(sources);
        }
        let (tree, program) = self.lower(
            sources,
            Fallthrough::NextEquation,
            encoding == Encoding::Church,
        )?;
        let program = if encoding == Encoding::Church {
            stages::church(&program, sources)?
        } else {
            program
        };
        Ok(Loaded {
            tree,
            program: Rc::new(program),
        })
    }

    /// There is nothing to lower, and one run to make.
    fn load_imperative(&self, sources: &Sources) -> Result<Loaded, Diagnostic> {
        let start = self.expression.as_ref().unwrap_or(&self.start);
        let (tree, code) = if self.notation == Notation::Imp {
            let (tree, command) = imp::parse(sources.main())?;
            (
                tree,
                Code::Imp(
                    command,
                    imp::parse_state(start).map_err(|why| Diagnostic::syntax(Span::NONE, why))?,
                ),
            )
        } else {
            let (tree, table) = turing::parse(sources.main())?;
            (tree, Code::Turing(Rc::new(table), start.clone()))
        };
        let mut program = Program::new(
            Vec::new(),
            vec![Entry::nothing()],
            Rc::new(Style {
                notation: self.notation,
                ..Style::default()
            }),
        );
        program.code = code;
        Ok(Loaded {
            tree,
            program: Rc::new(program),
        })
    }

    fn lower(
        &self,
        sources: &mut Sources,
        fallthrough: Fallthrough,
        will_be_encoded: bool,
    ) -> Result<(ParseTree, Program), Diagnostic> {
        let mut style = Style {
            notation: self.notation,
            ..Style::default()
        };
        let mut lowering = Lowering::new(self, fallthrough);
        let preludes: &[_] = match self.notation {
            Notation::Lambda => &[include_str!("library/prelude.lam")],
            Notation::Haskell if will_be_encoded => &[
                include_str!("library/encoded.hs"),
                include_str!("library/prelude.hs"),
            ],
            Notation::Haskell => &[include_str!("library/prelude.hs")],
            Notation::L | Notation::Imp | Notation::Turing => &[],
        };
        for text in preludes {
            let file = sources.add("prelude", text);
            style.prelude = file.span(0..text.len());
            lowering.file(
                &parse(file, &mut style, lam::Manner::default())?,
                Origin::Prelude,
            )?;
        }
        let is_known = |name| lowering.outer_meaning(name).is_some();
        let manner = lam::Manner {
            letters: self.is_in_letters.then_some(&is_known),
            is_worked: self.is_worked,
        };
        let as_expression = (self.is_expression && self.notation == Notation::Haskell)
            .then(|| haskell::parse_expression(sources.main(), &style));
        let mut items = match as_expression {
            Some(Ok(expr)) => vec![Item::Expression(expr)],
            Some(Err(mistake)) if !self.text.contains(" = ") => return Err(mistake),
            _ => parse(sources.main(), &mut style, manner)?,
        };
        let tree = ParseTree::new(&items, sources.main());
        if let Some(expression) = &self.expression {
            items.retain(|item| !matches!(item, Item::Expression(_)));
            let file = sources.add("-e", expression);
            match self.notation {
                Notation::Haskell => {
                    items.push(Item::Expression(haskell::parse_expression(file, &style)?))
                }
                _ => {
                    let is_known = |name| {
                        is_known(name)
                            || tree
                                .branches
                                .iter()
                                .any(|branch| branch.defines == Some(name))
                    };
                    items.extend(parse(
                        file,
                        &mut style,
                        lam::Manner {
                            letters: self.is_in_letters.then_some(&is_known),
                            ..manner
                        },
                    )?)
                }
            }
        }
        lowering.file(&items, Origin::User)?;
        Ok((tree, lowering.finish(style)))
    }
}

fn parse(
    file: &crate::source::File,
    style: &mut Style,
    manner: lam::Manner,
) -> Result<Vec<Item>, Diagnostic> {
    match style.notation {
        Notation::Lambda => lam::parse(file, manner),
        Notation::Haskell => haskell::parse(file, style),
        Notation::L => l::parse(file, style),
        Notation::Imp | Notation::Turing => Err(Diagnostic::syntax(
            Span::NONE,
            "only functional programs are translated",
        )),
    }
}
