//! From terms to the heap machine's code: names become slots of an environment, and every closure
//! has its trimmer worked out ahead (Grange 3.4.3).
//!
//! A *scope* here is the names of the environment that the code will run in.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::{
    Closure, ClosureCode, ClosureOp, CodeId, Compiled, Encoding, EnvironmentNames, EnvironmentSlot,
    Operand, Trimmer,
};
use super::constants::{FirstMention, Mentions};
use crate::source::Span;
use crate::term::child::FUNCTION;
use crate::term::{Atom, DefinitionId, Name, Node, Prim, Program, ShapeKind, Term, deep};

/// Whether the built-in evaluates its first operand before anything else, and has no use for it as
/// a cell.
fn operates_in_place(prim: Prim) -> bool {
    use Prim::*;
    prim.fixity().is_some()
        || prim.is_conditional()
        || matches!(
            prim.unwrapped(),
            Div | Mod | Quot | Rem | Negate | Compare | Not | Succ | Pred | IsZero | Sqrt | Seq
        )
}

impl Compiled {
    /// Compiles `term` and the definitions it needs.
    pub fn new(program: &Program, term: &Term, trims: bool) -> Compiled {
        let mut compiled = Compiled {
            codes: Vec::new(),
            definitions: FxHashMap::default(),
            mentions: Arc::default(),
            encodings: FxHashMap::default(),
            trims,
            apply: CodeId(0),
            entry: CodeId(0),
        };
        compiled.apply = compiled.add_apply(program);
        compiled.entry = compiled.compile(program, term, &EnvironmentNames::default());
        compiled.add_definitions_used_by(program, term);
        compiled
    }

    /// `f x`, for the applications that are made while the program runs.
    fn add_apply(&mut self, program: &Program) -> CodeId {
        let names = ["f", "x"].map(Name::new);
        let [function, argument] = names.map(|name| Term::var(name, Span::NONE));
        let call = Term::app(function, argument, Span::NONE);
        self.compile(program, &call, &EnvironmentNames::default().with(&names))
    }

    fn add_definitions_used_by(&mut self, program: &Program, term: &Term) {
        let mut needed = term.definitions_used();
        while let Some(position) = needed.pop() {
            let id = DefinitionId(position as u32);
            if !self.definitions.contains_key(&id) {
                let code = self.top_level(program, &program.definition(id).body);
                self.definitions.insert(id, code);
                self.mentions_mut().define(id, code);
                needed.extend(program.definition(id).uses());
            }
        }
    }

    pub fn add_encoding(&mut self, program: &Program, encoding: Encoding) -> CodeId {
        let term = match encoding {
            Encoding::Numeral(n) => Term::numeral(n, Span::NONE),
            Encoding::Boolean(truth) => Term::selector(truth, Span::NONE),
        };
        let code = self.top_level(program, &term);
        self.encodings.insert(encoding, code);
        code
    }

    /// The code of a term that needs no environment.
    fn top_level(&mut self, program: &Program, term: &Term) -> CodeId {
        self.closure(program, term, &EnvironmentNames::default())
            .code
    }

    fn mentions_mut(&mut self) -> &mut Mentions {
        Arc::make_mut(&mut self.mentions)
    }

    fn add(
        &mut self,
        op: ClosureOp,
        term: &Term,
        scope: &EnvironmentNames,
        first: FirstMention,
    ) -> CodeId {
        self.mentions_mut().end_code(first);
        self.codes.push(ClosureCode {
            op,
            term: term.clone(),
            scope: scope.clone(),
        });
        CodeId(self.codes.len() as u32 - 1)
    }

    /// The places of `scope` that are kept for `terms`, last first.
    pub fn kept(&self, terms: &[&Term], scope: &EnvironmentNames) -> Vec<(Name, EnvironmentSlot)> {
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
        kept
    }

    /// The places of `scope` that `terms` need, and the scope that they make.
    fn trimmer(&self, terms: &[&Term], scope: &EnvironmentNames) -> (Trimmer, EnvironmentNames) {
        let kept = self.kept(terms, scope);
        let (names, slots): (Vec<Name>, Vec<EnvironmentSlot>) = kept.into_iter().rev().unzip();
        (slots.into(), EnvironmentNames::default().with(&names))
    }

