//! The nodes on the way to the next redex that the user did not write as they stand.
//!
//! While a guard is tested, the machine has a conditional where the user has a call. Such a node
//! *waits* for its *subject*, here the condition, which is worked to one side.

use super::actions::performance;
use super::library::Library;
use crate::scene::{CopyId, Excerpt};
use crate::term::child::{ARGUMENT, FUNCTION, LET_BOUND};
use crate::term::{Atom, Keyword, Node, Prim, Sugar};

const CONDITION: &[usize] = &[FUNCTION, FUNCTION, ARGUMENT];

pub struct Wait {
    pub depth: usize,
    /// The route from there to the subject, if the next redex is in the subject.
    pub subject: Option<Vec<usize>>,
    pub author: Author,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    /// It is a guard, or a qualifier of a comprehension.
    User,
    /// The same, at the start of a comprehension, which can therefore still be written.
    UserAsWritten,
    /// Its subject is worth showing only if some of the user's work is done in it.
    Library,
    /// The same, and all that is done outside its subject is part of the step under way.
    Hidden,
    /// It is the interpreter of actions, at work on what no line shows.
    World,
}

/// Those along `route`, which starts at the root of `path` and at `depth`, outermost first. Only
/// the last may have no subject. There are none inside a function, since a subject that mentions
/// its parameter would mean nothing by itself.
pub fn waits(path: &Excerpt, library: &Library, depth: usize, route: &[usize]) -> Vec<Wait> {
    let mut found = Vec::new();
    let mut at = Excerpt::ROOT;
    let mut done = 0;
    loop {
        let rest = &route[done..];
        if path[at].node.is_function() {
            return found;
        }
        let mut moves = 1;
        if let Some((author, subject)) = waiting(path, library, at, rest) {
            let subject = subject.filter(|subject| rest.starts_with(subject));
            let length = subject.map(<[usize]>::len);
            found.push(Wait {
                depth: depth + done,
                subject: subject.map(Vec::from),
                author,
            });
            let Some(length) = length else {
                return found;
            };
            moves = length;
        }
        let Some(next) = rest.get(..moves).and_then(|moves| path.follow(at, moves)) else {
            return found;
        };
        at = next;
        done += moves;
    }
}

/// How many moves of `route` lead to the first function that it goes into.
pub fn function_entered(path: &Excerpt, route: &[usize]) -> Option<usize> {
    let mut at = Excerpt::ROOT;
    for (done, &child) in route.iter().enumerate() {
        if path[at].node.is_function() {
            return Some(done);
        }
        at = path.follow(at, &[child])?;
    }
    None
}

/// Whose node this is and where its subject is, if it waits. `rest` leads on to the redex.
fn waiting<'a>(
    path: &Excerpt,
    library: &Library,
    id: CopyId,
    rest: &'a [usize],
) -> Option<(Author, Option<&'a [usize]>)> {
    let (head, arguments) = path.spine(id);
    let tested: &[usize] = match path[head].node {
        Node::Form(_) => &[ARGUMENT],
        _ => CONDITION,
    };
    let draws = matches!(path.sugar(head), Some(Sugar::Generator));
    match path.sugar(id) {
        _ if performance(path, library, id).is_some() && rest.first() == Some(&FUNCTION) => {
            Some((Author::World, None))
        }
        _ if is_hidden_work(path, library, id) => Some((
            Author::Hidden,
            way_to_argument(path, id, rest, |at| is_users_work(path, library, at)),
        )),
        Some(Sugar::Condition { .. }) if library.wrote(path[id].site.span) => {
            Some((Author::Library, Some(tested)))
        }
        Some(Sugar::Condition { .. } | Sugar::Filter { is_first: false }) => {
            Some((Author::User, Some(tested)))
        }
        Some(Sugar::Filter { is_first: true }) => Some((Author::UserAsWritten, Some(tested))),
        _ if draws && arguments.len() == 1 => Some((Author::User, Some(&[ARGUMENT]))),
        _ if encloses_a_guard(path, id) => Some((Author::User, Some(&[LET_BOUND]))),
        _ if is_librarys_choice(path, library, id) && !library.is_quiet(path[id].site.span) => {
            Some((Author::Library, Some(tested)))
        }
        _ if is_librarys_choice(path, library, id) || is_quiet_call(path, library, id) => Some((
            Author::Library,
            way_to_argument(path, id, rest, |at| !is_quiet_call(path, library, at)),
        )),
        _ => None,
    }
}

/// Whether the node is a `where` or a `let` that must be entered before a guard can be tested.
fn encloses_a_guard(path: &Excerpt, id: CopyId) -> bool {
    let (Some(Sugar::Bindings(bindings)), Node::Form(form)) = (path.sugar(id), &path[id].node)
    else {
        return false;
    };
    let Some(&body) = form.children.last() else {
        return false;
    };
    match bindings.keyword {
        Keyword::Guard { .. } => true,
        Keyword::Where => {
            matches!(path.sugar(body), Some(Sugar::Condition { .. }))
                || encloses_a_guard(path, body)
        }
        Keyword::Let | Keyword::Parameters | Keyword::Statement | Keyword::Comprehension => false,
    }
}

/// Whether the node is an `if` or a `case` of the library, where a book would have guards.
pub fn is_librarys_choice(path: &Excerpt, library: &Library, id: CopyId) -> bool {
    let (head, arguments) = path.spine(id);
    let is_choice = match &path[head].node {
        Node::Atom(Atom::Prim(Prim::If)) => arguments.len() == Prim::If.arity(),
        Node::Form(form) => form.shape.is_case() && arguments.len() == 1,
        _ => false,
    };
    is_choice && library.wrote(path[id].site.span)
}

/// Whether the node is a call of a built-in in the body of a quiet function.
pub fn is_quiet_call(path: &Excerpt, library: &Library, id: CopyId) -> bool {
    let (head, arguments) = path.spine(id);
    let Node::Atom(Atom::Prim(prim)) = path[head].node else {
        return false;
    };
    !arguments.is_empty()
        && arguments.len() == prim.arity()
        && library.is_quiet(path[head].site.span)
}

/// The start of `route`, as far as the first argument that `is_wanted`.
fn way_to_argument<'a>(
    path: &Excerpt,
    mut at: CopyId,
    route: &'a [usize],
    is_wanted: impl Fn(CopyId) -> bool,
) -> Option<&'a [usize]> {
    for (done, &child) in route.iter().enumerate() {
        at = path.follow(at, &[child])?;
        if child == ARGUMENT && is_wanted(at) {
            return Some(&route[..=done]);
        }
    }
    None
}

/// Whether the node is a call of a hidden function, or a choice or a built-in in the body of one.
fn is_hidden_work(path: &Excerpt, library: &Library, id: CopyId) -> bool {
    let (head, arguments) = path.spine(id);
    match &path[head].node {
        node @ Node::Atom(Atom::Global(..)) => library.is_hidden(node),
        Node::Atom(Atom::Prim(prim)) => {
            arguments.len() == prim.arity() && library.hides(path[head].site.span)
        }
        Node::Form(_) => library.hides(path[head].site.span),
        _ => false,
    }
}

/// Whether the node is a call which the user wrote.
fn is_users_work(path: &Excerpt, library: &Library, id: CopyId) -> bool {
    let (head, _) = path.spine(id);
    !library.wrote(path[head].site.span) && !library.is_hidden(&path[head].node)
}
