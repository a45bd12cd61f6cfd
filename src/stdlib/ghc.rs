//! What GHC's modules have, so that a name which this library lacks is told from a mistake.

/// A line is a module, a colon and its exports. A type or a class has `type:` in front.
const EXPORTS: &str = include_str!("exports.txt");

/// The values, and the types and classes.
pub fn exports_in_ghc(module: &str) -> (Vec<&'static str>, Vec<&'static str>) {
    let listed = EXPORTS
        .lines()
        .find_map(|line| line.strip_prefix(module)?.strip_prefix(": "));
    let mut values = Vec::new();
    let mut types = Vec::new();
    for name in listed
        .unwrap_or_default()
        .split(' ')
        .filter(|name| !name.is_empty())
    {
        match name.strip_prefix("type:") {
            Some(name) => types.push(name),
            None => values.push(name),
        }
    }
    (values, types)
}

/// As declarations spell them, so that a syntax tree groups these operators rightly.
pub const FIXITIES: &[(&str, &str)] = &[
    ("infixr 8", "** ^^"),
    ("infixl 7", "/ % .&."),
    ("infixr 6", "<>"),
    ("infixr 5", ":| <|"),
    ("infixl 5", ".|."),
    ("infixl 4", "<$> <$ $> <$!> <*> <* *> <**>"),
    ("infix 4", "=== =/="),
    ("infixr 3", "*** &&&"),
    ("infixl 3", "<|>"),
    ("infixr 2", "+++ |||"),
    ("infixl 1", ">>= <&>"),
    ("infixr 1", "=<< >=> <=< >>> <<< ^>> >>^ .&&. .||."),
    ("infixr 0", "==>"),
];
