//! A unification problem, and reading one.

use rustc_hash::FxHashMap;

use super::{Head, Type};
use crate::source::{Diagnostic, File, Span, count};
use crate::syntax::{BranchKind, ParseTree, TypeExpression, TypeForm, equations};
use crate::term::{Name, deep};

/// How ML spells base types. Here they would be variables.
const LOWER_CASE_TYPES: &[&str] = &["int", "bool", "char", "string", "float", "nat", "unit"];

#[derive(Clone, Debug)]
pub struct Equation {
    pub left: Type,
    pub right: Type,
    /// That of the written equation that it comes from.
    pub span: Span,
}

#[derive(Debug)]
pub struct Problem {
    pub equations: Vec<Equation>,
}

impl Equation {
    pub fn size(&self) -> u64 {
        self.left.size().saturating_add(self.right.size())
    }

    pub fn occurrences(&self) -> impl Iterator<Item = Name> {
        self.left.occurrences().chain(self.right.occurrences())
    }

    /// With at most `most` characters a side.
    pub fn brief(&self, most: usize) -> String {
        format!("{} ≐ {}", self.left.brief(most), self.right.brief(most))
    }
}

impl Problem {
    pub fn read(file: &File) -> Result<(ParseTree, Problem), Diagnostic> {
        let mut reader = Reader::default();
        let mut tree = ParseTree::default();
        let mut equations = Vec::new();
        for [left, right] in equations::parse(file)? {
            let span = left.span.to(right.span);
            tree.add("≐", BranchKind::Construct, 0, span);
            let mut side = |written: &TypeExpression| {
                let side = reader.read(written)?;
                for (depth, part) in side.parts() {
                    tree.add(
                        part.head().label(),
                        BranchKind::Name,
                        depth + 1,
                        written.span,
                    );
                }
                Ok::<Type, Diagnostic>(side)
            };
            equations.push(Equation {
                left: side(&left)?,
                right: side(&right)?,
                span,
            });
        }
        if equations.is_empty() {
            let empty = Diagnostic::syntax(Span::NONE, "there is nothing to unify");
            return Err(empty.hint("write equations between types, such as a -> b = Int -> [a]"));
        }
        Ok((tree, Problem { equations }))
    }

    /// What the user should know of how it was read.
    pub fn note(&self) -> Option<String> {
        let mut variables = self.equations.iter().flat_map(Equation::occurrences);
        let name = variables.find(|name| LOWER_CASE_TYPES.contains(&name.as_str()))?;
        Some(format!(
            "`{name}` is read as a type variable; a type constructor starts with a capital"
        ))
    }
}

#[derive(Default)]
struct Reader {
    /// How many arguments each constructor had at its first use, and where that was.
    arities: FxHashMap<Name, (usize, Span)>,
}

impl Reader {
    fn read(&mut self, written: &TypeExpression) -> Result<Type, Diagnostic> {
        let given = written.arguments.len();
        let span = written.span;
        let (head, arity) = match written.form {
            TypeForm::Named(name) if name.is_constructor() => {
                let &mut (arity, first) = self.arities.entry(name).or_insert((given, span));
                if arity != given {
                    let message = format!("`{name}` has {} here", count(given, "argument"));
                    let label = format!("but {arity} here");
                    return Err(Diagnostic::syntax(span, message).label(first, label));
                }
                (Head::Named(name), arity)
            }
            TypeForm::Named(name) if given > 0 => {
                let message = format!("`{name}` is a type variable, and takes no arguments");
                let hint = "a constructor starts with a capital, and comes before its arguments";
                return Err(Diagnostic::syntax(span, message).hint(hint));
            }
            TypeForm::Named(name) => (Head::Variable(name), 0),
            TypeForm::Arrow => (Head::Arrow, 2),
            TypeForm::List => (Head::List, 1),
            TypeForm::Tuple(arity) => (Head::Tuple(arity), arity),
            _ => return Err(Diagnostic::syntax(span, "only plain types can be unified")),
        };
        if arity != given {
            let takes = count(arity, "argument");
            let message = format!("`{}` takes {takes}, and has {given}", head.label());
            return Err(Diagnostic::syntax(span, message));
        }
        let arguments = written.arguments.iter().map(|argument| self.read(argument));
        Ok(Type::new(
            head,
            deep(|| arguments.collect::<Result<_, _>>())?,
        ))
    }
}
