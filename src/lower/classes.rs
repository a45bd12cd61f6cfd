//! The methods of classes and instances, as definitions that know what they belong to.

use std::rc::Rc;

use super::Lowering;
use super::bindings::BoundTerm;
use crate::resolve::tree::{Binding, ValueId};
use crate::term::{
    Atom, ClassId, Definition, DefinitionId, InstanceMethods, Membership, MethodId, Name, Node,
    Prim, Term,
};

impl Lowering<'_> {
    /// The names that the bodies of these methods give a term each.
    pub(super) fn names_of_methods(
        &mut self,
        methods: &[(MethodId, Binding)],
    ) -> Vec<(Name, Option<ValueId>)> {
        methods
            .iter()
            .flat_map(|(_, binding)| self.names_of(binding))
            .collect()
    }

    /// A definition for the name of each method. It has no body, since its instances have them.
    pub(super) fn method_names(&mut self, class: ClassId, names: &[Atom]) -> Vec<Definition> {
        let mut definitions = Vec::new();
        for (position, atom) in names.iter().enumerate() {
            let method = &mut self.declarations.classes[class.0 as usize].methods[position];
            method.definition = Some(id_of(atom));
            let body = Term::atom(Prim::Error, method.signature.span);
            definitions.push(Definition::new(method.name, body, self.origin));
            self.declarations
                .members
                .insert(id_of(atom), Membership::Method(class, MethodId(position)));
        }
        definitions
    }

    /// `names` stand for those that [`Lowering::names_of_methods`] gave.
    pub(super) fn method_bodies(
        &mut self,
        methods: &[(MethodId, Binding)],
        mut names: &[Atom],
        membership: impl Fn(MethodId) -> Membership,
    ) -> Vec<Definition> {
        let mut definitions = Vec::new();
        for (method, binding) in methods {
            let (own, rest) = names.split_at(self.names_of(binding).len());
            names = rest;
            let leaves: Vec<Node<Term>> = own.iter().cloned().map(Node::Atom).collect();
            let bound = self.terms_of(binding, &leaves);
            for (
                atom,
                BoundTerm {
                    name,
                    term,
                    is_derived,
                    ..
                },
            ) in own.iter().zip(bound)
            {
                // A method has the type that its class gives it, and must fit its own signature too.
                let node = term.site().node;
                if let Some(signature) = self.declarations.signatures.remove(&node) {
                    self.declarations
                        .annotations
                        .entry(node)
                        .or_default()
                        .push(signature);
                }
                self.declarations
                    .members
                    .insert(id_of(atom), membership(*method));
                definitions.push(Definition {
                    is_derived,
                    ..Definition::new(name, term, self.origin)
                });
            }
            self.implement(membership(*method), id_of(&own[0]));
        }
        definitions
    }

    fn implement(&mut self, membership: Membership, definition: DefinitionId) {
        match membership {
            Membership::Default(class, MethodId(position)) => {
                self.declarations.classes[class.0 as usize].methods[position].default =
                    Some(definition);
            }
            Membership::Instance(instance, method) => {
                if let InstanceMethods::Written(methods) =
                    &mut self.declarations.instances[instance.0 as usize].methods
                {
                    methods.insert(method, definition);
                }
            }
            Membership::Method(..) => {}
        }
    }

    pub(super) fn declare_classes(&mut self) {
        let resolved = self.resolved;
        self.declarations.classes = resolved.classes.clone();
        self.declarations.instances = resolved.instances.clone();
        for (instance, &owner) in self
            .declarations
            .instances
            .iter_mut()
            .zip(&resolved.instance_owners)
        {
            if let Some(set_aside) = &resolved[owner].set_aside {
                instance.methods = InstanceMethods::SetAside(Rc::clone(&set_aside.cause));
            }
        }
    }
}

pub fn id_of(name: &Atom) -> DefinitionId {
    match name {
        Atom::Global(id, _) => *id,
        _ => unreachable!("a top-level name is a definition"),
    }
}
