//! A state as one line in the user's terms: an expression, and after `where` what it shares.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Claim, NodeName, NodeNames, is_invented, with_digit};
use super::sharing::{deserves_a_name, reached};
use super::shortcuts::{Shortcut, shortcut};
use super::steps::Context;
use crate::scene::{CopyId, Excerpt, Outline, Text};
use crate::term::{Atom, Name, Node, NodeId, Prim, ShapeKind, Sugar};

/// The most nodes in one line.
pub const LONGEST_LINE: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenState {
    pub whole: String,
    /// The same without the definitions of local functions, which the source shows.
    pub brief: String,
    /// Whether even that goes on after `where`.
    pub has_where: bool,
}

#[derive(Debug)]
pub enum Unwritten {
    /// It holds a half-finished built-in that Haskell has no name for.
    NotHaskell,
    TooLong,
}

/// What stands after `where`.
struct WhereBinding {
    /// The one name that it binds, or those of a tuple, with `_` for any that is not used.
    names: Vec<Name>,
    value: CopyId,
}

struct LineWriter<'a> {
    context: &'a Context<'a>,
    excerpt: Excerpt,
    node_names: &'a mut NodeNames,
    taken: FxHashSet<Name>,
    bindings: Vec<WhereBinding>,
    /// For each node that is written as something else, the node that stands in for it.
    stand_ins: FxHashMap<CopyId, CopyId>,
}

/// The subterm of `excerpt` that `route` leads to. What it shares with the rest is named too.
pub fn write(
    context: &Context,
    node_names: &mut NodeNames,
    excerpt: Excerpt,
    route: &[usize],
) -> Result<WrittenState, Unwritten> {
    let subject = excerpt
        .follow(Excerpt::ROOT, route)
        .ok_or(Unwritten::NotHaskell)?;
    let mut writer = LineWriter {
        context,
        excerpt,
        node_names,
        taken: FxHashSet::default(),
        bindings: Vec::new(),
        stand_ins: FxHashMap::default(),
    };
    if !context.program.style.is_lambda() {
        writer.take_shortcuts();
    }
    let [top, subject] = writer.put_stand_ins([Excerpt::ROOT, subject]);
    writer.name_parts(top, subject)?;
    let [_, shown] = writer.put_stand_ins([top, subject]);
    writer.line(shown)
}

