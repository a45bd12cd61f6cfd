//! The syntax tree as labelled branches, for a person to browse.

use super::ast::{Binding, BlockStyle, Declaration, Expr, ExprKind, Item, Qualifier, Recursion};
use crate::source::{File, Span};
use crate::term::deep;

/// The branches in the order they are read; each item of the file is one with depth 0.
#[derive(Debug, Default)]
pub struct ParseTree {
    pub branches: Vec<Branch>,
}

#[derive(Debug)]
pub struct Branch {
    pub label: String,
    pub kind: BranchKind,
    pub depth: usize,
    pub span: Span,
    pub defines: Option<crate::term::Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BranchKind {
    Construct,
    Binder,
    Name,
    Operator,
    Literal,
}

impl ParseTree {
    pub(super) fn add(
        &mut self,
        label: impl Into<String>,
        kind: BranchKind,
        depth: usize,
        span: Span,
    ) {
        self.branches.push(Branch {
            label: label.into(),
            kind,
            depth,
            span,
            defines: None,
        });
    }

    pub fn new(items: &[Item], file: &File) -> ParseTree {
        let mut builder = Builder {
            tree: ParseTree::default(),
            file,
        };
        for item in items {
            match item {
                Item::Declaration(declaration) => builder.declaration(declaration, 0),
                Item::Expression(expr) => builder.expr(expr, 0),
                Item::Synonym(name, _, meaning) => builder.add(
                    format!("type {}", builder.written(name.span.to(meaning.span))),
                    BranchKind::Construct,
                    0,
                    name.span,
                ),
                Item::Data(data) => {
                    builder.add(
                        format!("data {}", data.name.name),
                        BranchKind::Construct,
                        0,
                        data.name.span,
                    );
                    for variant in &data.variants {
                        let fields = variant.fields.iter().map(|field| field.written.span);
                        let span = fields.fold(variant.name.span, Span::with);
                        builder.add(builder.written(span), BranchKind::Name, 1, span);
                    }
                }
            }
        }
        builder.tree
    }
}

struct Builder<'a> {
    tree: ParseTree,
    file: &'a File,
}

