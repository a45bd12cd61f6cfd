//! Values as Haskell shows them, and what a program prints.
//!
//! [`layer`] says how the outside of one value is shown. The `show` built-in makes a step of that,
//! and [`output`] follows it through a whole result.

use super::{Seen, Values, route_to_field};
use crate::term::child::ARGUMENT;
use crate::term::{
    Constructor, DataDeclaration, Integer, IoAction, Manner, Name, Output, Sort, Style, TypeRepId,
    escaped, quoted,
};

/// The precedence of an argument of a constructor.
const ARGUMENT_LEVEL: u8 = 11;

#[derive(Clone)]
pub enum Piece<R> {
    Text(String),
    /// The precedence of a context, the value in it, and what is known of its type.
    Value(u8, R, Option<TypeRepId>),
    /// What follows the first member of a list, and the first character of a string.
    Tail(R, Option<TypeRepId>),
    Characters(R),
    /// A string to print as it is, and an action to carry out.
    Raw(R),
    Action(R),
}

impl<R> Piece<R> {
    pub fn map<T>(self, change: impl FnOnce(R) -> T) -> Piece<T> {
        match self {
            Piece::Text(text) => Piece::Text(text),
            Piece::Value(level, at, type_rep) => Piece::Value(level, change(at), type_rep),
            Piece::Tail(at, type_rep) => Piece::Tail(change(at), type_rep),
            Piece::Characters(at) => Piece::Characters(change(at)),
            Piece::Raw(at) => Piece::Raw(change(at)),
            Piece::Action(at) => Piece::Action(change(at)),
        }
    }
}

pub enum Hindrance {
    /// The part that these child positions lead to is not evaluated.
    Unevaluated(Vec<usize>),
    Variable,
    Function,
    NotAString,
}

fn look<'a, S: Values>(
    store: &'a S,
    at: &'a S::Ref,
    route: impl FnOnce() -> Vec<usize>,
) -> Result<Seen<'a, S::Ref>, Hindrance> {
    match store.inspect(at) {
        Seen::Unevaluated => Err(Hindrance::Unevaluated(route())),
        Seen::Neutral => Err(Hindrance::Variable),
        Seen::Function | Seen::Fail => Err(Hindrance::Function),
        seen => Ok(seen),
    }
}

/// The first character of a string and the rest of it; `None` at its end. `route` leads to `at`.
pub fn character<'a, S: Values>(
    store: &'a S,
    at: &'a S::Ref,
    route: impl Fn() -> Vec<usize>,
) -> Result<Option<(char, &'a S::Ref)>, Hindrance> {
    match look(store, at, &route)? {
        Seen::Data(list, fields) if list.data_type == DataDeclaration::List => match fields[..] {
            [head, tail] => match look(store, head, || {
                route().into_iter().chain(route_to_field(0, 2)).collect()
            })? {
                Seen::Char(c) => Ok(Some((c, tail))),
                _ => Err(Hindrance::NotAString),
            },
            _ => Ok(None),
        },
        _ => Err(Hindrance::NotAString),
    }
}

