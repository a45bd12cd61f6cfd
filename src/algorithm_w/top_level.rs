//! A whole program: its definitions in the order they need each other, and then one expression.

use super::environment::{Environment, ProgramVariable};
use super::log::{Deed, InferenceRule, Inferred, Log, Recorder, Topic};
use super::rules::{Inferrer, LetBinding, beyond};
use crate::source::Span;
use crate::term::{Definition, DefinitionId, Entry, Name, Origin, Program, dependency_groups};
use crate::unification::{Type, TypeSubstitution};

/// The steps, and each of the user's names with its type.
pub fn infer(program: &Program, entry: &Entry) -> (Log, Inferred<Vec<(Name, Type)>>) {
    let mut inferrer = Inferrer {
        program,
        recorder: Recorder::default(),
    };
    let types = if program.style.notation.is_haskell() {
        Err(beyond("Haskell: it is for L and `.lam`", Span::NONE))
    } else {
        inferrer.whole_program(entry)
    };
    (inferrer.recorder.log, types)
}

impl Inferrer<'_> {
    fn whole_program(&mut self, entry: &Entry) -> Inferred<Vec<(Name, Type)>> {
        let program = self.program;
        let has_expression = entry.term.span() != Span::NONE;
        // In `.lam`, a definition that the expression does not use need not have a type.
        let mut roots = entry.term.definitions_used();
        if !program.style.is_lambda() || !has_expression {
            roots.extend(program.own_definitions().map(|(id, _)| id.0 as usize));
        }
        let is_needed = program.needed_by(roots);
        let uses: Vec<Vec<usize>> = program.definitions().iter().map(Definition::uses).collect();
        let mut environment = Environment::default();
        for group in dependency_groups(&uses) {
            if group.members.iter().any(|&member| is_needed[member]) {
                environment = self.definitions(&environment, &group.members, group.recursive)?;
            }
        }

        let mut last = None;
        if has_expression {
            let root = self.recorder.log.judgements.len();
            let found = self.infer(&environment, &entry.term)?;
            // The expression may have settled the type of a monomorphic definition.
            if let Some(conclusion) = &self.recorder.log.judgements[root].conclusion {
                environment = environment.under(&conclusion.substitution);
                self.recorder.spend(environment.open_size())?;
            }
            last = Some((Name::new(if entry.is_main { "main" } else { "it" }), found));
        }
        let mut own: Vec<(u32, Name, Type)> = Vec::new();
        for assumption in environment.assumptions() {
            let ProgramVariable { name, definition } = assumption.variable;
            if let Some(id) = definition
                && program.definition(id).origin == Origin::User
                && last.as_ref().is_none_or(|&(last, _)| last != name)
            {
                own.push((id.0, name, assumption.polytype.body.clone()));
            }
        }
        own.sort_by_key(|&(position, ..)| position);
        let named = own.into_iter().map(|(_, name, found)| (name, found));
        let all = named.chain(last);
        Ok(all
            .map(|(name, found)| (name, with_letters(&found)))
            .collect())
    }

    /// Gives the environment for the rest of the program.
    fn definitions(
        &mut self,
        environment: &Environment,
        members: &[usize],
        is_recursive: bool,
    ) -> Inferred<Environment> {
        let binding = |&member: &usize| {
            let id = DefinitionId(member as u32);
            let Definition { name, body, .. } = self.program.definition(id);
            let variable = ProgramVariable {
                name: *name,
                definition: Some(id),
            };
            (variable, body)
        };
        let bindings: Vec<LetBinding> = members.iter().map(binding).collect();
        let rule = if is_recursive {
            InferenceRule::Rec
        } else {
            InferenceRule::Let
        };
        let names = bindings.iter().map(|(variable, _)| variable.name).collect();
        let span = bindings.first().map_or(Span::NONE, |(_, body)| body.span());
        self.recorder
            .begin(rule, Topic::Definitions(names), span, environment);
        let extended = self.bind(rule, environment, &bindings)?;
        self.recorder.close(None, Deed::Closed)?;
        Ok(extended)
    }
}

/// The same type with the variables `a`, `b`, … in the order they occur.
fn with_letters(found: &Type) -> Type {
    let letter = |position: usize| {
        let letter = char::from(b'a' + (position % 26) as u8);
        Name::new(letter.encode_utf8(&mut [0; 4])).with_digit(position / 26)
    };
    let renaming: TypeSubstitution = (found.variables().into_iter().enumerate())
        .map(|(position, variable)| (variable, Type::variable(letter(position))))
        .collect();
    renaming.apply(found)
}
