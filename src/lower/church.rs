//! `--church`: numbers, booleans, data and `let` become pure lambda terms.
//!
//! Encodings are put in place rather than referred to by name, so a run counts only the `beta`
//! and `fix` steps of the term written out. Each remembers what it encodes and is shown as that.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::Lowering;
use crate::source::{Diagnostic, ErrorKind, Sources, Span};
use crate::syntax::lam;
use crate::term::{
    Atom, Constructor, Definition, Entry, Family, Form, Lambda, MAX_NUMERAL, Match, MatchStyle, Name, Node, Origin,
    Pattern, Prim, Program, ShapeKind, Substitution, Term, deep, numeral_too_large,
};

pub fn encode(program: &Program, sources: &mut Sources) -> Result<Program, Diagnostic> {
    let mut table = Lowering::default();
    table.file(&lam::parse(sources.add("Church encodings", include_str!("church.lam")))?, Origin::Prelude)?;
    let mut encoder = Encoder::default();
    for definition in table.finish().definitions() {
        let encoding = encoder.term(&definition.body)?;
        encoder.encodings.insert(definition.name.as_str(), encoding);
    }
    let definition = |old: &Definition| Ok(Definition::new(old.name, encoder.term(&old.body)?, old.origin));
    let definitions = program.definitions().iter().map(definition).collect::<Result<_, Diagnostic>>()?;
    let entries = program.entries.iter().map(|entry| Ok(Entry { term: encoder.term(&entry.term)? }));
    Ok(Program::new(definitions, entries.collect::<Result<_, Diagnostic>>()?))
}

/// The definition in `church.lam` that stands for a built-in. `fix`, `ERROR` and their kin have none.
fn encoding_name(prim: Prim) -> Option<&'static str> {
    Some(match prim {
        Prim::Add => "add",
        Prim::Subtract => "subtract",
        Prim::Multiply => "multiply",
        Prim::Divide => "divide",
        Prim::Power => "power",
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
        Prim::If | Prim::IfFunction => "choose",
        Prim::Fst => "first",
        Prim::Snd => "second",
        Prim::Head => "head",
        Prim::Tail => "tail",
        Prim::IsNil => "isNil",
        Prim::Seq => "sequence",
        Prim::Y | Prim::Fix | Prim::FatBar | Prim::Fail | Prim::Error | Prim::BlackHole => return None,
    })
}

#[derive(Default)]
struct Encoder {
    encodings: FxHashMap<&'static str, Term>,
    /// The sum of the numerals made so far, which the limit on numerals applies to.
    numeral_total: std::cell::Cell<u32>,
}