/// What a piece comes to, one constructor down.
pub fn layer<'a, S: Values>(
    store: &'a S,
    piece: &Piece<&'a S::Ref>,
) -> Result<Vec<Piece<&'a S::Ref>>, Hindrance> {
    let text = |text: &str| Piece::Text(text.into());
    Ok(match *piece {
        Piece::Text(ref written) => vec![text(written)],
        Piece::Raw(at) => character(store, at, Vec::new)?.map_or(Vec::new(), |(c, rest)| {
            vec![Piece::Text(c.into()), Piece::Raw(rest)]
        }),
        Piece::Characters(at) => match character(store, at, Vec::new)? {
            None => vec![text("\"")],
            Some((c, rest)) => {
                let depends_on_next = ['0', 'H']
                    .iter()
                    .any(|&next| escaped(c, '"', Some(next)) != escaped(c, '"', None));
                let next = if depends_on_next {
                    character(store, rest, || vec![ARGUMENT])?.map(|(next, _)| next)
                } else {
                    None
                };
                vec![Piece::Text(escaped(c, '"', next)), Piece::Characters(rest)]
            }
        },
        Piece::Tail(at, type_rep) => match look(store, at, Vec::new)? {
            Seen::Data(list, fields) if list.data_type == DataDeclaration::List => match fields[..]
            {
                [head, tail] => vec![
                    text(","),
                    Piece::Value(0, head, store.style().field_type_rep(type_rep, 1, 0)),
                    Piece::Tail(tail, type_rep),
                ],
                _ => vec![text("]")],
            },
            _ => return Err(Hindrance::NotAString),
        },
        Piece::Action(at) => match look(store, at, Vec::new)? {
            Seen::Data(constructor, fields) if let Some(action) = constructor.action() => {
                match action {
                    IoAction::Print if is_action(store, fields[0]) => {
                        vec![Piece::Action(fields[0])]
                    }
                    IoAction::Print => {
                        vec![Piece::Value(0, fields[0], constructor.type_rep), text("\n")]
                    }
                    IoAction::PutStr => vec![Piece::Raw(fields[0])],
                    IoAction::PutStrLn => vec![Piece::Raw(fields[0]), text("\n")],
                    IoAction::Then => vec![Piece::Action(fields[0]), Piece::Action(fields[1])],
                    IoAction::Done => Vec::new(),
                }
            }
            _ => return Err(Hindrance::NotAString),
        },
        Piece::Value(context, at, type_rep) => match look(store, at, Vec::new)? {
            Seen::Int(n) => vec![number(n.to_string(), context)],
            Seen::Real(x) => vec![number(x.to_string(), context)],
            Seen::Char(c) => vec![Piece::Text(quoted(&[c], '\''))],
            Seen::Data(list, fields) if list.data_type == DataDeclaration::List => match fields[..]
            {
                [head, tail] => match look(store, head, || route_to_field(0, 2).collect())? {
                    Seen::Char(_) => vec![text("\""), Piece::Characters(at)],
                    _ => vec![
                        text("["),
                        Piece::Value(0, head, store.style().field_type_rep(type_rep, 1, 0)),
                        Piece::Tail(tail, type_rep),
                    ],
                },
                _ => vec![text(
                    if list.is_empty_string() || store.style().sort(type_rep) == Some(Sort::Text) {
                        "\"\""
                    } else {
                        "[]"
                    },
                )],
            },
            Seen::Data(constructor, fields) if constructor.data_type != DataDeclaration::Action => {
                data(constructor, &fields, context, store.style(), type_rep)
            }
            _ => return Err(Hindrance::Function),
        },
    })
}

/// A minus sign binds as loosely as subtraction does.
fn number<R>(written: String, context: u8) -> Piece<R> {
    if written.starts_with('-') && context > 6 {
        Piece::Text(format!("({written})"))
    } else {
        Piece::Text(written)
    }
}

pub fn is_action<S: Values>(store: &S, at: &S::Ref) -> bool {
    match store.inspect(at) {
        Seen::Data(constructor, _) => constructor.data_type == DataDeclaration::Action,
        _ => false,
    }
}

/// A name where a variable could stand.
fn in_prefix_position(name: Name) -> String {
    if name.is_operator() {
        format!("({name})")
    } else {
        name.to_string()
    }
}

