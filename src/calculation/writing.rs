//! A line as Haskell that stands by itself: an expression, and after `where` what it shares and the
//! local functions that it calls.

use rustc_hash::FxHashSet;

use super::editing::{Edited, StandIns, keep_numbers_as_typed};
use super::sharing::{holder, reached};
use super::{Context, Line};
use crate::machine::{End, Followed, Status};
use crate::scene::{CopyId, Excerpt, Key, Outline, PartKind, Text};
use crate::term::{Atom, Name, Node, NodeId, Prim, ShapeKind, Sugar};

/// The most nodes in one line.
pub const LONGEST_LINE: usize = 100_000;

/// What `show` leaves behind for the rest of a list or a string. Haskell has no names for these.
const HALF_SHOWN: [(Prim, &str); 2] = [
    (
        Prim::ShowsTail,
        "showsTail [] s = ']' : s; showsTail (x:xs) s = ',' : shows x (showsTail xs s)",
    ),
    (
        Prim::ShowsChars,
        r#"showsChars cs s = tail (shows (cs ++ "") s)"#,
    ),
];

pub fn too_long() -> End {
    let reason = format!("a line is longer than the limit of {LONGEST_LINE} nodes");
    End::new(Status::Limit, reason)
}

/// What stands after `where`.
struct WhereBinding {
    /// The one name that it binds, or those of a tuple, with `_` for any that is not used.
    names: Vec<Name>,
    value: CopyId,
}

struct LineWriter {
    excerpt: Excerpt,
    taken: FxHashSet<Name>,
    bindings: Vec<WhereBinding>,
    stand_ins: StandIns,
}

impl Context {
    /// `machine` is in the line's state.
    pub fn standing_alone(&self, machine: &dyn Followed, line: &Line) -> Result<String, End> {
        if self.is_lambda() {
            return Ok(self.text(machine, line)?.string);
        }
        let route = &line.subject.route;
        let mut excerpt = machine.subterm(line.subject.depth, route, LONGEST_LINE);
        if line.state == 0 {
            keep_numbers_as_typed(&mut excerpt);
        }
        if !excerpt.is_whole() {
            return Err(too_long());
        }
        let Edited {
            excerpt,
            subject,
            named,
            ..
        } = self.edit(excerpt, route, []);
        let mut writer = LineWriter {
            excerpt,
            taken: FxHashSet::default(),
            bindings: Vec::new(),
            stand_ins: StandIns::default(),
        };
        writer.name_parts(subject, named)?;
        writer.stand_ins.put_into(&mut writer.excerpt);
        writer.line(writer.stand_ins.of(subject))
    }
}

impl LineWriter {
    fn name_parts(&mut self, subject: CopyId, mut named: Vec<CopyId>) -> Result<(), End> {
        let inside = reached(&self.excerpt, subject);
        let mut defined_in_place = FxHashSet::default();
        for &(id, _) in &inside {
            self.note_names_in(id, &mut defined_in_place);
        }
        // As in a scene, the oldest keeps its name.
        named.sort_by_key(|&id| {
            (
                self.excerpt[id].name.is_none(),
                self.excerpt[id].tag.map(|tag| tag.0),
            )
        });
        named.retain(|&id| self.function_name(id).is_none());
        let mut copied_functions = Vec::new();
        for (id, _) in inside {
            if self.function_name(id).is_none() || defined_in_place.contains(&id) {
                continue;
            }
            match self.excerpt[id].identity {
                Some(_) => named.push(id),
                None => copied_functions.push(id),
            }
        }
        for id in named {
            match holder(&self.excerpt, id) {
                Some(holder) => self.name_selection(id, holder),
                None => {
                    let name = self.choose_name(id, Name::new("x"));
                    self.bindings.push(WhereBinding {
                        names: vec![name],
                        value: id,
                    });
                }
            }
        }
        for id in copied_functions.into_iter().rev() {
            self.name_copied_function(id)?;
        }
        Ok(())
    }

