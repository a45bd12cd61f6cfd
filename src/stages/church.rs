//! `--church`: numbers, booleans, data and `let` become pure lambda terms.
//!
//! Encodings are put in place rather than referred to by name, so a run counts only the `beta`
//! and `fix` steps of the term written out. Each remembers what it encodes and is shown as that.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::handlers::{self, Choice, Inspection};
use super::recursion::Knot;
use super::{Rewritten, let_as_redex, rewrite, tidy};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    Atom, Constructor, DataDeclaration, Form, MAX_NUMERAL, Manner, Name, Node, Prim, Program,
    ShapeKind, Term, deep, numeral_too_large,
};

/// `table` has a definition for each built-in.
pub fn encode(program: &Program, table: &Program) -> Result<Program, Diagnostic> {
    let mut encoder = Encoder::default();
    for definition in table.definitions() {
        let encoding = encoder.term(&definition.body)?;
        encoder.encodings.insert(definition.name.as_str(), encoding);
    }
    let mut encoded = if program.style.is_lambda() {
        rewrite(program, |term| encoder.term(term))?
    } else {
        // Haskell's prelude has negative numbers, which need not stop a program that does not use
        // them.
        let used = tidy::without_unused(program);
        let used = used.with_strict_newtypes().unwrap_or(used);
        rewrite(&used, |term| encoder.term(term))?
    };
    for entry in &mut encoded.entries {
        entry.output = Manner::Term.into();
    }
    Ok(encoded)
}

/// The definition in `church.lam` that stands for a built-in. `fix`, `ERROR` and their kin have
/// none.
fn encoding_name(prim: Prim) -> Option<&'static str> {
    Some(match prim.unwrapped() {
        Prim::Add => "add",
        Prim::Subtract => "subtract",
        Prim::Multiply => "multiply",
        Prim::Divide | Prim::Div | Prim::Quot => "divide",
        Prim::Mod | Prim::Rem => "remainder",
        Prim::FromEnum | Prim::Chr | Prim::ToInt | Prim::ToInteger | Prim::Coerce => "same",
        Prim::Section => "flipped",
        Prim::Power | Prim::Raise => "power",
        Prim::Equal => "equal",
        Prim::NotEqual => "notEqual",
        Prim::Less => "less",
        Prim::LessOrEqual => "lessOrEqual",
        Prim::Greater => "greater",
        Prim::GreaterOrEqual => "greaterOrEqual",
        Prim::And => "and",
        Prim::Or => "or",
        Prim::Not => "negation",
        Prim::Succ => "successor",
        Prim::Pred => "predecessor",
        Prim::IsZero => "isZero",
        Prim::Sqrt => "squareRoot",
        Prim::If | Prim::IfFunction | Prim::Guard => "choose",
        Prim::Fst => "first",
        Prim::Snd => "second",
        Prim::Head => "head",
        Prim::Tail => "tail",
        Prim::IsNil => "isNil",
        Prim::Seq => "sequence",
        _ => return None,
    })
}

#[derive(Default)]
struct Encoder {
    encodings: FxHashMap<&'static str, Term>,
    /// The sum of the numerals made so far, which the limit on numerals applies to.
    numeral_total: Cell<u32>,
}

impl Encoder {
    fn term(&self, term: &Term) -> Rewritten {
        let span = term.span();
        deep(|| match term.node() {
            Node::Var(_) => Ok(term.clone()),
            Node::Atom(atom) => self.atom(atom, span),
            Node::Lam(lambda, body) => Ok(Term::lam(lambda.parameter, self.term(body)?, span)),
            Node::App([function, argument]) => match self.special_form(term)? {
                Some(encoded) => Ok(encoded),
                None => Ok(Term::app(self.term(function)?, self.term(argument)?, span)),
            },
            Node::Form(form) => self.form(form, span),
        })
    }

