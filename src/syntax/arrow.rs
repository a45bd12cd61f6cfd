//! The arrows between the lines of a reduction that was written out, and what each claims.
//!
//! A book's arrow is a *shaft* such as `→`, perhaps with a *label* such as `β` or `{name,*}`.
//! Elsa's has its label inside, as in `=b>`.

use crate::source::{Diagnostic, File, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub relation: Relation,
    pub length: Length,
    pub direction: Direction,
    /// The name of the strategy that chooses the redex.
    pub strategy: Option<&'static str>,
    /// What the line after it must be in.
    pub form: Option<NormalForm>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The arrow does not say which rule.
    Any,
    Alpha,
    Beta,
    Eta,
    /// Defined names are written out, or put back.
    Definitions,
    /// All the way to the normal form.
    Normalisation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    One,
    /// The reflexive and transitive closure.
    AnyNumber,
    AtLeastOne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
    /// A conversion.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NormalForm {
    Strong,
    /// No redex outside a lambda.
    Weak,
    /// No redex outside an argument.
    Head,
}

impl NormalForm {
    pub fn name(self) -> &'static str {
        match self {
            NormalForm::Strong => "normal form",
            NormalForm::Weak => "weak normal form",
            NormalForm::Head => "head normal form",
        }
    }
}

/// The shafts that have no other use in a term. Longer ones come before their prefixes.
const OWN_SHAFTS: &[(&str, Direction, Length)] = &[
    ("-->>", Direction::Forward, Length::AnyNumber),
    ("->>", Direction::Forward, Length::AnyNumber),
    ("=>>", Direction::Forward, Length::AnyNumber),
    ("↠", Direction::Forward, Length::AnyNumber),
    ("-->", Direction::Forward, Length::One),
    ("==>", Direction::Forward, Length::One),
    ("−→", Direction::Forward, Length::One),
    ("=⇒", Direction::Forward, Length::One),
    ("⟹", Direction::Forward, Length::One),
    ("⟼", Direction::Forward, Length::One),
    ("~>", Direction::Forward, Length::One),
    ("⇝", Direction::Forward, Length::One),
    ("↝", Direction::Forward, Length::One),
    ("▷", Direction::Forward, Length::One),
    ("⊳", Direction::Forward, Length::One),
    ("<-->", Direction::Both, Length::One),
    ("<->", Direction::Both, Length::One),
    ("<=>", Direction::Both, Length::One),
    ("←→", Direction::Both, Length::One),
    ("↔", Direction::Both, Length::One),
    ("⟷", Direction::Both, Length::One),
    ("⇔", Direction::Both, Length::One),
    ("⟺", Direction::Both, Length::One),
    ("<<-", Direction::Backward, Length::AnyNumber),
    ("↞", Direction::Backward, Length::AnyNumber),
    ("<--", Direction::Backward, Length::One),
    ("<-", Direction::Backward, Length::One),
    ("←−", Direction::Backward, Length::One),
    ("←", Direction::Backward, Length::One),
    ("⟵", Direction::Backward, Length::One),
    ("⇐", Direction::Backward, Length::One),
    ("⟸", Direction::Backward, Length::One),
];

/// Sabel's labels for a context and for the rules of call by need. They claim nothing more.
const REMARKS: &[&str] = &["C", "lbeta", "cp", "llet", "lapp"];

const STRATEGIES: &[&str] = &["name", "value", "need", "normal", "applicative"];

impl Arrow {
    /// What stands between two lines that have nothing between them.
    pub const PLAIN: Arrow = Arrow {
        relation: Relation::Any,
        length: Length::One,
        direction: Direction::Forward,
        strategy: None,
        form: None,
        span: Span::NONE,
    };

    /// The arrow of Elsa's that `text` starts with, and its length in bytes.
    pub fn of_elsa(text: &str) -> Option<(Arrow, usize)> {
        let (direction, closer) = match text.chars().next()? {
            '=' => (Direction::Forward, '>'),
            '<' => (Direction::Backward, '='),
            _ => return None,
        };
        let (end, _) = text.char_indices().take(6).find(|&(_, c)| c == closer)?;
        let (label, form) = match text[1..end].split_once(':') {
            None => (&text[1..end], None),
            Some((label, "s")) => (label, Some(NormalForm::Strong)),
            Some((label, "w")) => (label, Some(NormalForm::Weak)),
            Some((label, "h")) => (label, Some(NormalForm::Head)),
            Some(_) => return None,
        };
        let (relation, length, strategy) = match label {
            "a" => (Relation::Alpha, Length::One, None),
            "b" => (Relation::Beta, Length::One, None),
            "d" => (Relation::Definitions, Length::One, None),
            "e" => (Relation::Eta, Length::One, None),
            "n" => (Relation::Beta, Length::One, Some("normal")),
            "p" => (Relation::Beta, Length::One, Some("applicative")),
            "*" => (Relation::Beta, Length::AnyNumber, None),
            "n*" => (Relation::Beta, Length::AnyNumber, Some("normal")),
            "p*" => (Relation::Beta, Length::AnyNumber, Some("applicative")),
            "~" => (Relation::Normalisation, Length::AnyNumber, None),
            _ => return None,
        };
        let can_go_back = matches!(relation, Relation::Beta | Relation::Eta) && form.is_none();
        if direction == Direction::Backward && !can_go_back {
            return None;
        }
        let arrow = Arrow {
            relation,
            length,
            direction,
            strategy,
            form,
            span: Span::NONE,
        };
        Some((arrow, end + 1))
    }

