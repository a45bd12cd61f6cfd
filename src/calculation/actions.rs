//! An action that is being performed, as the user would write it.
//!
//! The library's interpreter is a call `perform frames world action`, where the *frames* hold what
//! waits for the action. A line shows the action put back into its frames, so the interpreter's own
//! moves change nothing that is seen.

use super::editing::StandIns;
use super::library::Library;
use super::reason::Law;
use super::sharing::reached;
use super::steps::Effect;
use crate::scene::{CopyId, Excerpt, Nodes};
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{
    Atom, Constructor, DataDeclaration, Definition, IoAction, Name, Node, Program, Site,
};

/// From `a >> b`, or from `catch a h`, to `a`.
const FIRST_OPERAND: [usize; 2] = [FUNCTION, ARGUMENT];

/// The frames and the action, if the node is a call of the interpreter.
pub fn performance(excerpt: &Excerpt, library: &Library, id: CopyId) -> Option<(CopyId, CopyId)> {
    let (head, arguments) = excerpt.spine(id);
    match arguments[..] {
        [frames, _, action] if library.is_interpreter(&excerpt[head].node) => {
            Some((frames, action))
        }
        _ => None,
    }
}

/// The name that the library declares the node's constructor by, and its fields.
fn construction(excerpt: &Excerpt, id: CopyId) -> Option<(&'static str, Vec<CopyId>)> {
    let (head, fields) = excerpt.spine(id);
    match &excerpt[head].node {
        Node::Atom(Atom::Con(constructor)) => {
            Some((constructor.declaration().name.as_str(), fields))
        }
        _ => None,
    }
}

/// Whether the action is the `return ()` that the interpreter leaves where it has done something.
fn is_finished(excerpt: &Excerpt, library: &Library, action: CopyId) -> bool {
    matches!(construction(excerpt, action), Some(("Return", fields)) if fields.len() == 1 && library.wrote(excerpt[action].site.span) && matches!(construction(excerpt, fields[0]), Some(("UNIT", _))))
}

/// What the interpreter's next move is to a calculation, and where its action was written.
pub fn interpreters_step(
    path: &Excerpt,
    library: &Library,
    redex: CopyId,
) -> Option<(Effect, Law, Span)> {
    let (frames, action) = performance(path, library, redex)?;
    let is_last = matches!(construction(path, frames), Some((_, fields)) if fields.is_empty());
    let (head, _) = path.spine(action);
    let written = match &path[head].node {
        Node::Atom(Atom::Con(constructor)) => constructor.name.as_str(),
        _ => "catch",
    };
    let is_about_to_listen = matches!(path[path.spine(redex).0].node, Node::Atom(Atom::Global(_, name)) if name.as_str() == "perform");
    let (effect, law) = match construction(path, action) {
        Some(("GetLine" | "GetChar" | "IsEOF", _)) if is_about_to_listen => {
            (Effect::Invisible, Law::Operation(written))
        }
        Some(("Bind" | "Then" | "PutStr" | "PutStrLn", _)) => {
            (Effect::Invisible, Law::Operation(written))
        }
        Some(("Return", _)) if is_last || is_finished(path, library, action) => {
            (Effect::Invisible, Law::Operation("return"))
        }
        Some(("Return", _)) => (Effect::Starts, Law::Operation("return")),
        Some(("Catch", _)) => (Effect::Invisible, Law::Operation("catch")),
        Some(("Throw", _)) => (Effect::Starts, Law::Throws),
        _ => (Effect::Starts, Law::Operation(written)),
    };
    Some((effect, law, path[action].site.span))
}

/// A top-level action that ends in itself, as a `main` may, is a cycle. It is written as it was,
/// with its name at the end.
pub fn untie_loops(excerpt: &mut Excerpt, program: &Program) {
    for id in excerpt.ids() {
        let (head, _) = excerpt.spine(id);
        let is_action = matches!(&excerpt[head].node, Node::Atom(Atom::Con(constructor)) if constructor.data_type == DataDeclaration::io());
        let Some(name) = excerpt[id].name.filter(|_| is_action) else {
            continue;
        };
        let span = excerpt[id].site.span;
        let is_its_definition = |definition: &Definition| {
            definition.name == name
                && definition.is_constant()
                && definition.body.span().contains(span)
        };
        if !program.definitions().iter().any(is_its_definition) {
            continue;
        }
        let mention = excerpt.add(Atom::Free(name), span.into());
        for (inside, _) in reached(excerpt, id) {
            for child in excerpt[inside].node.children_mut() {
                if *child == id {
                    *child = mention;
                }
            }
        }
    }
}

