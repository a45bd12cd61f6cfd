//! A line as a scene, so that its text, its picture and its syntax tree agree.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::editing::{Edited, keep_numbers_as_typed};
use super::sharing::holder;
use super::writing::{LONGEST_LINE, too_long};
use super::{Context, Line, Viewpoint};
use crate::machine::{End, Followed, Machine, Upcoming};
use crate::scene::{
    CopyId, Key, Mark, Marks, Nodes, Outline, Request, Routes, Scene, SharedNames, Sharing,
    Structure, Tag, Text, sharing_by_kind,
};
use crate::source::Span;
use crate::term::{Name, Node, Site, Style, Sugar};

/// How many levels above the redex a scene shows.
const LEVELS_ABOVE: usize = 48;

/// An edited state, with the sharing that a line shows.
struct Shown {
    edited: Edited,
    named: FxHashSet<CopyId>,
    /// The tuples that the variables of pattern bindings select from.
    holders: FxHashSet<CopyId>,
    rewritten: Option<(CopyId, Mark)>,
}

impl Context {
    /// `machine` is in the state of the viewpoint.
    pub fn scene(&self, machine: &dyn Machine, viewpoint: &Viewpoint, request: &Request) -> Scene {
        let Some(followed) = machine.followed() else {
            return machine.scene(request);
        };
        let levels = LEVELS_ABOVE * (1 + request.opened.len());
        let near = viewpoint.redex_at.unwrap_or(followed.depth());
        let top = match near.saturating_sub(levels) {
            top if top > viewpoint.subject.full_depth() => top,
            _ => viewpoint.subject.depth,
        };
        let (origin, next_mark) = match (followed.upcoming(), machine.end()) {
            (Some(Upcoming::Redex(event, _) | Upcoming::Whole(event, _)), _) => {
                (event.span, Some(Mark::Redex))
            }
            (_, Some(end)) if end.question.is_some() => (end.span, Some(Mark::Redex)),
            (_, Some(end)) if end.span != Span::NONE => (end.span, Some(Mark::Culprit)),
            _ => (Span::NONE, None),
        };
        let most = 2 * request.budget * (1 + request.opened.len());
        let (shown, routes) = self.shown(followed, viewpoint, top, next_mark, most);
        let outline = shown.outline(&routes, request);
        Scene::new(outline, request, followed.structure(), origin, Vec::new())
    }

    /// The whole of a line, with local functions by their names. `machine` is in its state.
    pub fn text(&self, machine: &dyn Followed, line: &Line) -> Result<Text, End> {
        let top = line.subject.depth;
        let (shown, _) = self.shown(machine, &line.viewpoint(), top, None, LONGEST_LINE);
        if !shown.edited.excerpt.is_whole() {
            return Err(too_long());
        }
        let request = Request::with_budget(10 * LONGEST_LINE);
        Ok(shown.outline(&Routes::default(), &request).line())
    }

    /// The subject, or the part of it below depth `top` on the path.
    fn shown(
        &self,
        machine: &dyn Followed,
        viewpoint: &Viewpoint,
        top: usize,
        next_mark: Option<Mark>,
        most: usize,
    ) -> (Shown, Routes) {
        let path = machine.route_from(top);
        let above = top.saturating_sub(viewpoint.subject.full_depth());
        let subject: &[usize] = if above > 0 {
            &[]
        } else {
            &viewpoint.subject.route
        };
        let to_redex = viewpoint
            .redex_at
            .and_then(|depth| path.get(..depth.checked_sub(top)?));
        let to_rewritten = viewpoint.rewritten.as_ref().and_then(|root| {
            Some([path.get(..root.depth.checked_sub(top)?)?, &root.route].concat())
        });
        let mut excerpt = machine.subterm(top, to_rewritten.as_deref().unwrap_or(subject), most);
        if viewpoint.state == 0 {
            keep_numbers_as_typed(&mut excerpt);
        }

        let inside_subject = |route: &[usize]| route.strip_prefix(subject).map(Vec::from);
        let mut next = inside_subject(to_redex.unwrap_or(&path));
        let mut last = to_rewritten.as_deref().and_then(inside_subject);
        let edited = self.edit(excerpt, subject, next.iter_mut().chain(&mut last));

        let last_mark = match machine.structure() {
            Structure::Graph => Mark::Overwritten,
            Structure::Tree => Mark::Result,
        };
        let excerpt = &edited.excerpt;
        let rewritten = last
            .as_ref()
            .and_then(|route| excerpt.follow(edited.subject, route));
        let shown = Shown {
            named: edited.named.iter().copied().collect(),
            holders: edited
                .named
                .iter()
                .filter_map(|&id| holder(excerpt, id))
                .collect(),
            rewritten: rewritten.map(|id| (id, last_mark)),
            edited,
        };
        let next = next.zip(next_mark);
        let last = last.map(|route| (route, last_mark));
        (shown, Routes { above, next, last })
    }
}

impl Shown {
    fn outline(&self, routes: &Routes, request: &Request) -> Outline {
        let mut outline = Outline::near(self, &self.edited.subject, routes, request);
        if !outline.is_lambda() {
            outline.name_functions_as_written();
        }
        outline
    }
}

impl Nodes for Shown {
    type Ref = CopyId;

    fn node<'a>(&'a self, at: &'a CopyId) -> &'a Node<CopyId> {
        self.edited.excerpt.node(at)
    }

    fn site(&self, at: &CopyId) -> Site {
        self.edited.excerpt.site(at)
    }

    fn style(&self) -> &Rc<Style> {
        self.edited.excerpt.style()
    }

    fn identity(&self, at: &CopyId) -> Option<Key> {
        let own = self.edited.excerpt.identity(at);
        own.or_else(|| self.named.contains(at).then(|| at.key()))
    }

    fn binder(&self, at: &CopyId) -> Option<Key> {
        self.edited.excerpt.binder(at)
    }

    fn is_cut(&self, at: &CopyId) -> bool {
        self.edited.excerpt.is_cut(at)
    }

    fn marks(&self, at: &CopyId) -> Marks {
        match self.rewritten {
            Some((root, mark)) if root == *at => mark.into(),
            _ => Marks::default(),
        }
    }

    fn label(&self, at: &CopyId) -> (Option<Tag>, Option<Name>) {
        let copied = &self.edited.excerpt[*at];
        match self.edited.excerpt.sugar(*at) {
            Some(Sugar::Selection { name, .. }) => (copied.tag, copied.name.or(Some(*name))),
            _ => (copied.tag, copied.name),
        }
    }

    fn shared_names(&self) -> SharedNames {
        SharedNames::Variables
    }

    fn sharing(&self, at: &CopyId) -> Sharing {
        let is_shared = self
            .edited
            .parents
            .get(at)
            .is_some_and(|&parents| parents > 1);
        let is_whole_line = *at == self.edited.subject;
        if self.named.contains(at) {
            Sharing::Always
        } else if self.node(at).children().is_empty() || !is_shared || is_whole_line {
            sharing_by_kind(self, at)
        } else if self.holders.contains(at) {
            Sharing::WhereEdgesMeet
        } else {
            Sharing::AtEachUse
        }
    }
}
