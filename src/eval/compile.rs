//! The program as a whole to [`Code`]: which bodies there are, and what the names in them mean.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::code::{Body, BodySource, Code, Constructors, Global, Op, Pc};
use super::emit::Emitter;
use super::liveness;
use super::word::{BodyId, Word};
use crate::source::Span;
use crate::term::{Atom, Constructor, DefinitionId, Integer, Name, Node, Prim, Program, Term};

/// What an atom is at run time.
#[derive(Clone, Copy)]
pub enum RuntimeAtom {
    Word(Word),
    /// A place in the table of globals.
    Global(u32),
}

pub struct Compiler<'a> {
    pub program: &'a Program,
    pub code: Code,
    pub constructors: Constructors,
    definitions: FxHashMap<DefinitionId, RuntimeAtom>,
    builders: FxHashMap<u32, BodyId>,
    /// The bodies that have a number and no instructions yet.
    pending: VecDeque<(BodyId, Term)>,
}

/// The parameters of a run of lambdas, and what is inside them.
pub fn peeled(mut term: &Term) -> (Vec<Name>, &Term) {
    let mut parameters = Vec::new();
    while let Node::Lam(lambda, body) = term.node() {
        parameters.push(lambda.parameter);
        term = body;
    }
    (parameters, term)
}

/// How many arguments it takes, if it is lambdas or clauses.
pub fn arity(term: &Term) -> usize {
    match term.node() {
        Node::Form(form) => form.shape.as_match().map_or(0, |matcher| matcher.arity),
        _ => peeled(term).0.len(),
    }
}

pub fn compile(program: &Program, term: &Term) -> (Code, Constructors) {
    let (code, constructors, definitions, builders, pending) = Default::default();
    let mut compiler = Compiler {
        program,
        code,
        constructors,
        definitions,
        builders,
        pending,
    };
    [false, true]
        .into_iter()
        .for_each(|truth| _ = compiler.constructors.id(&Constructor::boolean(truth)));
    compiler.add_built_ins();
    compiler.code.entry = Some(compiler.thunk(term, Vec::new()));
    while let Some((id, term)) = compiler.pending.pop_front() {
        let (entry, captured) = (
            compiler.code.ops.len() as Pc,
            compiler.code.origins[id.0 as usize].captured.clone(),
        );
        let arity = compiler.code.bodies[id.0 as usize].arity;
        let frame = Emitter::body(&mut compiler, &term, arity, &captured);
        compiler.finish_body(id, entry, frame);
    }
    (compiler.code, compiler.constructors)
}

