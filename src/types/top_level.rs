//! Typing the top level: the definitions in dependency order, a binding group at a time, and then
//! expressions. A group that fails keeps its type error, and the rest go on.
//!
//! A definition of the library that has a signature is typed only when it is to be specialised.

use super::evidence::TermAddress;
use super::groups::{GroupMember, Schemes};
use super::schemes::Scheme;
use super::store::{Level, Time, TypeConstructor};
use super::{Checker, TypedItem};
use crate::source::Diagnostic;
use crate::term::{
    Definition, DefinitionId, InstanceId, Membership, MethodId, Name, Origin, Term,
    dependency_groups,
};

/// A recorded inference passes over the definitions that it comes to after this many steps, unless
/// they fail.
const DETAILED_STEPS: usize = 20_000;

/// What has a body to specialise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    Written(DefinitionId),
    Derived(InstanceId, MethodId),
}

impl Checker {
    /// Types the definitions that `roots` need. Given the `plain` inference, it stops at the first
    /// type error and gives it.
    pub(super) fn infer_definitions(
        &mut self,
        roots: Vec<usize>,
        plain: Option<&Checker>,
    ) -> Option<Diagnostic> {
        let program = self.program.clone();
        let all = program.definitions();
        let (needed, uses) = self.implicitly_typed_uses(roots);
        for group in dependency_groups(&uses) {
            let ids: Vec<DefinitionId> = group
                .members
                .iter()
                .map(|&place| DefinitionId(needed[place] as u32))
                .collect();
            let first = ids[0].0 as usize;
            let fails = plain.is_some_and(|plain| matches!(plain.globals[first], Some(Err(_))));
            let log = self
                .log
                .take_if(|log| !fails && !is_worth_recording(&all[first], log.steps.len()));
            let typed = self.type_definitions(&ids, group.recursive);
            self.log = self.log.take().or(log);
            if let (Err(type_error), Some(_)) = (typed, plain) {
                return Some(type_error);
            }
        }
        self.finish_module();
        self.late_error.clone()
    }

    /// The definitions to type, and for each the places among them of those without a signature
    /// that it uses. Only they must be typed first.
    fn implicitly_typed_uses(&self, mut pending: Vec<usize>) -> (Vec<usize>, Vec<Vec<usize>>) {
        let all = self.program.definitions();
        let mut uses: Vec<Option<Vec<usize>>> = vec![None; all.len()];
        while let Some(position) = pending.pop() {
            let id = DefinitionId(position as u32);
            let is_method = matches!(
                self.program.declarations.members.get(&id),
                Some(Membership::Method(..))
            );
            let is_trusted = all[position].origin == Origin::Library && self.is_declared(id);
            if uses[position].is_none() && !is_method && !is_trusted {
                let mut used = all[position].uses();
                pending.extend(&used);
                used.retain(|&used| !self.is_declared(DefinitionId(used as u32)));
                uses[position] = Some(used);
            }
        }
        let needed: Vec<usize> = (0..all.len())
            .filter(|&position| uses[position].is_some())
            .collect();
        let place = |position: usize| needed.partition_point(|&earlier| earlier < position);
        let uses = uses
            .into_iter()
            .flatten()
            .map(|used| used.into_iter().map(place).collect())
            .collect();
        (needed, uses)
    }

    fn is_declared(&self, id: DefinitionId) -> bool {
        let declarations = &self.program.declarations;
        declarations.members.contains_key(&id)
            || declarations
                .signatures
                .contains_key(&self.program.definition(id).body.site().node)
    }

    fn type_definitions(
        &mut self,
        ids: &[DefinitionId],
        is_recursive: bool,
    ) -> Result<(), Diagnostic> {
        let program = self.program.clone();
        let bodies: Vec<Term> = ids
            .iter()
            .map(|&id| self.copy_to_type(&program.definition(id).body))
            .collect();
        let members: Vec<GroupMember> = ids
            .iter()
            .zip(&bodies)
            .map(|(&id, body)| GroupMember {
                name: program.definition(id).name,
                body,
                global: Some(id),
            })
            .collect();
        self.begin_item(
            Some(TypedItem::Definition(ids[0])),
            program.definition(ids[0]).origin,
        );
        let schemes = self.outermost_group(&members, is_recursive);
        for (position, (&id, body)) in ids.iter().zip(&bodies).enumerate() {
            self.bodies.insert(Body::Written(id), body.clone());
            match &schemes {
                Ok(schemes) => self.globals[id.0 as usize] = Some(Ok(schemes[position])),
                Err(type_error) => self.globals[id.0 as usize] = Some(Err(type_error.clone())),
            }
        }
        schemes.map(|_| ())
    }

    /// It is kept, so that no other term gets the address of one of its parts.
    pub(super) fn copy_to_type(&mut self, term: &Term) -> Term {
        if !self.is_haskell() {
            return term.clone();
        }
        let copy = term.unshared();
        self.kept.push(copy.clone());
        copy
    }

