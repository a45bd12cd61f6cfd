//! The syntax tree as labelled branches, for a person to browse.

use rustc_hash::FxHashMap;

use super::ast::{
    Alternative, ClassOrInstance, Declaration, Expr, ExprKind, Guard, Identifier, Item, Module,
    Qualifier, RecordField, Recursion, WrittenEquation,
};
use super::operators::{GroupId, GroupKind, Grouping};
use crate::source::{File, Span};
use crate::term::{Fixity, Keyword, Prim, deep};

/// The fixity of each operator that stands between operands, by where it is written.
pub type Fixities = FxHashMap<Span, Fixity>;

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
    /// Any part of a declaration that is set aside.
    SetAside,
}

impl ParseTree {
    pub fn add(&mut self, label: impl Into<String>, kind: BranchKind, depth: usize, span: Span) {
        self.branches.push(Branch {
            label: label.into(),
            kind,
            depth,
            span,
            defines: None,
        });
    }

    /// `declarations` are in the order of their text.
    pub fn mark_set_aside(&mut self, declarations: &[Span]) {
        for branch in &mut self.branches {
            let before =
                declarations.partition_point(|declared| declared.start <= branch.span.start);
            if declarations[..before]
                .last()
                .is_some_and(|declared| declared.contains(branch.span))
            {
                branch.kind = BranchKind::SetAside;
            }
        }
    }

    pub fn new(module: &Module, file: &File, fixities: &Fixities) -> ParseTree {
        let mut builder = Builder {
            tree: ParseTree::default(),
            file,
            fixities,
        };
        if let Some(header) = &module.header {
            builder.verbatim(BranchKind::Construct, 0, header.span);
        }
        for item in &module.items {
            builder.item(item);
        }
        builder.tree
    }
}

struct Builder<'a> {
    tree: ParseTree,
    file: &'a File,
    fixities: &'a Fixities,
}

