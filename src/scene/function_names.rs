//! Telling apart the local functions that are shown by one name.
//!
//! Once its `let` has been entered, a local function is shown by its name alone. That name may then
//! stand beside a top-level function of the same name, or beside another instance of the same
//! equations whose free variables have other values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Key;
use super::outline::{Outline, Part, PartKind};
use crate::term::{Atom, Name, NodeId, Style};

/// Two parts with the same identity are the same function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    equations: NodeId,
    /// The node of a graph, if the instances of these equations may differ.
    instance: Option<Key>,
}

fn identity(part: &Part, style: &Style) -> Identity {
    Identity {
        equations: part.node,
        instance: part.cell.filter(|_| style.closures.contains(&part.node)),
    }
}

/// Gives a digit to each function whose name already means another. No name that is `taken` is used.
pub fn number_ambiguous_functions(outline: &mut Outline, taken: &mut FxHashSet<Name>) {
    let style = outline.style.clone();
    if style.is_lambda() {
        return;
    }
    let mut claimed: FxHashSet<Name> = FxHashSet::default();
    let mut spellings: FxHashMap<(Name, Identity), Name> = FxHashMap::default();
    for part in &outline.parts {
        match &part.kind {
            PartKind::Atom(Atom::Global(_, name)) => _ = claimed.insert(*name),
            // Its equations are in sight, under that name.
            PartKind::Form(shape) if let Some(name) = shape.function_name() => {
                spellings.insert((name, identity(part, &style)), name);
            }
            _ => {}
        }
    }
    for id in outline.reading_order() {
        let part = &outline[id];
        let PartKind::Function(name) = part.kind else {
            continue;
        };
        if name != name.with_all_equations() {
            continue;
        }
        let would_pass_for_another = style.is_librarys(part.span) && style.in_scope.contains(&name);
        let choose = || {
            if !would_pass_for_another && claimed.insert(name) {
                return name;
            }
            let numbered = name.numbered_apart(|other| other == name || taken.contains(&other));
            taken.insert(numbered);
            numbered
        };
        let entry = spellings.entry((name, identity(part, &style)));
        outline[id].kind = PartKind::Function(*entry.or_insert_with(choose));
    }
}