impl LineWriter<'_> {
    fn take_shortcuts(&mut self) {
        for id in self.excerpt.ids() {
            match shortcut(&self.excerpt, &self.context.library, id) {
                // A pattern binding can define a variable as itself.
                Some(Shortcut::To(result)) if self.stand_in(result) == id => {}
                Some(Shortcut::To(result)) => _ = self.stand_ins.insert(id, result),
                Some(Shortcut::Atom(atom)) => self.become_atom(id, atom),
                None => self.respell(id),
            }
        }
    }

    /// Takes out what lowering and typing added to a name.
    fn respell(&mut self, id: CopyId) {
        match self.excerpt[id].node {
            Node::Atom(Atom::Global(definition, name)) => {
                self.excerpt[id].node =
                    Node::Atom(Atom::Global(definition, name.with_all_equations()));
            }
            Node::App([function, _]) => match self.excerpt[function].node {
                Node::Atom(Atom::Prim(Prim::ShowAs)) => self.become_atom(id, Prim::Show.into()),
                Node::Atom(Atom::Prim(Prim::ShowsPrecAs)) => {
                    self.become_atom(id, Prim::ShowsPrec.into())
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn become_atom(&mut self, id: CopyId, atom: Atom) {
        self.excerpt[id].node = Node::Atom(atom);
        self.excerpt[id].site.node = NodeId::NONE;
    }

    fn stand_in(&self, mut id: CopyId) -> CopyId {
        while let Some(&other) = self.stand_ins.get(&id) {
            id = other;
        }
        id
    }

    /// Points every edge, and each of `roots`, at the stand-in of its node.
    fn put_stand_ins(&mut self, roots: [CopyId; 2]) -> [CopyId; 2] {
        for id in self.excerpt.ids() {
            self.excerpt[id].node = self.excerpt[id].node.map(|_, &child| self.stand_in(child));
        }
        let roots = roots.map(|root| self.stand_in(root));
        self.stand_ins.clear();
        roots
    }

    fn name_parts(&mut self, top: CopyId, subject: CopyId) -> Result<(), Unwritten> {
        let parents: FxHashMap<CopyId, usize> = reached(&self.excerpt, top).into_iter().collect();
        let inside: Vec<(CopyId, usize)> = reached(&self.excerpt, subject);
        let mut defined_in_place = FxHashSet::default();
        for &(id, _) in &inside {
            self.note_names_in(id, &mut defined_in_place)?;
        }
        let mut shared = Vec::new();
        let mut copied_functions = Vec::new();
        for &(id, parents_inside) in &inside {
            // What a side calculation is about is written out, whoever else has it.
            let parents = if id == subject {
                parents_inside
            } else {
                parents[&id]
            };
            let is_function = self.function_name(id).is_some() && !defined_in_place.contains(&id);
            if self.name_selection(id) {
                continue;
            }
            if is_function && self.excerpt[id].identity.is_none() {
                copied_functions.push(id);
            } else if is_function
                || parents > 1 && deserves_a_name(&self.excerpt, self.context.program, id)
            {
                shared.push(id);
            }
        }
        let holders: FxHashSet<CopyId> =
            self.bindings.iter().map(|binding| binding.value).collect();
        shared.retain(|id| !holders.contains(id));
        // A name that has been shown is given out first, so that it stays.
        shared.sort_by_key(|&id| {
            self.known_name(id)
                .is_none_or(|known| known.claim != Claim::Shown)
        });
        for id in shared {
            let name = self.choose_name(id, Name::new("x"));
            self.bind(name, id);
        }
        for id in copied_functions.into_iter().rev() {
            self.name_copied_function(id)?;
        }
        Ok(())
    }

    /// Keeps the names that the node uses from being given out, and notes the functions it defines.
    fn note_names_in(
        &mut self,
        id: CopyId,
        defined: &mut FxHashSet<CopyId>,
    ) -> Result<(), Unwritten> {
        match &self.excerpt[id].node {
            Node::Atom(Atom::Prim(Prim::ShowsTail | Prim::ShowsTailAs | Prim::ShowsChars))
                if !self.context.program.style.is_lambda() =>
            {
                return Err(Unwritten::NotHaskell);
            }
            Node::Atom(Atom::Prim(prim)) => _ = self.taken.insert(Name::new(prim.name())),
            Node::Atom(Atom::Global(_, name) | Atom::Free(name)) => _ = self.taken.insert(*name),
            Node::Var(name) if self.context.program.style.is_lambda() => {
                _ = self.taken.insert(*name)
            }
            Node::Form(form) if form.shape.bound_terms() > 0 => {
                for (name, &value) in form.shape.let_names().iter().zip(&form.children) {
                    let is_own = |own: Name| own.stem() == name.with_all_equations().stem();
                    if matches!(form.shape.kind, ShapeKind::Member { .. })
                        || self.function_name(value).is_some_and(is_own)
                    {
                        defined.insert(value);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The name of the local definition that the node is, or that a tree has copied to it.
    fn function_name(&self, id: CopyId) -> Option<Name> {
        let Node::Form(form) = &self.excerpt[id].node else {
            return None;
        };
        let name = match &form.shape.kind {
            ShapeKind::Member { names, member } => names[*member],
            _ => form.shape.function_name()?,
        };
        Some(name.with_all_equations())
    }

    fn known_name(&self, id: CopyId) -> Option<NodeName> {
        self.node_names.of(self.excerpt[id].identity?)
    }

    fn choose_name(&mut self, id: CopyId, otherwise: Name) -> Name {
        let declared = self.excerpt[id].name.filter(|&name| !is_invented(name));
        let wanted = match self.known_name(id) {
            Some(NodeName {
                name,
                claim: Claim::Shown,
            }) => name,
            known => self
                .function_name(id)
                .or(declared)
                .or(known.map(|known| known.name))
                .unwrap_or(otherwise),
        };
        let name = with_digit(wanted.split_qualifier().1, |name| {
            self.taken.contains(&name)
        });
        self.taken.insert(name);
        if let Some(identity) = self.excerpt[id].identity {
            self.node_names.show(identity, name);
        }
        name
    }

    fn refer_by_name(&mut self, id: CopyId, name: Name) {
        let mut site = self.excerpt[id].site;
        // Only an operator's fixity carries over to its name.
        if !matches!(self.excerpt.sugar(id), Some(Sugar::Name { .. })) {
            site.node = NodeId::NONE;
        }
        let leaf = self.excerpt.add(Atom::Free(name), site);
        self.stand_ins.insert(id, leaf);
    }

    fn bind(&mut self, name: Name, id: CopyId) {
        self.refer_by_name(id, name);
        self.bindings.push(WhereBinding {
            names: vec![name],
            value: id,
        });
    }

    /// Says whether the node is a variable of a pattern binding, and so has been named.
    fn name_selection(&mut self, id: CopyId) -> bool {
        let (
            Some(&Sugar::Selection {
                name,
                position,
                arity,
            }),
            &Node::App([_, holder]),
        ) = (self.excerpt.sugar(id), &self.excerpt[id].node)
        else {
            return false;
        };
        let is_made = self.excerpt[id].identity.is_some()
            && !matches!(self.excerpt[holder].node, Node::Var(_));
        if !is_made {
            return false;
        }
        if let Some(identity) = self.excerpt[id].identity {
            self.node_names.offer(
                identity,
                NodeName {
                    name,
                    claim: Claim::UsersVariable,
                },
            );
        }
        let name = self.choose_name(id, name);
        self.refer_by_name(id, name);
        let known = self
            .bindings
            .iter()
            .position(|binding| binding.value == holder);
        let place = known.unwrap_or_else(|| {
            let names = vec![Name::new("_"); arity];
            self.bindings.push(WhereBinding {
                names,
                value: holder,
            });
            self.bindings.len() - 1
        });
        self.bindings[place].names[position] = name;
        true
    }

    /// In a tree each use of a local definition is a copy of it. Copies that read alike share one
    /// definition after `where`. A recursive one that reads otherwise stays as a `let`.
    fn name_copied_function(&mut self, id: CopyId) -> Result<(), Unwritten> {
        let (Some(name), Node::Form(form)) = (self.function_name(id), &self.excerpt[id].node)
        else {
            return Ok(());
        };
        let (shape, children) = (form.shape.clone(), form.children.clone());
        let ShapeKind::Member { names, .. } = &shape.kind else {
            let mut spelling = name;
            while !self.can_bind(spelling, id)? {
                spelling = with_digit(name, |other| {
                    other == spelling || self.taken.contains(&other)
                });
            }
            self.bind_copy(spelling, id);
            self.become_name(id, spelling);
            return Ok(());
        };
        for (&name, &value) in names.iter().zip(&children) {
            if !self.can_bind(name, value)? {
                return Ok(());
            }
        }
        for (&name, &value) in names.iter().zip(&children) {
            self.bind_copy(name, value);
        }
        self.become_name(id, name);
        Ok(())
    }

    /// Whether `name` is free, or is bound to something that reads as `value` does.
    fn can_bind(&self, name: Name, value: CopyId) -> Result<bool, Unwritten> {
        match self.bindings.iter().find(|binding| binding.names == [name]) {
            Some(earlier) => Ok(self.definition(name, earlier.value)?.string
                == self.definition(name, value)?.string),
            None => Ok(!self.taken.contains(&name)),
        }
    }

    fn bind_copy(&mut self, name: Name, value: CopyId) {
        if self.taken.insert(name) {
            let kept = self.excerpt.add(Atom::Free(name), self.excerpt[value].site);
            self.excerpt[kept].node = self.excerpt[value].node.clone();
            self.bindings.push(WhereBinding {
                names: vec![name],
                value: kept,
            });
        }
    }

    fn become_name(&mut self, id: CopyId, name: Name) {
        self.excerpt[id].node = Node::Atom(Atom::Free(name));
    }

    fn definition(&self, name: Name, value: CopyId) -> Result<Text, Unwritten> {
        let outline = Outline::of_bound(&self.excerpt, &value, LONGEST_LINE);
        Ok(outline.ok_or(Unwritten::TooLong)?.as_binding(name))
    }

    fn expression(&self, id: CopyId) -> Result<Text, Unwritten> {
        let outline = Outline::whole(&self.excerpt, &id, None, LONGEST_LINE);
        Ok(outline.ok_or(Unwritten::TooLong)?.line())
    }

    fn line(&self, subject: CopyId) -> Result<WrittenState, Unwritten> {
        let body = self.expression(subject)?;
        let is_shown_elsewhere =
            |binding: &WhereBinding| self.function_name(binding.value).is_some();
        let brief = self.with_bindings(&body, is_shown_elsewhere)?;
        Ok(WrittenState {
            whole: self.with_bindings(&body, |_| false)?,
            has_where: brief != body.string,
            brief,
        })
    }

    /// `body`, and then each binding that is mentioned, in the order of first mention.
    fn with_bindings(
        &self,
        body: &Text,
        is_left_out: impl Fn(&WhereBinding) -> bool,
    ) -> Result<String, Unwritten> {
        let mut unwritten: Vec<&WhereBinding> = self
            .bindings
            .iter()
            .filter(|binding| !is_left_out(binding))
            .collect();
        let mut mentioned = self.names_in(body);
        let mut line = body.string.clone();
        let mut separator = "  where ";
        let mut done = 0;
        while let Some(&name) = mentioned.get(done) {
            done += 1;
            let Some(place) = unwritten
                .iter()
                .position(|binding| binding.names.contains(&name))
            else {
                continue;
            };
            let binding = unwritten.swap_remove(place);
            line.push_str(separator);
            separator = "; ";
            let text = match &binding.names[..] {
                &[name] => self.definition(name, binding.value)?,
                names => {
                    let spellings: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
                    line.push_str(&format!("({}) = ", spellings.join(", ")));
                    self.expression(binding.value)?
                }
            };
            line.push_str(&text.string);
            mentioned.extend(self.names_in(&text));
        }
        Ok(line)
    }

    /// The names that `text` really shows: it leaves out some nodes, such as a guard's way on.
    fn names_in(&self, text: &Text) -> Vec<Name> {
        let shown = text
            .regions
            .iter()
            .filter_map(|region| self.excerpt.shown_as(region.key));
        shown
            .filter_map(|id| match self.excerpt[id].node {
                Node::Var(name) | Node::Atom(Atom::Free(name)) => Some(name),
                _ => None,
            })
            .collect()
    }
}
