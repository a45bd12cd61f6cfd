//! The walk over a module that adds a branch for each construct, a parent before its children.

use std::iter;

use super::BranchKind::{self, Binder, Construct, Literal, Name, Operator};
use super::{Fixities, ParseTree};
use crate::source::{File, Span};
use crate::syntax::ast::{
    Alternative, ClassOrInstance, Declaration, Expr, ExprKind, Guard, Identifier, Item, Module,
    Qualifier, RecordField, Recursion, WrittenEquation,
};
use crate::syntax::operators::{GroupId, GroupKind, Grouping};
use crate::term::{Fixity, Keyword, Prim, deep};

pub struct Builder<'a> {
    tree: ParseTree,
    file: &'a File,
    fixities: &'a Fixities,
}

impl Builder<'_> {
    pub fn tree_of(module: &Module, file: &File, fixities: &Fixities) -> ParseTree {
        let mut builder = Builder {
            tree: ParseTree::default(),
            file,
            fixities,
        };
        if let Some(header) = &module.header {
            builder.verbatim(Construct, 0, header.span);
        }
        for item in &module.items {
            builder.item(item);
        }
        builder.tree
    }

    fn add(&mut self, label: impl Into<String>, kind: BranchKind, depth: usize, span: Span) {
        self.tree.add(label, kind, depth, span);
    }

    /// The source of `span` on one line.
    fn written(&self, span: Span) -> String {
        self.file.on_one_line(span)
    }

    /// A branch that is labelled with its own source.
    fn verbatim(&mut self, kind: BranchKind, depth: usize, span: Span) {
        self.add(self.written(span), kind, depth, span);
    }

    /// A top-level branch that is labelled with `keyword` and then its own source.
    fn introduced(&mut self, keyword: &str, span: Span) {
        let label = format!("{keyword} {}", self.written(span));
        self.add(label, Construct, 0, span);
    }

    /// A branch for a construct, with its parts under it.
    fn construct<'e>(
        &mut self,
        label: &str,
        depth: usize,
        span: Span,
        parts: impl IntoIterator<Item = &'e Expr>,
    ) {
        self.add(label, Construct, depth, span);
        for part in parts {
            self.expr(part, depth + 1);
        }
    }

    /// A branch for something that binds names, with one expression under it.
    fn binder(&mut self, label: String, depth: usize, span: Span, child: &Expr) {
        self.add(label, Binder, depth, span);
        self.expr(child, depth + 1);
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Import(import) => self.verbatim(Construct, 0, import.span),
            Item::Declaration(declaration) => self.declaration(declaration, 0),
            Item::Expression(expr) => self.expr(expr, 0),
            Item::Synonym(synonym) => self.verbatim(Construct, 0, synonym.span),
            Item::Data(data) => {
                let keyword = if data.is_newtype { "newtype" } else { "data" };
                let label = format!("{keyword} {}", data.name.name);
                self.add(label, Construct, 0, data.name.span);
                for variant in &data.variants {
                    self.verbatim(Name, 1, variant.span());
                }
            }
            Item::Class(class) => self.class_or_instance("class", class),
            Item::Instance(instance) => self.class_or_instance("instance", instance),
            Item::Deriving(head) => self.introduced("deriving instance", head.span),
            Item::Defaults(types) => self.introduced("default", types.span),
            Item::Unread(unread) => self.introduced("not read:", unread.span),
        }
    }

    fn class_or_instance(&mut self, keyword: &str, declared: &ClassOrInstance) {
        self.introduced(keyword, declared.head.span);
        self.declarations(&declared.body, 1);
    }

    fn declarations(&mut self, declarations: &[Declaration], depth: usize) {
        for declaration in declarations {
            self.declaration(declaration, depth);
        }
    }

    fn declaration(&mut self, declaration: &Declaration, depth: usize) {
        match declaration {
            Declaration::Function(equation) | Declaration::InTurn(equation) => {
                self.equation(equation, depth)
            }
            Declaration::Signature(names, written) => {
                self.verbatim(Name, depth, names[0].span.to(written.span))
            }
            Declaration::Fixity(.., span) => self.verbatim(Construct, depth, *span),
            Declaration::Pattern(pattern, body) => {
                let label = format!("{} =", self.written(pattern.span));
                self.binder(label, depth, pattern.span.to(body.span), body);
            }
        }
    }

    fn equation(&mut self, equation: &WrittenEquation, depth: usize) {
        let label = format!("{} =", self.written(equation.head));
        self.add(label, Binder, depth, equation.span());
        if let Some(branch) = self.tree.branches.last_mut() {
            branch.defines = Some(equation.name.name);
        }
        self.expr(&equation.body, depth + 1);
    }

    fn expr(&mut self, expr: &Expr, depth: usize) {
        let span = expr.span;
        deep(|| match &expr.kind {
            ExprKind::Name(name) => self.add(name.as_str(), Name, depth, span),
            ExprKind::Operator(name) => self.add(name.as_str(), Operator, depth, span),
            ExprKind::Number(digits) | ExprKind::Fraction(digits) => {
                self.add(digits.as_str(), Literal, depth, span)
            }
            ExprKind::Char(_) | ExprKind::Text(_) | ExprKind::TupleConstructor(_) => {
                self.verbatim(Literal, depth, span)
            }
            ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Strict(_) => {
                self.verbatim(Binder, depth, span)
            }
            ExprKind::List(elements) => {
                let label = if elements.is_empty() { "[]" } else { "list" };
                self.construct(label, depth, span, elements);
            }
            ExprKind::Range(from, then, to) => {
                let given = iter::once(from).chain(then).chain(to);
                self.construct("range", depth, span, given.map(Box::as_ref));
            }
            ExprKind::LeftSection(operand, operator) => {
                let operator = Expr::from(*operator);
                self.construct("section", depth, span, [operand.as_ref(), &operator]);
            }
            ExprKind::RightSection(operator, operand) => {
                let operator = Expr::from(*operator);
                self.construct("section", depth, span, [&operator, operand.as_ref()]);
            }
            ExprKind::TupleSection(components) => {
                self.construct("tuple section", depth, span, components.iter().flatten())
            }
            ExprKind::Annotated(inner, written) => {
                let label = format!(":: {}", self.written(written.span));
                self.construct(&label, depth, span, [inner.as_ref()]);
            }
            ExprKind::Comprehension(element, qualifiers) => {
                self.construct("comprehension", depth, span, [element.as_ref()]);
                self.qualifiers(qualifiers, depth + 1);
            }
            ExprKind::Do(statements) => {
                self.add("do", Construct, depth, span);
                self.qualifiers(statements, depth + 1);
            }
            ExprKind::Record(base, fields) => {
                self.construct("record", depth, span, [base.as_ref()]);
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
                let after_body = Span {
                    start: body.span.end,
                    ..span
                };
                self.add("where", Construct, depth, after_body);
                self.declarations(declarations, depth + 1);
            }
            ExprKind::Block(_, declarations, body) => {
                self.add("let", Construct, depth, span);
                self.declarations(declarations, depth + 1);
                self.expr(body, depth + 1);
            }
            ExprKind::Apply(function, arguments) => {
                let parts = iter::once(function.as_ref()).chain(arguments);
                self.construct("apply", depth, span, parts);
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
                self.binder(format!("λ{}", parameters.join(" ")), depth, span, body);
            }
            ExprKind::If(parts) => self.construct("if", depth, span, parts.iter()),
            ExprKind::Tuple(components) => {
                let label = if components.len() == 2 {
                    "pair"
                } else {
                    "tuple"
                };
                self.construct(label, depth, span, components);
            }
            ExprKind::Let(recursion, equations, body) => {
                let keyword = match recursion {
                    Recursion::Mutual => "letrec",
                    Recursion::InTurn => "let",
                };
                self.add(keyword, Construct, depth, span);
                for equation in equations {
                    self.equation(equation, depth + 1);
                }
                self.expr(body, depth + 1);
            }
            ExprKind::Case(scrutinee, alternatives) => {
                self.construct("case", depth, span, [scrutinee.as_ref()]);
                self.alternatives(alternatives, depth + 1);
            }
        });
    }

    /// An expression that another has displaced was never resolved, so its operators are looked up
    /// among the built-ins. It is not Haskell.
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
                self.add(self.written(operator.span), Operator, depth, span);
                self.group(grouping, left, depth + 1);
                self.group(grouping, right, depth + 1);
            }
            GroupKind::Negation(operand) => {
                self.add("negate", Operator, depth, span);
                self.group(grouping, operand, depth + 1);
            }
        });
    }

    fn guards(&mut self, guards: &[Guard], depth: usize) {
        for guard in guards {
            self.add("guard", Construct, depth, guard.span);
            self.qualifiers(&guard.conditions, depth + 1);
            self.expr(&guard.body, depth + 1);
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], depth: usize) {
        for Alternative { pattern, body } in alternatives {
            let label = format!("{} ->", self.written(pattern.span));
            self.binder(label, depth, pattern.span.to(body.span), body);
        }
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier], depth: usize) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Expr(expr) => self.expr(expr, depth),
                Qualifier::Draw(pattern, source) => {
                    let label = format!("{} <-", self.written(pattern.span));
                    self.binder(label, depth, qualifier.span(), source);
                }
                Qualifier::Let(declarations, span) => {
                    self.add("let", Construct, depth, *span);
                    self.declarations(declarations, depth + 1);
                }
            }
        }
    }

    fn record_field(&mut self, field: &RecordField, depth: usize) {
        match field {
            RecordField::Given(field, value) => {
                let label = format!("{} =", field.name);
                self.binder(label, depth, field.span.to(value.span), value);
            }
            RecordField::Pun(field) => self.verbatim(Name, depth, field.span),
            RecordField::Wildcard(dots) => self.verbatim(Name, depth, *dots),
        }
    }
}
