//! Terms compiled for the heap machine: variables are places in an environment, and every closure
//! has its *trimmer* worked out ahead (Grange 3.4.3).

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::term::{Atom, DefinitionId, Name, Node, Prim, Program, Shape, ShapeKind, Term, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeId(pub u32);

/// A place in an environment.
#[derive(Clone, Copy, Debug)]
pub struct EnvironmentSlot(pub usize);

/// The places of one environment that make up a closure's.
pub type Trimmer = Box<[EnvironmentSlot]>;

/// Code together with what it takes from the environment where it stands.
#[derive(Clone)]
pub struct Closure {
    pub trimmer: Trimmer,
    pub code: CodeId,
}

/// What a `let` binds or a call passes. Anything but a variable needs a cell.
#[derive(Clone)]
pub enum Operand {
    Variable(EnvironmentSlot),
    Constant(DefinitionId),
    Fresh(Closure),
}

#[derive(Clone)]
pub enum ClosureOp {
    Variable(EnvironmentSlot),
    /// A top-level name that is not a function, and so has a cell.
    Constant(DefinitionId),
    Atom(Atom),
    /// A lambda or clauses, whose code is a [`ClosureOp::Lambda`] or [`ClosureOp::Clauses`].
    Function(Closure),
    /// The body's environment is this code's, and then the argument.
    Lambda(CodeId),
    Clauses(Rc<Shape>, Vec<CodeId>),
    Apply(CodeId, Vec<Operand>),
    Construct(Atom, Vec<Operand>),
    /// A built-in whose first operand is evaluated in place, while the others wait in a trimmed environment.
    BuiltIn {
        prim: Prim,
        first: CodeId,
        trimmer: Trimmer,
        others: Vec<CodeId>,
    },
    Let(Operand, CodeId),
    LetRec(Vec<Closure>, CodeId),
}

/// The names of an environment's places, last first.
#[derive(Clone, Default)]
pub struct EnvironmentNames(Option<Rc<(Name, usize, EnvironmentNames)>>);

impl Drop for EnvironmentNames {
    fn drop(&mut self) {
        while let Some((_, _, mut outer)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = outer.0.take();
        }
    }
}

impl EnvironmentNames {
    fn with(&self, names: &[Name]) -> EnvironmentNames {
        names.iter().fold(self.clone(), |outer, &name| {
            EnvironmentNames(Some(Rc::new((
                name,
                outer.0.as_ref().map_or(0, |last| last.1 + 1),
                outer,
            ))))
        })
    }

    pub fn places(&self) -> impl Iterator<Item = (Name, EnvironmentSlot)> {
        std::iter::successors(self.0.as_deref(), |(.., outer)| outer.0.as_deref())
            .map(|&(name, slot, _)| (name, EnvironmentSlot(slot)))
    }

    fn find(&self, name: Name) -> Option<EnvironmentSlot> {
        self.places()
            .find(|&(bound, _)| bound == name)
            .map(|(_, slot)| slot)
    }
}

#[derive(Clone)]
pub struct ClosureCode {
    pub op: ClosureOp,
    /// What it was compiled from, and the names of its environment, for showing it.
    pub term: Term,
    pub scope: EnvironmentNames,
}

#[derive(Clone)]
pub struct Compiled {
    codes: Vec<ClosureCode>,
    definitions: FxHashMap<DefinitionId, CodeId>,
    /// The Church encodings that have been needed, by the number and whether it is a boolean.
    encodings: FxHashMap<(u32, bool), CodeId>,
    trims: bool,
    /// `f x`, in an environment of those two.
    pub apply: CodeId,
    pub entry: CodeId,
}

impl std::ops::Index<CodeId> for Compiled {
    type Output = ClosureCode;

    fn index(&self, id: CodeId) -> &ClosureCode {
        &self.codes[id.0 as usize]
    }
}

/// Whether the built-in evaluates its first operand before anything else, and has no use for it as a cell.
fn operates_in_place(prim: Prim) -> bool {
    use Prim::*;
    prim.fixity().is_some()
        || prim.is_conditional()
        || matches!(
            prim,
            Div | Mod | Quot | Rem | Negate | Compare | Not | Succ | Pred | IsZero | Sqrt | Seq
        )
}

impl Compiled {
    /// Compiles `term` and the definitions it needs.
    pub fn new(program: &Program, term: &Term, trims: bool) -> Compiled {
        let (definitions, encodings) = Default::default();
        let mut compiled = Compiled {
            codes: Vec::new(),
            definitions,
            encodings,
            trims,
            apply: CodeId(0),
            entry: CodeId(0),
        };
        let [f, x] = ["f", "x"].map(Name::new);
        let call = Term::app(
            Term::var(f, Span::NONE),
            Term::var(x, Span::NONE),
            Span::NONE,
        );
        compiled.apply =
            compiled.compile(program, &call, &EnvironmentNames::default().with(&[f, x]));
        compiled.entry = compiled.compile(program, term, &EnvironmentNames::default());
        let mut needed = term.definitions_used();
        while let Some(id) = needed.pop().map(|position| DefinitionId(position as u32)) {
            if !compiled.definitions.contains_key(&id) {
                let code = compiled
                    .closure(
                        program,
                        &program.definition(id).body,
                        &EnvironmentNames::default(),
                    )
                    .code;
                compiled.definitions.insert(id, code);
                needed.extend(program.definition(id).uses());
            }
        }
        compiled
    }

    pub fn definition(&self, id: DefinitionId) -> CodeId {
        self.definitions[&id]
    }

    pub fn known_encoding(&self, key: (u32, bool)) -> Option<CodeId> {
        self.encodings.get(&key).copied()
    }

    pub fn add_encoding(&mut self, program: &Program, key: (u32, bool), encoding: &Term) -> CodeId {
        let code = self
            .closure(program, encoding, &EnvironmentNames::default())
            .code;
        self.encodings.insert(key, code);
        code
    }

    fn add(&mut self, op: ClosureOp, term: &Term, scope: &EnvironmentNames) -> CodeId {
        self.codes.push(ClosureCode {
            op,
            term: term.clone(),
            scope: scope.clone(),
        });
        CodeId(self.codes.len() as u32 - 1)
    }

    /// The places of `scope` that `terms` need, and the scope that they make.
    fn trimmer(&self, terms: &[&Term], scope: &EnvironmentNames) -> (Trimmer, EnvironmentNames) {
        let mut kept: Vec<(Name, EnvironmentSlot)> = Vec::new();
        for (name, slot) in scope.places() {
            let is_needed = || {
                terms.iter().any(|term| term.has_free(name))
                    && kept.iter().all(|&(hiding, _)| hiding != name)
            };
            if !self.trims || is_needed() {
                kept.push((name, slot));
            }
        }
        let (names, slots): (Vec<Name>, Vec<EnvironmentSlot>) = kept.into_iter().rev().unzip();
        (slots.into(), EnvironmentNames::default().with(&names))
    }

    fn closure(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> Closure {
        let (trimmer, inner) = self.trimmer(&[term], scope);
        let mut body = |position: usize| {
            self.compile(
                program,
                &term.node().children()[position],
                &inner.with(term.node().binders(position)),
            )
        };
        let op = match term.node() {
            Node::Lam(..) => ClosureOp::Lambda(body(0)),
            Node::Form(form) if form.shape.as_match().is_some() => ClosureOp::Clauses(
                form.shape.clone(),
                (0..form.children.len()).map(body).collect(),
            ),
            _ => {
                return Closure {
                    trimmer,
                    code: self.compile(program, term, &inner),
                };
            }
        };
        Closure {
            trimmer,
            code: self.add(op, term, &inner),
        }
    }

    fn operand(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> Operand {
        match term.node() {
            Node::Var(name) if let Some(slot) = scope.find(*name) => Operand::Variable(slot),
            Node::Atom(Atom::Global(id, _)) if program.definition(*id).is_constant() => {
                Operand::Constant(*id)
            }
            _ => Operand::Fresh(self.closure(program, term, scope)),
        }
    }

    fn compile(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> CodeId {
        let op = deep(|| match term.node() {
            Node::Var(name) => scope
                .find(*name)
                .map_or(ClosureOp::Atom(Atom::Free(*name)), ClosureOp::Variable),
            Node::Atom(Atom::Global(id, _)) if program.definition(*id).is_constant() => {
                ClosureOp::Constant(*id)
            }
            Node::Atom(atom) => ClosureOp::Atom(atom.clone()),
            Node::App(_) => self.application(program, term, scope),
            Node::Form(form) if let ShapeKind::Let(name) = form.shape.kind => ClosureOp::Let(
                self.operand(program, &form.children[0], scope),
                self.compile(program, &form.children[1], &scope.with(&[name])),
            ),
            Node::Form(form) if let ShapeKind::LetRec(names) = &form.shape.kind => {
                let inner = scope.with(names);
                let values = form.children[..names.len()]
                    .iter()
                    .map(|value| self.closure(program, value, &inner))
                    .collect();
                ClosureOp::LetRec(
                    values,
                    self.compile(program, &form.children[names.len()], &inner),
                )
            }
            Node::Lam(..) | Node::Form(_) => {
                ClosureOp::Function(self.closure(program, term, scope))
            }
        });
        self.add(op, term, scope)
    }

    fn application(
        &mut self,
        program: &Program,
        term: &Term,
        scope: &EnvironmentNames,
    ) -> ClosureOp {
        let (head, arguments) = term.spine();
        let in_place = if let Node::Atom(Atom::Prim(prim)) = head.node() {
            Some(*prim).filter(|&prim| operates_in_place(prim))
        } else {
            None
        };
        let (function, passed) = match in_place {
            Some(prim) if prim.arity() == arguments.len() => {
                let (trimmer, inner) = self.trimmer(&arguments[1..], scope);
                let others = arguments[1..]
                    .iter()
                    .map(|other| self.compile(program, other, &inner))
                    .collect();
                return ClosureOp::BuiltIn {
                    prim,
                    first: self.compile(program, arguments[0], scope),
                    trimmer,
                    others,
                };
            }
            Some(prim) if prim.arity() < arguments.len() => (
                (prim.arity()..arguments.len()).fold(term, |outer, _| &outer.node().children()[0]),
                &arguments[prim.arity()..],
            ),
            _ => (head, &arguments[..]),
        };
        let operands = passed
            .iter()
            .map(|argument| self.operand(program, argument, scope))
            .collect();
        match head.node() {
            Node::Atom(data @ Atom::Con(constructor)) if arguments.len() <= constructor.arity() => {
                ClosureOp::Construct(data.clone(), operands)
            }
            _ => ClosureOp::Apply(self.compile(program, function, scope), operands),
        }
    }
}