impl Compiler<'_> {
    fn finish_body(&mut self, id: BodyId, entry: Pc, frame: u32) {
        // A call that is made from inside an instruction needs a few slots more.
        let body = &mut self.code.bodies[id.0 as usize];
        (body.entry, body.frame) = (entry, frame + 4);
        liveness::analyse(&mut self.code, &self.constructors, entry);
    }

    fn number(&mut self, arity: usize, origin: BodySource) -> BodyId {
        self.code.bodies.push(Body {
            arity: arity as u32,
            ..Body::default()
        });
        self.code.origins.push(origin);
        BodyId(self.code.bodies.len() as u32 - 1)
    }

    /// A body that evaluates `term`.
    pub fn thunk(&mut self, term: &Term, captured: Vec<Name>) -> BodyId {
        let id = self.number(
            0,
            BodySource {
                term: Some(term.clone()),
                captured,
                parameters: Vec::new(),
            },
        );
        self.pending.push_back((id, term.clone()));
        id
    }

    /// The same for lambdas or clauses, which take arguments.
    pub fn function(&mut self, term: &Term, captured: Vec<Name>) -> BodyId {
        let id = self.thunk(term, captured);
        self.code.bodies[id.0 as usize].arity = arity(term) as u32;
        self.code.origins[id.0 as usize].parameters = peeled(term).0;
        id
    }

    fn add_built_ins(&mut self) {
        let span = Span::NONE;
        for &prim in Prim::ALL {
            let (id, entry) = (
                self.number(
                    prim.arity(),
                    BodySource {
                        term: Some(Term::atom(prim, span)),
                        ..BodySource::default()
                    },
                ),
                self.code.ops.len() as Pc,
            );
            self.code.ops.push(Op::BuiltIn { prim });
            self.code.spans.push(span);
            self.finish_body(id, entry, prim.arity() as u32 + 1);
            self.code.built_ins.push(id);
        }
        let [n, f, x, again] = ["n", "f", "x", "again"].map(Name::new);
        let (var, call) = (
            |name| Term::var(name, span),
            |prim: Prim, arguments: Vec<Term>| Term::apply(Term::atom(prim, span), arguments, span),
        );
        self.code.application = Some(self.thunk(&Term::app(var(f), var(x), span), vec![f, x]));
        if self.program.style.is_lambda() {
            let number = |value| Term::atom(Integer::Small(value), span);
            let rest = Term::app(
                var(f),
                Term::app(
                    var(again),
                    call(Prim::Subtract, vec![var(n), number(1)]),
                    span,
                ),
                span,
            );
            let looped = Term::lam(
                n,
                call(
                    Prim::If,
                    vec![call(Prim::Equal, vec![var(n), number(0)]), var(x), rest],
                ),
                span,
            );
            let shape = crate::term::Shape::new(crate::term::ShapeKind::LetRec(vec![again]));
            let body = Term::form(
                shape,
                vec![looped, Term::app(var(again), var(n), span)],
                span,
            );
            self.code.numeral =
                Some(self.function(&Term::lambdas(&[n, f, x], body, span), Vec::new()));
            self.code.selectors = [false, true]
                .map(|truth| self.function(&Term::selector(truth, span), Vec::new()))
                .into();
        }
    }

    fn global(&mut self, global: Global) -> RuntimeAtom {
        self.code.globals.push(global);
        RuntimeAtom::Global(self.code.globals.len() as u32 - 1)
    }

    pub fn free(&mut self, name: Name) -> Word {
        self.code.free.push(name);
        Word::free(self.code.free.len() as u32 - 1)
    }

    pub fn atom(&mut self, atom: &Atom, span: Span) -> RuntimeAtom {
        RuntimeAtom::Word(match atom {
            Atom::Int(Integer::Small(n)) if let Some(word) = Word::int(*n) => word,
            Atom::Int(n) => return self.global(Global::Number(n.clone())),
            Atom::Char(c) => Word::char(*c),
            Atom::Con(constructor) if constructor.arity() == 0 => {
                Word::constant(self.constructors.id(constructor))
            }
            Atom::Con(constructor) => Word::function(self.builder(constructor, span)),
            Atom::Prim(Prim::Fail) => Word::FAIL,
            Atom::Prim(prim) if prim.arity() == 0 => {
                return self.global(Global::Thunk(self.code.built_ins[*prim as usize]));
            }
            Atom::Prim(prim) => Word::function(self.code.built_ins[*prim as usize]),
            Atom::Global(id, _) => return self.definition(*id),
            Atom::Free(name) | Atom::Accessor(name, _) => self.free(*name),
            Atom::Placeholder(text) => self.free(Name::new(text)),
        })
    }

    fn definition(&mut self, id: DefinitionId) -> RuntimeAtom {
        if let Some(&known) = self.definitions.get(&id) {
            return known;
        }
        let definition = self.program.definition(id);
        let meaning = if definition.is_constant() {
            let body = self.thunk(&definition.body, Vec::new());
            self.global(Global::Thunk(body))
        } else {
            RuntimeAtom::Word(Word::function(self.function(&definition.body, Vec::new())))
        };
        self.definitions.insert(id, meaning);
        meaning
    }

    /// The constructor as a function.
    fn builder(&mut self, constructor: &std::sync::Arc<Constructor>, span: Span) -> BodyId {
        let key = self.constructors.id(constructor).0;
        if let Some(&known) = self.builders.get(&key) {
            return known;
        }
        let (head, fields) = (
            Term::atom(constructor.clone(), span),
            (0..constructor.arity())
                .map(|n| Name::new(&format!("x{n}")))
                .collect::<Vec<_>>(),
        );
        let built = Term::apply(
            head.clone(),
            fields.iter().map(|&field| Term::var(field, span)),
            span,
        );
        let id = self.function(&Term::lambdas(&fields, built, span), Vec::new());
        self.code.origins[id.0 as usize] = BodySource {
            term: Some(head),
            ..BodySource::default()
        };
        self.builders.insert(key, id);
        id
    }
}