impl Encoder {
    fn term(&self, term: &Term) -> Result<Term, Diagnostic> {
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

    fn terms<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Result<Vec<Term>, Diagnostic> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    /// The applications that have a rule of their own: `if`, tuples, `>` and `>=`.
    fn special_form(&self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        let (span, mut head, mut arguments) = (term.span(), term, Vec::new());
        while let Node::App([function, argument]) = head.node()
            && arguments.len() < 3
        {
            arguments.insert(0, argument);
            head = function;
        }
        let Node::Atom(atom) = head.node() else { return Ok(None) };
        let flipped =
            |prim: Prim, a, b| Ok(Term::apply(self.atom(&prim.into(), head.span())?, self.terms([b, a])?, span));
        match (atom, &arguments[..]) {
            (Atom::Prim(Prim::If | Prim::IfFunction), &[c, a, b]) => {
                Ok(Term::apply(self.term(c)?, self.terms([a, b])?, span))
            }
            (Atom::Prim(Prim::Greater), &[a, b]) => flipped(Prim::Less, a, b),
            (Atom::Prim(Prim::GreaterOrEqual), &[a, b]) => flipped(Prim::LessOrEqual, a, b),
            (Atom::Con(tuple), _) if tuple.family == Family::Tuple(arguments.len()) => {
                Ok(tuple_of(self.terms(arguments)?, span))
            }
            _ => return Ok(None),
        }
        .map(Some)
    }

    fn atom(&self, atom: &Atom, span: Span) -> Result<Term, Diagnostic> {
        let named = |name: &str| self.encodings.get(name).cloned();
        let encoding = match atom {
            Atom::Int(n) if n.is_negative() => {
                return Err(Diagnostic::syntax(span, "a negative number has no Church numeral"));
            }
            Atom::Int(n) => Some(self.numeral(n.to_u32(), span)?),
            Atom::Char(c) => Some(self.numeral(Some(*c as u32), span)?),
            Atom::Con(constructor) => match constructor.family {
                Family::Bool => Some(Term::selector(constructor.truth() == Some(true), span)),
                Family::List => named(if constructor.arity() == 0 { "nil" } else { "cons" }),
                Family::Tuple(_) | Family::Declared(_) => Some(scott_constructor(constructor, span)),
            },
            Atom::Prim(prim) => encoding_name(*prim).and_then(named),
            Atom::Global(..) | Atom::Free(_) => None,
        };
        Ok(match encoding.as_ref().map(Term::node) {
            Some(Node::Lam(lambda, body)) => {
                let lambda = Lambda { parameter: lambda.parameter, encodes: Some(Rc::new(atom.clone())) };
                Term::new(Node::Lam(lambda, body.clone()), span)
            }
            _ => Term::atom(atom.clone(), span),
        })
    }

    fn numeral(&self, n: Option<u32>, span: Span) -> Result<Term, Diagnostic> {
        let total = n.and_then(|n| n.checked_add(self.numeral_total.get())).filter(|&total| total <= MAX_NUMERAL);
        let (Some(n), Some(total)) = (n, total) else {
            return Err(Diagnostic::new(ErrorKind::Limit, numeral_too_large()).at(span));
        };
        self.numeral_total.set(total);
        Ok(Term::numeral(n, span))
    }

    fn form(&self, form: &Form<Term>, span: Span) -> Result<Term, Diagnostic> {
        let mut children = self.terms(&form.children)?;
        let fix = |name, body| Term::app(Term::atom(Prim::Fix, span), Term::lam(name, body, span), span);
        let names = match &form.shape.kind {
            ShapeKind::Match(matcher) => return self.matcher(matcher, children, span),
            ShapeKind::Let(name) => return Ok(bind(*name, children[0].clone(), children[1].clone(), span)),
            ShapeKind::LetRec(names) => names,
            ShapeKind::Member { names, member } => {
                children.push(Term::var(names[*member], span));
                names
            }
        };
        if let ([name], [value, body]) = (&names[..], &children[..]) {
            return Ok(bind(*name, fix(*name, value.clone()), body.clone(), span));
        }
        // Several names are the parts of one recursive tuple.
        let group = fresh("group", &children, names);
        let unpack = |body: &Term| {
            let parts = (0..names.len()).map(|index| {
                Term::app(Term::var(group, span), lambdas(names, Term::var(names[index], span), span), span)
            });
            Term::apply(lambdas(names, body.clone(), span), parts, span)
        };
        let tuple = tuple_of(children[..names.len()].to_vec(), span);
        Ok(bind(group, fix(group, unpack(&tuple)), unpack(&children[names.len()]), span))
    }

    /// Tests the clauses in order. Each is given the rest as `next`, to fall back on.
    fn matcher(&self, matcher: &Match, bodies: Vec<Term>, span: Span) -> Result<Term, Diagnostic> {
        let mut taken: Vec<Name> = matcher.clauses.iter().flat_map(|clause| clause.binders.clone()).collect();
        let mut new_name = |stem: &str| {
            taken.push(fresh(stem, &bodies, &taken));
            taken[taken.len() - 1]
        };
        let arguments: Vec<Name> = (0..matcher.arity).map(|_| new_name("a")).collect();
        let next = new_name("next");
        let mut rest = Term::atom(if matcher.style == MatchStyle::Lambda { Prim::Fail } else { Prim::Error }, span);
        for (clause, body) in matcher.clauses.iter().zip(&bodies).rev() {
            let mut tests =
                Tests { encoder: self, new_name: &mut new_name, steps: Vec::new(), values: Vec::new(), span };
            for (pattern, &argument) in clause.patterns.iter().zip(&arguments) {
                tests.pattern(pattern, argument)?;
            }
            let values: Vec<_> = clause.binders.iter().copied().zip(tests.values).collect();
            let matched = Substitution::apply(body, &values, &mut Vec::new());
            let tested =
                tests.steps.iter().rfold(matched, |inner, test| test.around(inner, &Term::var(next, span), span));
            rest = if tested.has_free(next) { bind(next, rest, tested, span) } else { tested };
        }
        Ok(lambdas(&arguments, rest, span))
    }
}

/// One choice on the way through a clause's patterns: `chooser` picks among `arities.len()`
/// continuations, and the one at `wanted` receives `fields` and goes on.
struct Test {
    chooser: Term,
    arities: Vec<usize>,
    wanted: usize,
    fields: Vec<Name>,
}

impl Test {
    fn around(&self, inner: Term, otherwise: &Term, span: Span) -> Term {
        let continuation = |(index, &arity): (usize, &usize)| match index == self.wanted {
            true => lambdas(&self.fields, inner.clone(), span),
            false => lambdas(&vec![Name::new("_"); arity], otherwise.clone(), span),
        };
        Term::apply(self.chooser.clone(), self.arities.iter().enumerate().map(continuation), span)
    }
}

struct Tests<'a, F> {
    encoder: &'a Encoder,
    new_name: &'a mut F,
    steps: Vec<Test>,
    /// What each variable of the patterns stands for.
    values: Vec<Term>,
    span: Span,
}

