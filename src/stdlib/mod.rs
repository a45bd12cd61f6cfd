//! The library, in Haskell and in `.lam`: one file a module. It is written to be stepped.

mod missing;

pub use missing::{FIXITIES, MISSING};

/// A file of the library, under the name that the source pane shows.
#[derive(Clone, Copy)]
pub struct LibraryFile {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! module {
    ($name:literal, $path:literal) => {
        LibraryFile {
            name: $name,
            text: include_str!($path),
        }
    };
}

/// Each comes after those that it imports.
pub const HASKELL: &[LibraryFile] = &[
    module!("Prelude", "haskell/Prelude.hs"),
    module!("Data.Tuple", "haskell/Data/Tuple.hs"),
    module!("Data.Function", "haskell/Data/Function.hs"),
    module!("Data.Ord", "haskell/Data/Ord.hs"),
    module!("Data.Maybe", "haskell/Data/Maybe.hs"),
    module!("Data.Either", "haskell/Data/Either.hs"),
    module!("Data.Char", "haskell/Data/Char.hs"),
    module!("Data.Foldable", "haskell/Data/Foldable.hs"),
    module!("Data.List", "haskell/Data/List.hs"),
    module!("Control.Monad", "haskell/Control/Monad.hs"),
];

/// What stands in for some built-ins once data is encoded as functions.
pub const ENCODED: LibraryFile = module!("Encoded", "Encoded.hs");

pub const LAMBDA: LibraryFile = module!("prelude", "prelude.lam");

/// What `--church` puts in place of each built-in.
pub const CHURCH: LibraryFile = module!("Church encodings", "church.lam");