/// Puts each action back into its frames. The `routes` start at `subject`, and are changed to fit.
pub fn put_back(
    excerpt: &mut Excerpt,
    library: &Library,
    subject: CopyId,
    routes: &mut [&mut Vec<usize>],
    stand_ins: &mut StandIns,
) {
    for id in excerpt.ids() {
        let Some((frames, action)) = performance(excerpt, library, id) else {
            continue;
        };
        let (whole, way_to_action) = rebuilt(excerpt, library, frames, action);
        for route in routes.iter_mut() {
            let reaches = |&depth: &usize| {
                route[depth] == ARGUMENT && excerpt.follow(subject, &route[..depth]) == Some(id)
            };
            if let Some(depth) = (0..route.len()).find(reaches) {
                route.splice(depth + 1..depth + 1, way_to_action.iter().copied());
            }
        }
        excerpt[id].node.children_mut()[ARGUMENT] = whole;
        stand_ins.insert(id, whole);
    }
    for id in excerpt.ids() {
        respell(excerpt, library, id);
    }
}

/// The interpreter's own `Return` is `return`, and what it has written is a statement.
fn respell(excerpt: &mut Excerpt, library: &Library, id: CopyId) {
    let (head, arguments) = excerpt.spine(id);
    let Node::Atom(Atom::Con(constructor)) = &excerpt[head].node else {
        return;
    };
    if head == id
        && constructor.data_type == DataDeclaration::io()
        && constructor.name.as_str() == "Return"
    {
        excerpt[id].node = Node::Atom(Atom::Free(Name::new("return")));
    } else if head == id && constructor.action() == Some(IoAction::Done) {
        let span = excerpt[id].site.span;
        let unit = excerpt.add(Constructor::tuple(0).into(), span.into());
        let function = excerpt.add(Atom::Free(Name::new("return")), span.into());
        excerpt[id].node = Node::App([function, unit]);
    } else if constructor.data_type == DataDeclaration::io() && constructor.name.as_str() == "Throw"
    {
        excerpt[head].node = Node::Atom(Atom::Free(Name::new("throwIO")));
    } else if constructor.action() == Some(IoAction::Then)
        && arguments.len() == 2
        && library.is_interpreting()
    {
        excerpt[id].site.node = excerpt.style().statement;
    }
}

/// The action inside the frames that are in sight, and the route from there to the action.
fn rebuilt(
    excerpt: &mut Excerpt,
    library: &Library,
    mut frames: CopyId,
    action: CopyId,
) -> (CopyId, Vec<usize>) {
    let mut whole = action;
    let mut route = Vec::new();
    while let Some((_, cell)) = construction(excerpt, frames)
        && let [frame, rest] = cell[..]
        && let Some((kind, fields)) = construction(excerpt, frame)
    {
        frames = rest;
        let site = Site {
            span: excerpt[frame].site.span,
            node: excerpt.style().statement,
        };
        let (name, way): (&str, &[usize]) = match (kind, &fields[..]) {
            ("Following", &[next]) if whole == action && is_finished(excerpt, library, action) => {
                whole = next;
                continue;
            }
            ("Following", _) => (">>", &FIRST_OPERAND),
            ("Awaiting", _) => (">>=", &FIRST_OPERAND),
            ("Handling", _) => ("catch", &FIRST_OPERAND),
            _ => ("runST", &[ARGUMENT]),
        };
        // The frame of a `catch` holds the user's handler as the last argument of the library's.
        let operand = |&field: &CopyId| {
            if kind == "Handling" {
                excerpt.follow(field, &[ARGUMENT]).unwrap_or(field)
            } else {
                field
            }
        };
        let operands: Vec<CopyId> = [whole]
            .into_iter()
            .chain(fields.iter().map(operand))
            .collect();
        whole = excerpt.call(Atom::Free(Name::new(name)), &operands, site.span);
        excerpt[whole].site = site;
        route.splice(0..0, way.iter().copied());
    }
    (whole, route)
}