impl<F: FnMut(&str) -> Name> Tests<'_, F> {
    fn pattern(&mut self, pattern: &Pattern, subject: Name) -> Result<(), Diagnostic> {
        let (encoder, span) = (self.encoder, self.span);
        let subject = Term::var(subject, span);
        let call =
            |prim: Prim| Ok::<_, Diagnostic>(Term::app(encoder.atom(&prim.into(), span)?, subject.clone(), span));
        let boolean = |chooser, truth: bool| Test {
            chooser,
            arities: vec![0, 0],
            wanted: usize::from(!truth),
            fields: Vec::new(),
        };
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Variable => self.values.push(subject),
            Pattern::Literal(Atom::Int(n)) if n.is_zero() => self.steps.push(boolean(call(Prim::IsZero)?, true)),
            Pattern::Literal(literal) => {
                self.steps.push(boolean(Term::app(call(Prim::Equal)?, encoder.atom(literal, span)?, span), true));
            }
            Pattern::Data(constructor, patterns) => {
                let fields: Vec<Name> = patterns.iter().map(|_| (self.new_name)("v")).collect();
                let unpack = |chooser, arities, wanted| Test { chooser, arities, wanted, fields: fields.clone() };
                match constructor.family {
                    Family::Bool => self.steps.push(boolean(subject, constructor.truth() == Some(true))),
                    Family::List => {
                        self.steps.push(boolean(call(Prim::IsNil)?, fields.is_empty()));
                        if !fields.is_empty() {
                            self.steps.push(unpack(
                                tuple_of(vec![call(Prim::Head)?, call(Prim::Tail)?], span),
                                vec![2],
                                0,
                            ));
                        }
                    }
                    _ => self.steps.push(unpack(subject, constructor.arities.to_vec(), constructor.index)),
                }
                patterns.iter().zip(fields).try_for_each(|(pattern, field)| self.pattern(pattern, field))?;
            }
        }
        Ok(())
    }
}

/// A name like `stem` that is neither free in `terms` nor among `taken`.
fn fresh(stem: &str, terms: &[Term], taken: &[Name]) -> Name {
    Name::new(stem).avoiding(|name| taken.contains(&name) || terms.iter().any(|term| term.has_free(name)))
}

fn lambdas(parameters: &[Name], body: Term, span: Span) -> Term {
    parameters.iter().rfold(body, |inner, &parameter| Term::lam(parameter, inner, span))
}

/// `(λname. body) value`
fn bind(name: Name, value: Term, body: Term, span: Span) -> Term {
    Term::app(Term::lam(name, body, span), value, span)
}

/// `λk. k a b …`
fn tuple_of(members: Vec<Term>, span: Span) -> Term {
    let k = fresh("k", &members, &[]);
    Term::lam(k, Term::apply(Term::var(k, span), members, span), span)
}

/// `λfields. λhandlers. handler fields`, with one handler for each constructor of the type.
fn scott_constructor(constructor: &Constructor, span: Span) -> Term {
    let numbered = |stem: &str, count: usize| (1..=count).map(|n| Name::new(&format!("{stem}{n}"))).collect::<Vec<_>>();
    let (fields, handlers) = (numbered("x", constructor.arity()), numbered("k", constructor.arities.len()));
    let call = Term::apply(
        Term::var(handlers[constructor.index], span),
        fields.iter().map(|&field| Term::var(field, span)),
        span,
    );
    lambdas(&fields, lambdas(&handlers, call, span), span)
}