impl Builder<'_> {
    fn add(&mut self, label: impl Into<String>, kind: BranchKind, depth: usize, span: Span) {
        self.tree.add(label, kind, depth, span);
    }

    /// The source of `span` on one line.
    fn written(&self, span: Span) -> String {
        let text = self
            .file
            .range(span)
            .map_or("", |bytes| &self.file.text[bytes]);
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    fn declaration(&mut self, declaration: &Declaration, depth: usize) {
        match declaration {
            Declaration::Function(binding) | Declaration::InTurn(binding) => {
                self.binding(binding, depth)
            }
            Declaration::Signature(words, written) => {
                let span = words[0].span.to(written.span);
                self.add(self.written(span), BranchKind::Name, depth, span)
            }
            Declaration::Pattern(pattern, body) => {
                self.parent(
                    &format!("{} =", self.written(pattern.span)),
                    BranchKind::Binder,
                    depth,
                    pattern.span.to(body.span),
                    [body],
                );
            }
        }
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier], depth: usize) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Expr(expr) => self.expr(expr, depth),
                Qualifier::Draw(pattern, source) => {
                    self.parent(
                        &format!("{} <-", self.written(pattern.span)),
                        BranchKind::Binder,
                        depth,
                        qualifier.span(),
                        [source],
                    );
                }
                Qualifier::Let(declarations, span) => {
                    self.add("let", BranchKind::Construct, depth, *span);
                    declarations
                        .iter()
                        .for_each(|declaration| self.declaration(declaration, depth + 1));
                }
            }
        }
    }

    fn binding(&mut self, binding: &Binding, depth: usize) {
        self.add(
            format!("{} =", self.written(binding.head_span())),
            BranchKind::Binder,
            depth,
            binding.span(),
        );
        self.tree
            .branches
            .last_mut()
            .into_iter()
            .for_each(|branch| branch.defines = Some(binding.name.name));
        self.expr(&binding.body, depth + 1);
    }

    fn parent<'e>(
        &mut self,
        label: &str,
        kind: BranchKind,
        depth: usize,
        span: Span,
        children: impl IntoIterator<Item = &'e Expr>,
    ) {
        self.add(label, kind, depth, span);
        children
            .into_iter()
            .for_each(|child| self.expr(child, depth + 1));
    }

    fn expr(&mut self, expr: &Expr, depth: usize) {
        use BranchKind::{Binder, Construct, Literal, Name, Operator};
        let span = expr.span;
        deep(|| match &expr.kind {
            ExprKind::Name(name) => self.add(name.as_str(), Name, depth, span),
            ExprKind::Operator(name) => self.add(name.as_str(), Operator, depth, span),
            ExprKind::Number(digits) => self.add(digits.as_str(), Literal, depth, span),
            ExprKind::Char(_)
            | ExprKind::Text(_)
            | ExprKind::TupleConstructor(_)
            | ExprKind::Nothing => {
                self.add(self.written(span), Literal, depth, span);
            }
            ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Strict(_) => {
                self.add(self.written(span), Binder, depth, span)
            }
            ExprKind::List(members) => self.parent(
                if members.is_empty() { "[]" } else { "list" },
                Construct,
                depth,
                span,
                members,
            ),
            ExprKind::Range(from, then, to) => {
                self.parent(
                    "range",
                    Construct,
                    depth,
                    span,
                    [Some(from), then.as_ref(), to.as_ref()]
                        .into_iter()
                        .flatten()
                        .map(|end| &**end),
                );
            }
            ExprKind::LeftSection(parts) => {
                self.parent("section", Construct, depth, span, [&parts[1], &parts[0]])
            }
            ExprKind::RightSection(parts) => {
                self.parent("section", Construct, depth, span, &**parts)
            }
            ExprKind::Annotated(inner, written) => self.parent(
                &format!(":: {}", self.written(written.span)),
                Construct,
                depth,
                span,
                [&**inner],
            ),
            ExprKind::Negation(operand) => {
                self.parent("negate", Operator, depth, span, [&**operand])
            }
            ExprKind::Comprehension(member, qualifiers) => {
                self.parent("comprehension", Construct, depth, span, [&**member]);
                self.qualifiers(qualifiers, depth + 1);
            }
            ExprKind::Do(statements) => {
                self.add("do", Construct, depth, span);
                self.qualifiers(statements, depth + 1);
            }
            ExprKind::Record(base, fields) => {
                self.parent("record", Construct, depth, span, [&**base]);
                for (field, value) in fields {
                    self.parent(
                        &format!("{} =", field.name),
                        Binder,
                        depth + 1,
                        field.span.to(value.span),
                        [value],
                    );
                }
            }
            ExprKind::Guarded(guards) => {
                for guard in guards {
                    self.add("guard", Construct, depth, guard.span);
                    self.qualifiers(&guard.conditions, depth + 1);
                    self.expr(&guard.body, depth + 1);
                }
            }
            ExprKind::Block(BlockStyle::Where, declarations, body) => {
                self.expr(body, depth);
                self.add(
                    "where",
                    Construct,
                    depth,
                    Span {
                        start: body.span.end,
                        ..span
                    },
                );
                declarations
                    .iter()
                    .for_each(|declaration| self.declaration(declaration, depth + 1));
            }
            ExprKind::Block(BlockStyle::Let, declarations, body) => {
                self.add("let", Construct, depth, span);
                declarations
                    .iter()
                    .for_each(|declaration| self.declaration(declaration, depth + 1));
                self.expr(body, depth + 1);
            }
            ExprKind::Apply(function, arguments) => {
                self.parent(
                    "apply",
                    Construct,
                    depth,
                    span,
                    std::iter::once(&**function).chain(arguments),
                );
            }
            ExprKind::Infix(parts) => self.parent(
                &self.written(parts[1].span),
                Operator,
                depth,
                span,
                [&parts[0], &parts[2]],
            ),
            ExprKind::Lambda(parameters, body) => {
                let parameters: Vec<String> = parameters
                    .iter()
                    .map(|parameter| self.written(parameter.span))
                    .collect();
                self.parent(
                    &format!("λ{}", parameters.join(" ")),
                    Binder,
                    depth,
                    span,
                    [&**body],
                );
            }
            ExprKind::If(parts) => self.parent("if", Construct, depth, span, &**parts),
            ExprKind::Tuple(members) => self.parent(
                if members.len() == 2 { "pair" } else { "tuple" },
                Construct,
                depth,
                span,
                members,
            ),
            ExprKind::Let(recursion, bindings, body) => {
                self.add(
                    if *recursion == Recursion::Mutual {
                        "letrec"
                    } else {
                        "let"
                    },
                    Construct,
                    depth,
                    span,
                );
                bindings
                    .iter()
                    .for_each(|binding| self.binding(binding, depth + 1));
                self.expr(body, depth + 1);
            }
            ExprKind::Case(subject, alternatives) => {
                self.parent("case", Construct, depth, span, [&**subject]);
                for alternative in alternatives {
                    let label = format!("{} ->", self.written(alternative.pattern.span));
                    let whole = alternative.pattern.span.to(alternative.body.span);
                    self.parent(&label, Binder, depth + 1, whole, [&alternative.body]);
                }
            }
        });
    }
}
