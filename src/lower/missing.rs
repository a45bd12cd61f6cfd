//! What to say about a name that means nothing in Haskell or L.

use super::scope::Lowering;
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::is_constructor;
use crate::term::{Name, Notation};

/// Names that full Haskell has, under the feature they need and what to do instead.
const UNSUPPORTED: &[(&str, &str, &str)] = &[
    (
        "floating point",
        "there are only whole numbers; `div` divides them",
        "/ ** ^^ sqrt pi sin cos tan exp log logBase floor ceiling round truncate realToFrac recip fromRational toRational",
    ),
    (
        "monads",
        "a `do` block can print and can have `let`, but cannot read input or bind results",
        ">>= =<< >=> <=< return pure getLine getChar getContents interact readLn readFile writeFile mapM forM sequence foldM guard replicateM replicateM_ liftM join",
    ),
    (
        "type classes",
        "write the function for the type you need, such as `map` for `fmap` on lists",
        "fmap <$> <*> <> <|> mempty mappend mconcat foldMap traverse minBound maxBound toEnum",
    ),
];

pub fn unsupported(name: &str, span: Span) -> Option<Diagnostic> {
    let (feature, remedy, _) = UNSUPPORTED
        .iter()
        .find(|(.., names)| names.split(' ').any(|listed| listed == name))?;
    let verb = if feature.ends_with('s') { "are" } else { "is" };
    Some(
        Diagnostic::syntax(
            span,
            format!("`{name}` needs {feature}, which {verb} not supported"),
        )
        .hint(*remedy),
    )
}

impl Lowering {
    pub(super) fn missing(&self, name: Name, span: Span) -> Diagnostic {
        if let Some(diagnostic) =
            unsupported(name.as_str(), span).filter(|_| self.notation == Notation::Haskell)
        {
            return diagnostic;
        }
        let what = if is_constructor(name) || self.is_lambda() {
            "a constructor"
        } else {
            "defined"
        };
        let diagnostic = Diagnostic::scope(span, format!("`{name}` is not {what}"));
        let alike = self.names_in_scope().filter(|&other| {
            other != name.as_str() && Name::new(other).is_operator() == name.is_operator()
        });
        match (name.as_str(), nearest(name.as_str(), alike)) {
            ("_", _) => diagnostic.hint("`_` can stand only in a pattern"),
            ("!=", _) => diagnostic.hint("did you mean `/=`?"),
            ("%", _) => diagnostic.hint("the remainder is written with `mod`"),
            (_, Some(near)) if name.as_str().len() > 1 => {
                diagnostic.hint(format!("did you mean `{near}`?"))
            }
            _ if what == "defined" => diagnostic,
            _ => diagnostic.hint("constructors are declared with their data type"),
        }
    }
}