    fn terms<'a>(
        &self,
        terms: impl IntoIterator<Item = &'a Term>,
    ) -> Result<Vec<Term>, Diagnostic> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    /// The applications that have a rule of their own: `if`, tuples, `>` and `>=`.
    fn special_form(&self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        let span = term.span();
        let mut head = term;
        let mut arguments = Vec::new();
        while let Node::App([function, argument]) = head.node()
            && arguments.len() < 3
        {
            arguments.insert(0, argument);
            head = function;
        }
        let Node::Atom(atom) = head.node() else {
            return Ok(None);
        };
        let flipped = |prim: Prim, left, right| -> Rewritten {
            let operator = self.atom(&prim.into(), head.span())?;
            Ok(Term::apply(operator, self.terms([right, left])?, span))
        };
        let encoded = match (atom, &arguments[..]) {
            (Atom::Prim(Prim::ErrorCall), &[_]) => Term::atom(Prim::Error, span),
            (Atom::Prim(prim), &[condition, yes, no]) if prim.is_conditional() => {
                Term::apply(self.term(condition)?, self.terms([yes, no])?, span)
            }
            (Atom::Prim(Prim::Greater), &[left, right]) => flipped(Prim::Less, left, right)?,
            (Atom::Prim(Prim::GreaterOrEqual), &[left, right]) => {
                flipped(Prim::LessOrEqual, left, right)?
            }
            (Atom::Con(tuple), _) if tuple.data_type == DataDeclaration::Tuple(arguments.len()) => {
                handlers::tuple(self.terms(arguments)?, span)
            }
            _ => return Ok(None),
        };
        Ok(Some(encoded))
    }

    /// The encoding of an atom, marked with what it encodes, or the atom itself if it needs none.
    fn atom(&self, atom: &Atom, span: Span) -> Rewritten {
        let named = |name: &str| self.encodings.get(name).cloned();
        let encoding = match atom {
            Atom::Int(n) if n.is_negative() => {
                return Err(Diagnostic::syntax(
                    span,
                    "a negative number has no Church numeral",
                ));
            }
            Atom::Int(n) => Some(self.numeral(n.to_u32(), span)?),
            Atom::Real(x) => {
                return Err(Diagnostic::syntax(
                    span,
                    format!("`{x}` has no Church encoding"),
                ));
            }
            Atom::Char(c) => Some(self.numeral(Some(*c as u32), span)?),
            Atom::Con(constructor) => match constructor.data_type {
                DataDeclaration::Bool => {
                    Some(Term::selector(constructor.truth() == Some(true), span))
                }
                DataDeclaration::List if constructor.arity() == 0 => named("nil"),
                DataDeclaration::List => named("cons"),
                DataDeclaration::Tuple(_) | DataDeclaration::Declared(_) => {
                    Some(handlers::constructor(constructor, span))
                }
                DataDeclaration::Action | DataDeclaration::TypeRep(_) => None,
            },
            Atom::Prim(Prim::Y | Prim::Fix | Prim::FatBar | Prim::Fail | Prim::Error) => None,
            Atom::Prim(prim) => {
                let missing = || {
                    Diagnostic::syntax(span, format!("`{}` has no Church encoding", prim.name()))
                };
                Some(encoding_name(*prim).and_then(named).ok_or_else(missing)?)
            }
            Atom::Global(..) | Atom::Free(_) | Atom::Accessor(..) | Atom::Placeholder(_) => None,
        };
        Ok(match encoding {
            Some(encoding) => Term::new(encoding.encoding(atom.clone()).node().clone(), span),
            None => Term::atom(atom.clone(), span),
        })
    }

    fn numeral(&self, n: Option<u32>, span: Span) -> Rewritten {
        let total = n
            .and_then(|n| n.checked_add(self.numeral_total.get()))
            .filter(|&total| total <= MAX_NUMERAL);
        let (Some(n), Some(total)) = (n, total) else {
            return Err(Diagnostic::new(ErrorKind::Limit, numeral_too_large()).at(span));
        };
        self.numeral_total.set(total);
        Ok(Term::numeral(n, span))
    }

    fn form(&self, form: &Form<Term>, span: Span) -> Rewritten {
        let children = self.terms(&form.children)?;
        match &form.shape.kind {
            ShapeKind::Match(matcher) => handlers::matcher(self, matcher, &children, span),
            ShapeKind::Let(name) => Ok(let_as_redex(*name, &children, span)),
            _ => {
                let knot = Knot {
                    fixed_point: Prim::Fix,
                    is_encoded: true,
                    passes_functions: false,
                };
                Ok(knot.letrec(form.shape.let_names(), &children, span))
            }
        }
    }

    /// The encoding of `prim`, applied to `subject`.
    fn applied(&self, prim: Prim, subject: &Term, span: Span) -> Rewritten {
        Ok(Term::app(
            self.atom(&prim.into(), span)?,
            subject.clone(),
            span,
        ))
    }
}

impl Inspection for Encoder {
    fn literal(&self, literal: &Atom, subject: Term, span: Span) -> Result<Choice, Diagnostic> {
        let test = match literal {
            Atom::Int(n) if n.is_zero() => self.applied(Prim::IsZero, &subject, span)?,
            _ => Term::app(
                self.applied(Prim::Equal, &subject, span)?,
                self.atom(literal, span)?,
                span,
            ),
        };
        Ok(Choice::boolean(test, true))
    }

    fn data(
        &self,
        constructor: &Constructor,
        subject: Term,
        fields: &[Name],
        span: Span,
    ) -> Result<Vec<Choice>, Diagnostic> {
        let part = |prim| self.applied(prim, &subject, span);
        Ok(match (constructor.data_type, fields) {
            (DataDeclaration::Bool, _) => {
                vec![Choice::boolean(subject, constructor.truth() == Some(true))]
            }
            (DataDeclaration::List, []) => vec![Choice::boolean(part(Prim::IsNil)?, true)],
            (DataDeclaration::List, _) => {
                let parts = handlers::tuple(vec![part(Prim::Head)?, part(Prim::Tail)?], span);
                vec![
                    Choice::boolean(part(Prim::IsNil)?, false),
                    Choice::data(parts, &Constructor::tuple(2), fields),
                ]
            }
            _ => vec![Choice::data(subject, constructor, fields)],
        })
    }

    fn seq(&self, span: Span) -> Rewritten {
        self.atom(&Prim::Seq.into(), span)
    }
}
