//! Compiles a program to [`Code`]: which bodies there are, and what the names in them mean.
//!
//! A body gets its number when it is first mentioned, and its instructions later. So only what the
//! expression can reach is compiled.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::{Body, BodySource, Code, Constructors, Global, Op, Pc};
use super::emit::Emitter;
use super::liveness;
use super::strictness::Strictness;
use super::word::{BodyId, ConstructorId, Word};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, DefinitionId, Integer, Name, Node, Precision, Prim, Program, Shape,
    ShapeKind, Term,
};

/// How many nodes may be inlined in the whole program. Without a bound, small functions that each
/// call the next one twice would make exponentially much code.
const MOST_INLINED: u64 = 20_000;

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
    pub strictness: Strictness<'a>,
    /// How many more nodes may be inlined.
    pub inlining_budget: u64,
    /// The calls of known functions, which learn where their callee starts once all is compiled.
    pub calls: Vec<(Pc, BodyId)>,
    definitions: FxHashMap<DefinitionId, RuntimeAtom>,
    constructor_functions: FxHashMap<ConstructorId, BodyId>,
    /// The bodies that have a number and no instructions yet.
    pending: VecDeque<(BodyId, Term)>,
}

/// The parameters of a run of lambdas, and what is inside them.
pub fn peel_lambdas(mut term: &Term) -> (Vec<Name>, &Term) {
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
        _ => peel_lambdas(term).0.len(),
    }
}

/// The word of a number or a character, unless it needs an object.
pub fn literal(atom: &Atom) -> Option<Word> {
    match atom {
        Atom::Int(Integer::Small(n)) => Word::int(*n),
        Atom::Real(x) if x.precision() == Precision::Double => Word::double(x.value()),
        Atom::Char(c) => Some(Word::char(*c)),
        _ => None,
    }
}

/// `λn f x. letrec again = λn. if n = 0 then x else f (again (n - 1)) in again n`, which makes the
/// number `n` act as its Church numeral.
fn number_as_numeral() -> Term {
    let span = Span::NONE;
    let [n, f, x, again] = ["n", "f", "x", "again"].map(Name::new);
    let var = |name| Term::var(name, span);
    let number = |value| Term::atom(Integer::Small(value), span);
    let call =
        |prim: Prim, arguments: Vec<Term>| Term::apply(Term::atom(prim, span), arguments, span);

    let is_zero = call(Prim::Equal, vec![var(n), number(0)]);
    let one_less = call(Prim::Subtract, vec![var(n), number(1)]);
    let once_more = Term::app(var(f), Term::app(var(again), one_less, span), span);
    let repeat = Term::lam(n, call(Prim::If, vec![is_zero, var(x), once_more]), span);
    let start = Term::app(var(again), var(n), span);
    let letrec = Shape::new(ShapeKind::LetRec(vec![again]));
    let body = Term::form(letrec, vec![repeat, start], span);
    Term::lambdas(&[n, f, x], body, span)
}

pub fn compile(program: &Program, term: &Term) -> (Code, Constructors) {
    let mut compiler = Compiler {
        program,
        code: Code::default(),
        constructors: Constructors::default(),
        strictness: Strictness::new(program),
        inlining_budget: MOST_INLINED,
        calls: Vec::new(),
        definitions: FxHashMap::default(),
        constructor_functions: FxHashMap::default(),
        pending: VecDeque::new(),
    };
    // `Word::FALSE` and `Word::TRUE` count on these being the first two.
    for truth in [false, true] {
        compiler.constructors.id(&Constructor::boolean(truth));
    }
    compiler.add_built_ins();
    compiler.add_runtime_support();
    compiler.code.entry = Some(compiler.thunk(term, Vec::new()));
    while let Some((id, term)) = compiler.pending.pop_front() {
        let entry = compiler.code.ops.len() as Pc;
        let captured = compiler.code.sources[id.0 as usize].captured.clone();
        let arity = compiler.code.bodies[id.0 as usize].arity;
        let frame_size = Emitter::body(&mut compiler, &term, arity, &captured);
        compiler.finish_body(id, entry, frame_size);
    }
    compiler.link_calls();
    compiler.add_constructors_of_built_ins();
    (compiler.code, compiler.constructors)
}