/// As a derived `Show` instance has it (Report 11.4).
fn data<'a, R>(
    constructor: &Constructor,
    fields: &[&'a R],
    context: u8,
    style: &Style,
    type_rep: Option<TypeRepId>,
) -> Vec<Piece<&'a R>> {
    let declared = constructor.declaration();
    let name = constructor.name;
    // The fields in a context of precedence `level`, with `open` before the first.
    let joined = |open: &str, between: &str, close: &str, level: u8| {
        let mut pieces = Vec::new();
        for (position, &field) in fields.iter().enumerate() {
            let mut before = String::from(if position == 0 { open } else { between });
            if let Some(&label) = declared.fields.get(position) {
                before += &format!("{} = ", in_prefix_position(label));
            }
            let field_type = style.field_type_rep(type_rep, constructor.index, position);
            pieces.push(Piece::Text(before));
            pieces.push(Piece::Value(level, field, field_type));
        }
        pieces.push(Piece::Text(close.into()));
        pieces
    };
    let prefix = in_prefix_position(name);
    let (level, mut pieces) = match constructor.data_type {
        DataDeclaration::Bool => {
            return vec![Piece::Text(["False", "True"][constructor.index].into())];
        }
        DataDeclaration::Tuple(0) => return vec![Piece::Text("()".into())],
        DataDeclaration::Tuple(_) => return joined("(", ",", ")", 0),
        _ if fields.is_empty() => return vec![Piece::Text(prefix)],
        _ if !declared.fields.is_empty() => (
            ARGUMENT_LEVEL - 1,
            joined(&format!("{prefix} {{"), ", ", "}", 0),
        ),
        _ if let Some(level) = declared.infix => {
            let between = if name.is_operator() {
                format!(" {name} ")
            } else {
                format!(" `{name}` ")
            };
            (level, joined("", &between, "", level + 1))
        }
        _ => (
            ARGUMENT_LEVEL - 1,
            joined(&format!("{prefix} "), " ", "", ARGUMENT_LEVEL),
        ),
    };
    if context > level {
        pieces.insert(0, Piece::Text("(".into()));
        pieces.push(Piece::Text(")".into()));
    }
    pieces
}

pub struct ShownValue {
    pub text: String,
    /// What kept the rest from being written. There is none if the text is whole or has reached its
    /// bound.
    pub hindrance: Option<Hindrance>,
}

/// Where the output starts. `None` for a plain term.
pub fn first_piece<'a, S: Values>(
    store: &S,
    root: &'a S::Ref,
    Output { manner, type_rep }: Output,
) -> Option<Piece<&'a S::Ref>> {
    Some(match manner {
        Manner::Term | Manner::Value if is_action(store, root) => Piece::Action(root),
        Manner::Term => return None,
        Manner::Value | Manner::Printed => Piece::Value(0, root, type_rep),
        Manner::Text => Piece::Raw(root),
    })
}

/// What follows the first piece. Only an action writes its own line breaks.
pub fn closing_text<R>(first: &Piece<R>) -> &'static str {
    match first {
        Piece::Action(_) => "",
        _ => "\n",
    }
}

/// What the state prints, as far as it is evaluated and up to `most` bytes. `None` for a plain
/// term.
pub fn output<S: Values>(
    store: &S,
    root: &S::Ref,
    output: Output,
    most: usize,
) -> Option<ShownValue> {
    let first = first_piece(store, root, output)?;
    let mut pending = vec![Piece::Text(closing_text(&first).into()), first];
    // A cycle of actions could print nothing for ever, so pieces are counted as well as bytes.
    let mut budget = most.saturating_mul(4);
    let mut text = String::new();
    while text.len() <= most
        && budget > 0
        && let Some(piece) = pending.pop()
    {
        budget -= 1;
        match piece {
            Piece::Text(written) => text.push_str(&written),
            piece => match layer(store, &piece) {
                Ok(pieces) => pending.extend(pieces.into_iter().rev()),
                Err(hindrance) => {
                    return Some(ShownValue {
                        text,
                        hindrance: Some(hindrance),
                    });
                }
            },
        }
    }

    Some(ShownValue {
        text,
        hindrance: None,
    })
}

/// How a `.lam` result starts, if it is a list of numbers.
pub fn beginning_of_list<S: Values>(store: &S, root: &S::Ref, most: usize) -> String {
    let mut rest = root;
    let mut text = String::new();
    while let Seen::Data(list, fields) = store.inspect(rest)
        && list.data_type == DataDeclaration::List
        && let &[head, tail] = &fields[..]
        && text.len() <= most
        && let Seen::Int(n) = store.inspect(head)
    {
        text.push_str(&next_member(&n, text.is_empty()));
        rest = tail;
    }
    text
}

pub fn next_member(n: &Integer, is_first: bool) -> String {
    let lead = if is_first { "" } else { " (" };
    if n.is_negative() {
        format!("{lead}CONS ({n})")
    } else {
        format!("{lead}CONS {n}")
    }
}