    /// Keeps the names that the node uses from being given out, and notes the functions it defines.
    fn note_names_in(&mut self, id: CopyId, defined: &mut FxHashSet<CopyId>) {
        match &self.excerpt[id].node {
            Node::Atom(Atom::Prim(prim)) => _ = self.taken.insert(Name::new(prim.name())),
            Node::Atom(Atom::Global(_, name) | Atom::Free(name)) => _ = self.taken.insert(*name),
            Node::Form(form) if form.shape.bound_terms() > 0 => {
                for (name, &value) in form.shape.let_names().iter().zip(&form.children) {
                    let is_own = |own: Name| name.with_all_equations().is_spelling_of(own);
                    if matches!(form.shape.kind, ShapeKind::Member { .. })
                        || self.function_name(value).is_some_and(is_own)
                    {
                        defined.insert(value);
                    }
                }
            }
            _ => {}
        }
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

    /// Gives the node a name of its own, which from then on stands in for it.
    fn choose_name(&mut self, id: CopyId, otherwise: Name) -> Name {
        let wanted = self
            .function_name(id)
            .or(self.excerpt[id].name)
            .unwrap_or(otherwise);
        let (_, unqualified) = wanted.split_qualifier();
        let name = unqualified.numbered_apart(|name| self.taken.contains(&name));
        self.taken.insert(name);
        let mut site = self.excerpt[id].site;
        // Only an operator's fixity carries over to its name.
        if !matches!(self.excerpt.sugar(id), Some(Sugar::Name { .. })) {
            site.node = NodeId::NONE;
        }
        let leaf = self.excerpt.add(Atom::Free(name), site);
        self.stand_ins.insert(id, leaf);
        name
    }

    /// Names a variable of a pattern binding, and puts it in its place in the tuple.
    fn name_selection(&mut self, id: CopyId, holder: CopyId) {
        let Some(&Sugar::Selection {
            name,
            position,
            arity,
        }) = self.excerpt.sugar(id)
        else {
            return;
        };
        let name = self.choose_name(id, name);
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
    }

    /// In a tree each use of a local definition is a copy of it. Copies that read alike share one
    /// definition after `where`. A recursive one that reads otherwise stays as a `let`.
    fn name_copied_function(&mut self, id: CopyId) -> Result<(), End> {
        let (Some(name), Node::Form(form)) = (self.function_name(id), &self.excerpt[id].node)
        else {
            return Ok(());
        };
        let (shape, children) = (form.shape.clone(), form.children.clone());
        let ShapeKind::Member { names, .. } = &shape.kind else {
            let mut spelling = name;
            let mut digit = 0;
            while !self.can_bind(spelling, id)? {
                digit += 1;
                spelling = name.with_digit(digit);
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
    fn can_bind(&self, name: Name, value: CopyId) -> Result<bool, End> {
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

    fn definition(&self, name: Name, value: CopyId) -> Result<Written, End> {
        let outline = Outline::of_bound(&self.excerpt, &value, LONGEST_LINE);
        let outline = outline.ok_or_else(too_long)?;
        Ok(Written::new(&outline, outline.as_binding(name)))
    }

    fn expression(&self, id: CopyId) -> Result<Written, End> {
        let outline = Outline::whole(&self.excerpt, &id, None, LONGEST_LINE);
        let outline = outline.ok_or_else(too_long)?;
        Ok(Written::new(&outline, outline.line()))
    }

    /// The subject, and then each binding that is mentioned, in the order of first mention.
    fn line(&self, subject: CopyId) -> Result<String, End> {
        let body = self.expression(subject)?;
        let mut unwritten: Vec<&WhereBinding> = self.bindings.iter().collect();
        let mut mentioned = body.names;
        let mut line = body.string;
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
            mentioned.extend(text.names);
        }
        for (prim, equations) in HALF_SHOWN {
            if mentioned.contains(&Name::new(prim.name())) {
                line.extend([separator, equations]);
                separator = "; ";
            }
        }
        Ok(line)
    }
}

/// A term as text, and the names that it really shows: the printer leaves out some nodes, such as
/// a guard's way on.
struct Written {
    string: String,
    names: Vec<Name>,
}

impl Written {
    fn new(outline: &Outline, text: Text) -> Written {
        let shown: FxHashSet<Key> = text.regions.iter().map(|region| region.key).collect();
        let leaves = outline
            .reading_order()
            .into_iter()
            .filter(|&id| shown.contains(&outline[id].key));
        let name = |id| match outline[id].kind {
            PartKind::Var { name, .. } | PartKind::Atom(Atom::Free(name)) => Some(name),
            PartKind::Atom(Atom::Prim(prim)) => Some(Name::new(prim.name())),
            _ => None,
        };
        let names = leaves.filter_map(name).collect();
        Written {
            string: text.string,
            names,
        }
    }
}