    fn closure(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> Closure {
        let (trimmer, inner) = self.trimmer(&[term], scope);
        let first = self.mentions.begin_code();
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
            code: self.add(op, term, &inner, first),
        }
    }

    fn operand(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> Operand {
        match term.node() {
            Node::Var(name) if let Some(slot) = scope.find(*name) => Operand::Variable(slot),
            Node::Atom(Atom::Global(id, _)) if program.definition(*id).is_constant() => {
                self.mentions_mut().mention(*id);
                Operand::Constant(*id)
            }
            _ => Operand::Fresh(self.closure(program, term, scope)),
        }
    }

    fn compile(&mut self, program: &Program, term: &Term, scope: &EnvironmentNames) -> CodeId {
        let first = self.mentions.begin_code();
        if let Node::Atom(Atom::Global(id, _)) = term.node() {
            self.mentions_mut().mention(*id);
        }
        let op = deep(|| match term.node() {
            Node::Var(name) => scope
                .find(*name)
                .map_or(ClosureOp::Atom(Atom::Free(*name)), ClosureOp::Variable),
            Node::Atom(Atom::Global(id, _)) if program.definition(*id).is_constant() => {
                ClosureOp::Constant(*id)
            }
            Node::Atom(atom) => ClosureOp::Atom(atom.clone()),
            Node::App(_) => self.application(program, term, scope),
            Node::Form(form) if let ShapeKind::Let(name) = form.shape.kind => {
                let [value, body] = &form.children[..] else {
                    unreachable!("a let has a value and a body")
                };
                let value = self.operand(program, value, scope);
                let body = self.compile(program, body, &scope.with(&[name]));
                ClosureOp::Let(value, body)
            }
            Node::Form(form) if let ShapeKind::LetRec(names) = &form.shape.kind => {
                let inner = scope.with(names);
                let values = form.children[..names.len()]
                    .iter()
                    .map(|value| self.closure(program, value, &inner))
                    .collect();
                let body = self.compile(program, &form.children[names.len()], &inner);
                ClosureOp::LetRec(values, body)
            }
            Node::Lam(..) | Node::Form(_) => {
                ClosureOp::Function(self.closure(program, term, scope))
            }
        });
        self.add(op, term, scope, first)
    }

    fn application(
        &mut self,
        program: &Program,
        term: &Term,
        scope: &EnvironmentNames,
    ) -> ClosureOp {
        let (head, arguments) = term.spine();
        match head.node() {
            &Node::Atom(Atom::Prim(prim))
                if operates_in_place(prim) && prim.arity() == arguments.len() =>
            {
                self.built_in(program, prim, &arguments, scope)
            }
            // `(if c then f else g) x`: the built-in with its own operands is the function.
            &Node::Atom(Atom::Prim(prim))
                if operates_in_place(prim) && prim.arity() < arguments.len() =>
            {
                let further = &arguments[prim.arity()..];
                let function = term.subterm(&vec![FUNCTION; further.len()]);
                self.call(program, function, further, scope)
            }
            Node::Atom(data @ Atom::Con(constructor)) if arguments.len() <= constructor.arity() => {
                ClosureOp::Construct(data.clone(), self.operands(program, &arguments, scope))
            }
            _ => self.call(program, head, &arguments, scope),
        }
    }

    fn built_in(
        &mut self,
        program: &Program,
        prim: Prim,
        operands: &[&Term],
        scope: &EnvironmentNames,
    ) -> ClosureOp {
        let (first, others) = operands
            .split_first()
            .expect("an application has an argument");
        let (trimmer, inner) = self.trimmer(others, scope);
        let others = others
            .iter()
            .map(|other| self.compile(program, other, &inner))
            .collect();
        let first = self.compile(program, first, scope);
        ClosureOp::BuiltIn {
            prim,
            first,
            trimmer,
            others,
        }
    }

    fn call(
        &mut self,
        program: &Program,
        function: &Term,
        arguments: &[&Term],
        scope: &EnvironmentNames,
    ) -> ClosureOp {
        let arguments = self.operands(program, arguments, scope);
        ClosureOp::Apply(self.compile(program, function, scope), arguments)
    }

    fn operands(
        &mut self,
        program: &Program,
        terms: &[&Term],
        scope: &EnvironmentNames,
    ) -> Vec<Operand> {
        terms
            .iter()
            .map(|term| self.operand(program, term, scope))
            .collect()
    }
}