    /// The arrow that `text` starts with and its length, if it can be no part of a term.
    pub fn unmistakable(text: &str) -> Option<(Arrow, usize)> {
        if let Some(found) = Arrow::of_elsa(text) {
            return Some(found);
        }
        // `-name->`
        if let Some(rest) = text.strip_prefix('-') {
            let is_part = |c: char| c.is_alphabetic() || matches!(c, ',' | '*' | '+');
            let (label, after) = rest.split_at(rest.find(|c| !is_part(c)).unwrap_or(rest.len()));
            if label != "b"
                && after.starts_with("->")
                && let Some(arrow) = Arrow::PLAIN.with_labels(label)
            {
                return Some((arrow, label.len() + 3));
            }
        }
        let &(shaft, direction, length) = OWN_SHAFTS
            .iter()
            .find(|(shaft, ..)| text.starts_with(shaft))?;
        // `x<-1` compares.
        if shaft == "<-" && text[2..].starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let arrow = Arrow {
            direction,
            length,
            ..Arrow::PLAIN
        };
        Some((arrow, shaft.len()))
    }

    /// The arrow whose shaft is at `shaft` in `file`, with the labels that touch it.
    pub fn read(file: &File, shaft: Span) -> Result<Arrow, Diagnostic> {
        let bytes = file.range(shaft).unwrap_or_default();
        let text = &file.text[bytes.start..];
        let (mut arrow, mut end) = Arrow::unmistakable(text).unwrap_or((Arrow::PLAIN, bytes.len()));
        if Arrow::of_elsa(text).is_none() {
            while let Some(label) = Label::at_the_start_of(&text[end..]) {
                let start = bytes.start + end;
                match arrow.with_labels(label.words) {
                    Some(labelled) => arrow = labelled,
                    None if label.is_in_braces => {
                        return Err(unknown_label(file.span(start..start + label.length)));
                    }
                    None => break,
                }
                end += label.length;
            }
        }
        if arrow.relation == Relation::Eta && matches!(&file.text[bytes.clone()], "=" | "≡") {
            arrow.direction = Direction::Both;
        }
        arrow.span = file.span(bytes.start..bytes.start + end);
        Ok(arrow)
    }

    /// `None` unless each of the words between the commas is a label.
    fn with_labels(mut self, words: &str) -> Option<Arrow> {
        for word in words.split(',').map(str::trim) {
            match word {
                "*" | "∗" => self.length = Length::AnyNumber,
                "+" => self.length = Length::AtLeastOne,
                "α" | "alpha" => self.relation = Relation::Alpha,
                "b" | "β" | "beta" => self.relation = Relation::Beta,
                "η" | "eta" => self.relation = Relation::Eta,
                "δ" | "delta" => {}
                _ if REMARKS.contains(&word) => {}
                _ => self.strategy = Some(STRATEGIES.iter().find(|&&name| name == word)?),
            }
        }
        Some(self)
    }
}

/// What touches an arrow, and may be its label.
struct Label<'a> {
    words: &'a str,
    /// In bytes, with any `_`, `^` and braces.
    length: usize,
    is_in_braces: bool,
}

impl Label<'_> {
    fn at_the_start_of(text: &str) -> Option<Label<'_>> {
        let rest = text.strip_prefix(['_', '^']).unwrap_or(text);
        let lead = text.len() - rest.len();
        if let Some(inside) = rest.strip_prefix('{')
            && !inside.starts_with('-')
        {
            let words = &inside[..inside.find('}')?];
            return Some(Label {
                words,
                length: lead + words.len() + 2,
                is_in_braces: true,
            });
        }
        let length = match rest.chars().next()? {
            sign @ ('*' | '∗' | '+') => sign.len_utf8(),
            _ => rest
                .find(|c: char| c == 'λ' || !(c.is_alphanumeric() || c == '\''))
                .unwrap_or(rest.len()),
        };
        let (words, after) = rest.split_at(length);
        // In `->b` the letter may be the whole next term, and in `->C x` it is no context.
        let may_be_a_term = words == "b" || STRATEGIES.contains(&words);
        if lead == 0 && (REMARKS.contains(&words) || may_be_a_term && !starts_a_term(after)) {
            return None;
        }
        Some(Label {
            words,
            length: lead + length,
            is_in_braces: false,
        })
    }
}

/// Whether more of a term follows on this line.
fn starts_a_term(text: &str) -> bool {
    let rest = text.trim_start_matches([' ', '\t']);
    let ends = ["\n", "--", "#", "//", "->", "=", "→", "⟶", "⇒", "↦"];
    !rest.is_empty()
        && !ends.iter().any(|end| rest.starts_with(end))
        && Arrow::unmistakable(rest).is_none()
}

fn unknown_label(span: Span) -> Diagnostic {
    let known = STRATEGIES.join(", ");
    Diagnostic::syntax(span, "this label names no rule and no strategy")
        .hint(format!("an arrow may have α, β, η, δ, *, +, {known}"))
}
