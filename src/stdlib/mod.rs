//! The library, in Haskell and in `.lam`. It is written to be stepped.
//!
//! A module is one file, except for `Prelude.Base`, which is a folder. The modules under `Prelude`
//! are *internal*: the rest of the library sees all that they define.

mod ghc;

pub use ghc::{FIXITIES, exports_in_ghc};

#[derive(Clone, Copy)]
pub struct LibraryFile {
    /// Without its extension.
    path: &'static str,
    written: &'static str,
}

macro_rules! files {
    ($($path:literal)*) => {
        &[
            LibraryFile { path: "prelude", written: include_str!("prelude.lam") },
            LibraryFile { path: "Encoded", written: include_str!("Encoded.hs") },
            $(LibraryFile { path: $path, written: include_str!(concat!("haskell/", $path, ".hs")) },)*
        ]
    };
}

pub const FILES: &[LibraryFile] = files! {
    "Prelude/Base/Functions" "Prelude/Base/Order" "Prelude/Base/Numbers" "Prelude/Base/Floating"
    "Prelude/Base/Enum" "Prelude/Base/Lists" "Prelude/Base/Show" "Prelude/Base/Monads"
    "Prelude/Foldable" "Prelude/Read" "Prelude/IO" "Prelude" "Control/Applicative" "Control/Arrow"
    "Control/Category" "Control/Exception" "Control/Monad" "Control/Monad/Classes"
    "Control/Monad/Except" "Control/Monad/Fail" "Control/Monad/IO/Class" "Control/Monad/Identity"
    "Control/Monad/Reader" "Control/Monad/ST" "Control/Monad/State" "Control/Monad/State/Lazy"
    "Control/Monad/State/Strict" "Control/Monad/Trans" "Control/Monad/Trans/Class"
    "Control/Monad/Trans/Except" "Control/Monad/Trans/Maybe" "Control/Monad/Trans/Reader"
    "Control/Monad/Trans/State" "Control/Monad/Trans/State/Lazy"
    "Control/Monad/Trans/State/Strict" "Control/Monad/Trans/Writer" "Control/Monad/Writer"
    "Control/Monad/Writer/Lazy" "Control/Monad/Writer/Strict" "Data/Array" "Data/Array/Base"
    "Data/Array/IArray" "Data/Array/IO" "Data/Array/MArray" "Data/Array/Mutable" "Data/Array/ST"
    "Data/Array/Unboxed" "Data/Bifunctor" "Data/Bits" "Data/Bool" "Data/Char" "Data/Complex"
    "Data/Either" "Data/Foldable" "Data/Function" "Data/Functor" "Data/Functor/Identity"
    "Data/IORef" "Data/Int" "Data/IntMap" "Data/IntMap/Lazy" "Data/IntMap/Strict" "Data/IntSet"
    "Data/Ix" "Data/List" "Data/List/NonEmpty" "Data/Map" "Data/Map/Lazy" "Data/Map/Strict"
    "Data/Maybe" "Data/Monoid" "Data/Ord" "Data/Ratio" "Data/STRef" "Data/Semigroup" "Data/Set"
    "Data/String" "Data/Text" "Data/Text/IO" "Data/Traversable" "Data/Tree" "Data/Tuple"
    "Data/Word" "Debug/Trace" "Numeric" "System/Environment" "System/Exit" "System/IO"
    "System/IO/Error" "System/Random" "Test/QuickCheck"
    "Control/Monad/Cont" "Control/Monad/Trans/Cont" "Control/Monad/Trans/Writer/Lazy"
    "Control/Monad/Trans/Writer/Strict" "Text/ParserCombinators/ReadP"
    "Text/Printf" "Text/Read" "Text/Show"
};

/// The module that every `.lam` program sees.
pub const LAMBDA: &str = "prelude";
/// What stands in for some built-ins once data is encoded as functions.
pub const ENCODED: &str = "Encoded";

/// What every Haskell program needs, in order.
pub const PRELUDE: &[&str] = &[
    "Prelude.Base",
    "Prelude.Foldable",
    "Prelude.Read",
    "Prelude.IO",
    "Prelude",
];

/// A file may use what these export without importing it, with a warning.
pub const UNIMPORTED: &[&str] = &[
    "Prelude",
    "Data.Tuple",
    "Data.Function",
    "Data.Ord",
    "Data.Maybe",
    "Data.Either",
    "Data.Char",
    "Data.Foldable",
    "Data.List",
    "Control.Monad",
];

/// What `--church` puts in place of each built-in.
pub const CHURCH: &str = include_str!("church.lam");

/// The text that each whole type of a fixed width has, and each of them with its width.
const SIZED: &str = include_str!("haskell/Sized.hs");
const SIGNED: &[(&str, &str)] = &[
    ("Int8", "8"),
    ("Int16", "16"),
    ("Int32", "32"),
    ("Int64", "64"),
];
const UNSIGNED: &[(&str, &str)] = &[
    ("Word", "64"),
    ("Word8", "8"),
    ("Word16", "16"),
    ("Word32", "32"),
    ("Word64", "64"),
];

/// Derived instances call functions of `Data.Ix`, so that counts as one too.
pub fn is_internal(module: &str) -> bool {
    module.starts_with("Prelude.") || module == ENCODED || module == "Data.Ix"
}

/// Whether a user's file can import it.
pub fn has_module(module: &str) -> bool {
    !module.starts_with("Prelude.")
        && module != ENCODED
        && module != LAMBDA
        && files_of(module).next().is_some()
}

/// Each with its place in [`FILES`].
pub fn files_of(module: &str) -> impl Iterator<Item = (usize, LibraryFile)> {
    let path = module.replace('.', "/");
    let belongs = move |file: &LibraryFile| {
        file.path == path || path == "Prelude/Base" && file.path.starts_with(&path)
    };
    FILES
        .iter()
        .copied()
        .enumerate()
        .filter(move |(_, file)| belongs(file))
}

impl LibraryFile {
    /// The name that the source pane shows.
    pub fn name(self) -> String {
        self.path.replace("/Base/", "/").replace('/', ".")
    }

    pub fn text(self) -> String {
        let (sizes, is_signed) = match self.path {
            "Data/Int" => (SIGNED, "True"),
            "Data/Word" => (UNSIGNED, "False"),
            _ => return self.written.into(),
        };
        let mut text = String::from(self.written);
        for (name, bits) in sizes {
            text.push('\n');
            text += &SIZED
                .replace("Sized", name)
                .replace("BITS", bits)
                .replace("SIGNED", is_signed);
        }
        text
    }
}
