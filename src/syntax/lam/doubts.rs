//! Notes on text that has two likely readings. The reading is not changed: the note says which one
//! was taken, and how to write the other.

use rustc_hash::FxHashSet;

use super::items;
use super::scopes::{self, Survey, mentions, parts, variables};
use crate::syntax::ast::{Declaration, Expr, ExprKind, Item, WrittenEquation};
use crate::syntax::scan::Scanner;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// What other tools start a line with to read another file.
const INCLUSIONS: [&str; 7] = [
    "include", "import", "load", "use", "open", "require", "using",
];

/// For a comment that starts here, and could be more of the term.
pub fn comment(scanner: &Scanner) -> Option<String> {
    let text = scanner.rest().lines().next()?;
    let line = scanner.line();
    let is_operand = |rest: &str| {
        let first = rest.split_whitespace().next().unwrap_or_default();
        let word = first.trim_end_matches(')');
        word.starts_with(|c: char| c.is_ascii_digit() || c == '(')
            || word.chars().count() == 1 && (first != word || rest.trim() == word)
    };
    let remedy = match text.split_at_checked(2) {
        _ if text.starts_with("#include") => "a `.lam` file cannot read another",
        _ if text
            .strip_prefix("-->")
            .is_some_and(|term| !term.trim().is_empty()) =>
        {
            return Some(format!(
                "`-->` on line {line} starts a comment; `thunkscope check` reads it as a step"
            ));
        }
        _ if !scanner.line_has_token() => return None,
        Some(("//", rest)) if is_operand(rest) => {
            return Some(format!(
                "`//` on line {line} starts a comment; division is `/`"
            ));
        }
        Some(("--", rest))
            if rest.starts_with(|c: char| c.is_ascii_digit())
                && scanner.previous_char().is_some_and(|c| !c.is_whitespace()) =>
        {
            return Some(format!(
                "`--` on line {line} starts a comment; write `a - (-1)`"
            ));
        }
        _ if super::tags::at_start(text).is_some()
            || text.starts_with('#') && scanner.previous_char() == Some('(') =>
        {
            "`#1` is a name only if `where #1 = …` follows"
        }
        _ => return None,
    };
    Some(format!("`#` on line {line} starts a comment; {remedy}"))
}

/// For a line that looks as if it read another file.
pub fn inclusion(tokens: &[Token], defined: &FxHashSet<Name>) -> Option<String> {
    let word = tokens.windows(2).find_map(|pair| {
        let is_file = pair[1].is_name() || matches!(pair[1].kind, TokenKind::Text(_));
        let is_command =
            pair[0].column == 0 && INCLUSIONS.iter().any(|word| pair[0].is_spelled(word));
        (is_command && is_file && !pair[1].starts_line).then_some(pair[0])
    })?;
    let is_defined = defined.contains(&word.name()?);
    let is_bound = tokens
        .windows(2)
        .any(|pair| pair[0].is(Punctuation::Lambda) && pair[1].kind == word.kind);
    (!is_defined && !is_bound).then(|| {
        format!(
            "{word} on line {} is a free variable; a `.lam` file cannot read another",
            word.line
        )
    })
}

/// For an item such as `(a, b) = e`, which looks like Haskell's pattern binding.
pub fn pattern_definition(tokens: &[Token]) -> Option<String> {
    let may_be_in_pattern = |token: &&Token| {
        token.kind.usual_spelling().is_none()
            || token.closer().is_some()
            || token.closes()
            || token.is(Punctuation::Comma)
            || token.is_spelled(":")
    };
    let seems_binding = |item: &&Vec<Token>| {
        let (left, rest) = item.split_at(item.iter().take_while(may_be_in_pattern).count());
        rest.first()
            .is_some_and(|sign| sign.is(Punctuation::Equals))
            && left.iter().any(Token::is_name)
            && !items::is_definition(item)
    };
    let line = items::split(tokens).ok()?.iter().find(seems_binding)?[0].line;
    Some(format!(
        "`=` on line {line} compares; a pattern is bound only by `let` or `where`"
    ))
}

/// For names that may have been meant as constructors, or as two things. `defined` are the file's
/// own names.
pub fn in_items(
    items: &[Item],
    defined: &FxHashSet<Name>,
    is_constructor: &dyn Fn(Name) -> bool,
) -> Vec<String> {
    let is_built_in = |name: Name| is_constructor(name) && !defined.contains(&name);
    let is_undeclared =
        |name: Name| is_word(name) && !is_constructor(name) && !defined.contains(&name);
    let expressions = all_expressions(items);
    let notes = [
        unused_constructor(items, &expressions, &is_built_in),
        capital_variable(items, &expressions, &is_undeclared),
        constructor_defined(&expressions, is_constructor),
        strict_product(&expressions, &is_built_in),
        name_with_digits(&scopes::survey(items), defined),
    ];
    notes.into_iter().flatten().collect()
}

/// Whether it is capitalised, and more than one letter.
fn is_word(name: Name) -> bool {
    name.is_constructor() && super::letters_of(name.as_str()).len() > 1
}