impl Builder<'_> {
    fn add(&mut self, label: impl Into<String>, kind: BranchKind, depth: usize, span: Span) {
        self.tree.add(label, kind, depth, span);
    }

    /// A branch that is labelled with its own source.
    fn verbatim(&mut self, kind: BranchKind, depth: usize, span: Span) {
        self.add(self.written(span), kind, depth, span);
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Import(import) => self.verbatim(BranchKind::Construct, 0, import.span),
            Item::Declaration(declaration) => self.declaration(declaration, 0),
            Item::Expression(expr) => self.expr(expr, 0),
            Item::Synonym(synonym) => self.verbatim(BranchKind::Construct, 0, synonym.span),
            Item::Data(data) => {
                let keyword = if data.is_newtype { "newtype" } else { "data" };
                self.add(
                    format!("{keyword} {}", data.name.name),
                    BranchKind::Construct,
                    0,
                    data.name.span,
                );
                for variant in &data.variants {
                    self.verbatim(BranchKind::Name, 1, variant.span());
                }
            }
            Item::Class(class) => self.class_or_instance("class", class),
            Item::Instance(instance) => self.class_or_instance("instance", instance),
            Item::Deriving(head) => self.introduced("deriving instance", head.span),
            Item::Defaults(types) => self.introduced("default", types.span),
            Item::Unread(unread) => self.introduced("not read:", unread.span),
        }
    }

    fn introduced(&mut self, keyword: &str, span: Span) {
        self.add(
            format!("{keyword} {}", self.written(span)),
            BranchKind::Construct,
            0,
            span,
        );
    }

    fn class_or_instance(&mut self, keyword: &str, declared: &ClassOrInstance) {
        self.introduced(keyword, declared.head.span);
        for declaration in &declared.body {
            self.declaration(declaration, 1);
        }
    }

    /// An expression that another has displaced was never resolved. It is not Haskell.
    fn fixity(&self, operator: Identifier) -> Option<Fixity> {
        self.fixities
            .get(&operator.span)
            .copied()
            .or_else(|| Prim::named(operator.name.as_str())?.fixity())
    }

    fn group(&mut self, grouping: &Grouping, id: GroupId, depth: usize) {
        let span = grouping[id].span;
        deep(|| match grouping[id].kind {
            GroupKind::Operand(operand) => self.expr(operand, depth),
            GroupKind::Infix(left, operator, right) => {
                self.add(
                    self.written(operator.span),
                    BranchKind::Operator,
                    depth,
                    span,
                );
                self.group(grouping, left, depth + 1);
                self.group(grouping, right, depth + 1);
            }
            GroupKind::Negation(operand) => {
                self.add("negate", BranchKind::Operator, depth, span);
                self.group(grouping, operand, depth + 1);
            }
        });
    }

    fn guards(&mut self, guards: &[Guard], depth: usize) {
        for guard in guards {
            self.add("guard", BranchKind::Construct, depth, guard.span);
            self.qualifiers(&guard.conditions, depth + 1);
            self.expr(&guard.body, depth + 1);
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], depth: usize) {
        for Alternative { pattern, body } in alternatives {
            let label = format!("{} ->", self.written(pattern.span));
            self.parent(
                &label,
                BranchKind::Binder,
                depth,
                pattern.span.to(body.span),
                [body],
            );
        }
    }

    fn record_field(&mut self, field: &RecordField, depth: usize) {
        match field {
            RecordField::Given(field, value) => {
                let span = field.span.to(value.span);
                self.parent(
                    &format!("{} =", field.name),
                    BranchKind::Binder,
                    depth,
                    span,
                    [value],
                );
            }
            RecordField::Pun(field) => self.verbatim(BranchKind::Name, depth, field.span),
            RecordField::Wildcard(dots) => self.verbatim(BranchKind::Name, depth, *dots),
        }
    }

    /// The source of `span` on one line.
    fn written(&self, span: Span) -> String {
        self.file.on_one_line(span)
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
            Declaration::Fixity(.., span) => self.verbatim(BranchKind::Construct, depth, *span),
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

    fn binding(&mut self, binding: &WrittenEquation, depth: usize) {
        self.add(
            format!("{} =", self.written(binding.head)),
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
            ExprKind::Number(digits) | ExprKind::Fraction(digits) => {
                self.add(digits.as_str(), Literal, depth, span)
            }
            ExprKind::Char(_) | ExprKind::Text(_) | ExprKind::TupleConstructor(_) => {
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
            ExprKind::LeftSection(operand, operator) => {
                self.parent(
                    "section",
                    Construct,
                    depth,
                    span,
                    [&**operand, &Expr::from(*operator)],
                );
            }
            ExprKind::RightSection(operator, operand) => {
                self.parent(
                    "section",
                    Construct,
                    depth,
                    span,
                    [&Expr::from(*operator), &**operand],
                );
            }
            ExprKind::TupleSection(members) => self.parent(
                "tuple section",
                Construct,
                depth,
                span,
                members.iter().flatten(),
            ),
            ExprKind::Annotated(inner, written) => self.parent(
                &format!(":: {}", self.written(written.span)),
                Construct,
                depth,
                span,
                [&**inner],
            ),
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
                for field in fields {
                    self.record_field(field, depth + 1);
                }
            }
            ExprKind::Guarded(guards) => self.guards(guards, depth),
            ExprKind::MultiWayIf(guards) => {
                self.add("if", Construct, depth, span);
                self.guards(guards, depth + 1);
            }
            ExprKind::LambdaCase(alternatives) => {
                self.add("λcase", Binder, depth, span);
                self.alternatives(alternatives, depth + 1);
            }
            ExprKind::Block(Keyword::Where, declarations, body) => {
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
            ExprKind::Block(_, declarations, body) => {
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
            ExprKind::Operators(chain) => {
                match chain.grouped(span, |operator| self.fixity(operator)) {
                    Ok(grouping) => self.group(&grouping, grouping.root(), depth),
                    Err(_) => self.verbatim(Operator, depth, span),
                }
            }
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
                self.alternatives(alternatives, depth + 1);
            }
        });
    }
}