impl Compiler<'_> {
    fn declare_body(&mut self, arity: usize, source: BodySource) -> BodyId {
        self.code.bodies.push(Body {
            arity: arity as u32,
            ..Body::default()
        });
        self.code.sources.push(source);
        BodyId(self.code.bodies.len() as u32 - 1)
    }

    fn finish_body(&mut self, id: BodyId, entry: Pc, frame_size: u32) {
        self.code.bodies[id.0 as usize].entry = entry;
        self.code.largest_frame = self.code.largest_frame.max(frame_size as usize);
        liveness::analyse(&mut self.code, &self.constructors, entry);
    }

    fn link_calls(&mut self) {
        for &(pc, BodyId(callee)) in &self.calls {
            if let Op::Call { entry, .. } | Op::TailCall { entry, .. } =
                &mut self.code.ops[pc as usize]
            {
                *entry = self.code.bodies[callee as usize].entry;
            }
        }
    }

    fn add_constructors_of_built_ins(&mut self) {
        self.code.cons = Some(self.constructors.id(&Constructor::cons()));
        for ordering in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
            let id = self.constructors.id(&Constructor::ordering(ordering));
            self.code.orderings.push(Word::constant(id));
        }
    }

    /// A body that evaluates `term`.
    pub fn thunk(&mut self, term: &Term, captured: Vec<Name>) -> BodyId {
        let source = BodySource {
            term: Some(term.clone()),
            captured,
            parameters: Vec::new(),
        };
        let id = self.declare_body(0, source);
        self.pending.push_back((id, term.clone()));
        id
    }

    /// The same for lambdas or clauses, which take arguments.
    pub fn function(&mut self, term: &Term, captured: Vec<Name>) -> BodyId {
        let id = self.thunk(term, captured);
        self.code.bodies[id.0 as usize].arity = arity(term) as u32;
        self.code.sources[id.0 as usize].parameters = peel_lambdas(term).0;
        id
    }

    /// Gives each built-in a body of one instruction.
    fn add_built_ins(&mut self) {
        for &prim in Prim::ALL {
            let source = BodySource {
                term: Some(Term::atom(prim, Span::NONE)),
                ..BodySource::default()
            };
            let id = self.declare_body(prim.arity(), source);
            let entry = self.code.ops.len() as Pc;
            self.code.ops.push(Op::BuiltIn { prim });
            self.code.spans.push(Span::NONE);
            self.finish_body(id, entry, prim.arity() as u32 + 1);
            self.code.built_ins.push(id);
        }
    }

    /// Adds the bodies that no program mentions, but that the evaluator may need while it runs.
    fn add_runtime_support(&mut self) {
        let span = Span::NONE;
        let [f, x] = ["f", "x"].map(Name::new);
        let application = Term::app(Term::var(f, span), Term::var(x, span), span);
        self.code.application = Some(self.thunk(&application, vec![f, x]));
        if self.program.style.is_lambda() {
            self.code.numeral = Some(self.function(&number_as_numeral(), Vec::new()));
            for truth in [false, true] {
                let selector = self.function(&Term::selector(truth, span), Vec::new());
                self.code.selectors.push(selector);
            }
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
            _ if let Some(word) = literal(atom) => word,
            Atom::Int(n) => return self.global(Global::Number(n.clone())),
            Atom::Real(x) => return self.global(Global::Real(*x)),
            Atom::Char(c) => Word::char(*c),
            Atom::Con(constructor) if constructor.arity() == 0 => {
                Word::constant(self.constructors.id(constructor))
            }
            Atom::Con(constructor) => Word::function(self.constructor_function(constructor, span)),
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
        let atom = if definition.is_constant() {
            let body = self.thunk(&definition.body, Vec::new());
            self.global(Global::Thunk(body))
        } else {
            RuntimeAtom::Word(Word::function(self.function(&definition.body, Vec::new())))
        };
        self.definitions.insert(id, atom);
        atom
    }

    /// The constructor as a function.
    fn constructor_function(&mut self, constructor: &Arc<Constructor>, span: Span) -> BodyId {
        let key = self.constructors.id(constructor);
        if let Some(&known) = self.constructor_functions.get(&key) {
            return known;
        }
        let head = Term::atom(constructor.clone(), span);
        let fields: Vec<Name> = (0..constructor.arity())
            .map(|n| Name::new(&format!("x{n}")))
            .collect();
        let built = Term::apply(
            head.clone(),
            fields.iter().map(|&field| Term::var(field, span)),
            span,
        );
        let id = self.function(&Term::lambdas(&fields, built, span), Vec::new());
        self.code.sources[id.0 as usize] = BodySource {
            term: Some(head),
            ..BodySource::default()
        };
        self.constructor_functions.insert(key, id);
        id
    }
}