    pub(super) fn begin_item(&mut self, owner: Option<TypedItem>, origin: Origin) {
        self.owner = owner;
        self.is_in_the_library = origin == Origin::Library;
        let is_library_haskell = self.is_in_the_library && self.is_haskell();
        self.is_plain = !self.has_classes() && !is_library_haskell;
        self.is_at_the_prompt = false;
    }

    /// A definition with a signature has its scheme before its body is looked at. One that has not
    /// been typed has the scheme `∀a. a`.
    pub(super) fn global_scheme(&mut self, id: DefinitionId) -> Result<Scheme, Diagnostic> {
        let original = match &self.originals {
            Some(overloaded) => overloaded.originals.get(id.0 as usize).copied().flatten(),
            None => Some(id),
        };
        let Some(id) = original else {
            return Ok(self.store.variable(Level::GENERIC).into());
        };
        if let Some(known) = &self.globals[id.0 as usize] {
            return known.clone();
        }
        let program = self.program.clone();
        let Definition { name, body, .. } = program.definition(id);
        let scheme = match self.declared_for(&GroupMember {
            name: *name,
            body,
            global: Some(id),
        })? {
            Some(declared) => self.scheme(declared.of, &declared.predicates, body),
            None => return Ok(self.store.variable(Level::GENERIC).into()),
        };
        self.globals[id.0 as usize] = Some(Ok(scheme));
        Ok(scheme)
    }

    /// What the monomorphism restriction has left open is decided now that all uses are known.
    fn finish_module(&mut self) {
        if self.wanted.is_empty() {
            return;
        }
        self.begin_item(None, Origin::User);
        let finished = self.put_main_in_io().and_then(|()| {
            let left = self.simplify(0)?;
            self.resolve_ambiguity(left, Level::GROUND)
        });
        self.wanted.clear();
        self.equations.clear();
        self.late_error = finished.err();
    }

    fn put_main_in_io(&mut self) -> Result<(), Diagnostic> {
        let program = self.program.clone();
        let Some((id, main)) = program
            .own_definitions()
            .find(|(_, definition)| definition.name.as_str() == "main")
        else {
            return Ok(());
        };
        let Some(Ok(Scheme { of, .. })) = self.globals[id.0 as usize] else {
            return Ok(());
        };
        let (head, arguments) = self.store.spine_at(of, Time::NEVER);
        if arguments.len() == 1
            && self.store.is_unsolved(head)
            && self.store[head].level == Level::TOP
        {
            let io = self
                .store
                .built(TypeConstructor::io(), &[], main.body.span());
            self.equate(io, head, main.body.span())?;
        }
        Ok(())
    }

    /// The copy of a body that the findings are about. It is typed now if it has not been.
    pub fn typed_body(&mut self, body: Body) -> Result<Term, Diagnostic> {
        if let Some(typed) = self.bodies.get(&body) {
            return Ok(typed.clone());
        }
        let marks = self.counts();
        self.store.allow(super::MOST_NODES);
        match body {
            Body::Written(id) => {
                // A definition of the library is typed only now, and so are the selectors that it uses.
                let (needed, _) = self.implicitly_typed_uses(self.program.definition(id).uses());
                for used in needed
                    .into_iter()
                    .map(|position| DefinitionId(position as u32))
                {
                    if used != id && self.globals[used.0 as usize].is_none() {
                        self.typed_body(Body::Written(used))?;
                    }
                }
                self.type_definitions(&[id], false)?;
                self.forget_since(marks);
            }
            Body::Derived(instance, method) => {
                let made = self.derived_method(instance, method)?.unshared();
                self.bodies.insert(body, made.clone());
                self.begin_item(None, Origin::Library);
                let declared = self.declared_member(Membership::Instance(instance, method))?;
                self.owners.push(marks);
                let checked = self.check_signature(&made, &declared, |this, expected| {
                    this.infer(&made, expected)
                });
                self.forget_since(marks);
                self.findings
                    .parameters
                    .insert(TermAddress::of(&made), checked?.1);
            }
        }
        Ok(self.bodies[&body].clone())
    }

    /// Types `term` as if it were the definition of `it`.
    pub fn expression(&mut self, term: &Term) -> Result<Scheme, Diagnostic> {
        let body = &self.copy_to_type(term);
        self.begin_item(None, Origin::User);
        self.is_at_the_prompt = true;
        let schemes = self.outermost_group(
            &[GroupMember {
                name: Name::new("it"),
                body,
                global: None,
            }],
            false,
        );
        self.wanted.clear();
        Ok(schemes?[0])
    }

    fn outermost_group(&mut self, members: &[GroupMember], is_recursive: bool) -> Schemes {
        self.owners.push(self.counts());
        let first_wanted = self.wanted.len();
        let schemes = self.infer_group(members, is_recursive);
        if schemes.is_err() {
            self.wanted.truncate(first_wanted);
        }
        self.equations.clear();
        self.type_variables.clear();
        schemes
    }
}

fn is_worth_recording(definition: &Definition, steps: usize) -> bool {
    definition.origin == Origin::User && !definition.is_derived && steps < DETAILED_STEPS
}
