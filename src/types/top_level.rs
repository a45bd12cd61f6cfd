//! Typing the top level: the definitions in dependency order, a binding group at a time, and then
//! expressions. A group that fails keeps its type error, and the rest go on.

use super::Checker;
use super::groups::GroupMember;
use super::instances::TypedItem;
use super::store::Type;
use super::terms::TypedTerm;
use super::written::Unknown;
use crate::source::Diagnostic;
use crate::term::{Definition, DefinitionId, Name, Origin, Term, dependency_groups};

/// A recorded inference passes over the definitions that it comes to after this many steps, unless
/// they fail.
const DETAILED_STEPS: usize = 20_000;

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
        let is_needed = program.needed_by(roots);
        self.assume_signatures(all, &is_needed);
        for group in dependency_groups(&self.implicitly_typed_uses(all, &is_needed)) {
            let first = group.members[0];
            if !is_needed[first] {
                continue;
            }
            let member = |&position: &usize| GroupMember {
                name: all[position].name,
                body: &all[position].body,
                global: Some(DefinitionId(position as u32)),
            };
            let members: Vec<GroupMember> = group.members.iter().map(member).collect();
            let fails = plain.is_some_and(|plain| matches!(plain.globals[first], Some(Err(_))));
            let schemes = if fails || self.is_worth_recording(&all[first]) {
                self.outermost_group(&members, group.recursive)
            } else {
                let log = self.log.take();
                let schemes = self.outermost_group(&members, group.recursive);
                self.log = log;
                schemes
            };
            match schemes {
                Ok(schemes) => {
                    for (&position, scheme) in group.members.iter().zip(schemes) {
                        self.globals[position] = Some(Ok(scheme));
                    }
                }
                Err(type_error) => {
                    let ids = members.iter().filter_map(|member| member.global);
                    self.classes.note_failure(ids.map(TypedItem::Definition));
                    for &position in &group.members {
                        self.globals[position] = Some(Err(type_error.clone()));
                    }
                    if plain.is_some() {
                        return Some(type_error);
                    }
                }
            }
        }
        None
    }

    /// A definition with a signature has its scheme before its body is looked at.
    fn assume_signatures(&mut self, all: &[Definition], is_needed: &[bool]) {
        for (position, definition) in all.iter().enumerate() {
            if is_needed[position] {
                self.globals[position] = self
                    .signature_of(&definition.body)
                    .map(|written| self.signature(&written, Unknown::Quantified));
            }
        }
    }

    /// For each definition, those without a signature that it uses. Only they must be typed first.
    fn implicitly_typed_uses(&self, all: &[Definition], is_needed: &[bool]) -> Vec<Vec<usize>> {
        let mut uses = vec![Vec::new(); all.len()];
        for (position, definition) in all.iter().enumerate() {
            if is_needed[position] {
                uses[position] = definition.uses();
                uses[position].retain(|&used| self.globals[used].is_none());
            }
        }
        uses
    }

    fn is_worth_recording(&self, definition: &Definition) -> bool {
        let has_room = self
            .log
            .as_ref()
            .is_some_and(|log| log.steps.len() < DETAILED_STEPS);
        definition.origin == Origin::User && !definition.is_derived && has_room
    }

    /// Types `term` as if it were the definition of `it`.
    pub fn expression(&mut self, term: &Term) -> TypedTerm {
        let it = GroupMember {
            name: Name::new("it"),
            body: term,
            global: None,
        };
        let schemes = self.outermost_group(&[it], false)?;
        Ok(schemes[0])
    }

    fn outermost_group(
        &mut self,
        members: &[GroupMember],
        is_recursive: bool,
    ) -> Result<Vec<Type>, Diagnostic> {
        self.owners.push(self.counts());
        self.classes.begin_definition();
        let schemes = self.infer_group(members, is_recursive);
        self.equations.clear();
        self.type_variables.clear();
        schemes
    }
}
