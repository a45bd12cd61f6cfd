//! Program text: decoding and encoding it, pointing into it, and reporting what is wrong with it.

mod decode;
mod diagnostic;
mod encode;
mod files;
mod span;
mod wording;

pub use decode::{MAX_SOURCE_BYTES, decode};
pub use diagnostic::{Diagnostic, ErrorKind};
pub use encode::{SavedEncoding, Unencodable, encode};
pub use files::{File, Sources};
pub use span::{Place, Span};
pub use wording::{count, nearest, visible, visible_char};