fn equations(items: &[Item]) -> Vec<&WrittenEquation> {
    let equations = items.iter().filter_map(|item| match item {
        Item::Declaration(Declaration::Function(equation)) => Some(equation),
        _ => None,
    });
    equations.collect()
}

fn all_expressions(items: &[Item]) -> Vec<&Expr> {
    let mut all: Vec<&Expr> = items
        .iter()
        .filter_map(|item| match item {
            Item::Expression(expr) => Some(expr),
            Item::Declaration(declaration) => Some(scopes::right_side(declaration)?.1),
            _ => None,
        })
        .collect();
    let mut done = 0;
    while let Some(&expr) = all.get(done) {
        all.extend(parts(expr).into_iter().map(|(_, part)| part));
        done += 1;
    }
    all
}

/// `λTrue. a` binds a variable. If the file uses some such parameter, that is what it means to do.
fn unused_constructor(
    items: &[Item],
    expressions: &[&Expr],
    is_built_in: &dyn Fn(Name) -> bool,
) -> Option<String> {
    let lambdas = expressions.iter().filter_map(|expr| match &expr.kind {
        ExprKind::Lambda(parameters, body) => Some((parameters, &**body)),
        _ => None,
    });
    let equations = equations(items);
    let lone = equations
        .chunk_by(|one, next| one.name.name == next.name.name)
        .filter_map(|function| match function {
            [only]
                if only
                    .parameters
                    .iter()
                    .all(|parameter| parameter.word().is_some()) =>
            {
                Some((&only.parameters, &only.body))
            }
            _ => None,
        });
    let mut unused = None;
    for (parameters, body) in lambdas.chain(lone) {
        for name in parameters
            .iter()
            .filter_map(Expr::word)
            .map(|word| word.name)
        {
            if ["True", "False", "Nil"].contains(&name.as_str()) && is_built_in(name) {
                if mentions(body, name) {
                    return None;
                }
                unused.get_or_insert(name);
            }
        }
    }
    let name = unused?;
    Some(format!(
        "`{name}` is a variable as the parameter of a lambda or of a lone equation; \
         `{}` is a pattern there too",
        name.as_str().to_uppercase()
    ))
}

fn capital_variable(
    items: &[Item],
    expressions: &[&Expr],
    is_undeclared: &dyn Fn(Name) -> bool,
) -> Option<String> {
    let mut patterns: Vec<&Expr> = Vec::new();
    for expr in expressions {
        if let ExprKind::Case(_, alternatives) = &expr.kind {
            patterns.extend(alternatives.iter().map(|alternative| &alternative.pattern));
        }
    }
    for equation in equations(items) {
        if equation
            .parameters
            .iter()
            .any(|parameter| parameter.word().is_none())
        {
            patterns.extend(&equation.parameters);
        }
    }
    let name = variables(patterns)
        .into_iter()
        .rfind(|&name| is_undeclared(name))?;
    Some(format!(
        "`{name}` is a variable in its pattern; a constructor needs a `data` line"
    ))
}

/// `let Cons x xs = e in x` defines a function.
fn constructor_defined(
    expressions: &[&Expr],
    is_constructor: &dyn Fn(Name) -> bool,
) -> Option<String> {
    let seems_pattern = |equation: &&WrittenEquation, body: &Expr| {
        let is_meant_for_body = |name| mentions(body, name) && !mentions(&equation.body, name);
        is_constructor(equation.name.name)
            && variables(&equation.parameters)
                .into_iter()
                .any(is_meant_for_body)
    };
    let equation = expressions.iter().find_map(|expr| match &expr.kind {
        ExprKind::Let(_, equations, body) => equations.iter().find(|one| seems_pattern(one, body)),
        _ => None,
    })?;
    Some(format!(
        "this `let` defines a function `{}`; a pattern needs brackets around it",
        equation.name.name
    ))
}

/// Leombruni matches `λ(PAIR x y). e` lazily (3.2.3).
fn strict_product(expressions: &[&Expr], is_built_in: &dyn Fn(Name) -> bool) -> Option<String> {
    let parameters = expressions.iter().flat_map(|expr| match &expr.kind {
        ExprKind::Lambda(parameters, _) => &parameters[..],
        _ => &[],
    });
    let mut constructors = parameters.filter_map(|pattern| match &pattern.kind {
        ExprKind::Apply(head, _) => Some(head.word()?.name),
        _ => None,
    });
    let name = constructors
        .find(|&name| ["PAIR", "TRIPLE"].contains(&name.as_str()) && is_built_in(name))?;
    Some(format!(
        "the pattern `({name} …)` evaluates its argument; `~({name} …)` is the lazy one"
    ))
}

/// `λx. + x1`, where a space was lost in copying.
fn name_with_digits(survey: &Survey, defined: &FxHashSet<Name>) -> Option<String> {
    let unused: FxHashSet<Name> = survey.unused.iter().map(|(name, _)| *name).collect();
    survey
        .free
        .iter()
        .filter(|name| !defined.contains(name))
        .find_map(|name| {
            let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
            let digits = &name.as_str()[stem.len()..];
            (!digits.is_empty() && unused.contains(&Name::new(stem))).then(|| {
                format!("`{name}` is one name, and free; `{stem} {digits}` needs its space")
            })
        })
}
