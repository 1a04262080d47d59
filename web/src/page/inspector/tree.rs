//! The expression tree as a diagram. A cast is a label on the edge between a value and what uses it.

use whycast_core::{Node, NodeKind};

use crate::page::app::App;
use crate::page::element::{Element, button, div, nothing, plain, scrolling, span};
use crate::page::{prose, selection};

/// A tree this small is drawn whole, with all its roots.
const SMALL: usize = 12;
const MOST_LEVELS: usize = 6;
const MOST_CHILDREN: usize = 5;
const MOST_ROOTS: usize = 12;
/// Beyond this many nodes, only the way to the selected one is drawn.
const MOST_NODES: usize = 40;

pub fn tree(app: &'static App) -> Element {
    let current = app.statement.get();
    let Some(tree) = current.as_ref().as_ref().map(|statement| &statement.tree) else { return nothing() };
    let Some(subject) = app.selected.get().or_else(|| selection::headline(tree)) else { return nothing() };
    let path = selection::path(tree, subject);
    let roots: Vec<usize> = (0..tree.len()).filter(|&index| tree[index].parent.is_none()).collect();
    let mut diagram = Diagram { app, tree, path: &path, pointed: *app.pointed.get(), drawn: 0 };

    let heading =
        div("heading").child(plain("H2").text("Why")).child(span("aside", "Select any part to see its reasons."));
    let mut block = div("diagram").child(heading);
    let mut forest = Element::new("UL", "tree");
    if tree.len() <= SMALL {
        roots.iter().for_each(|&root| forest.push(diagram.branch(root, usize::MAX, roots.len() > 1)));
    } else {
        if roots.len() > 1 {
            block.push(diagram.root_tabs(&roots));
        }
        let top = path[path.len().min(MOST_LEVELS - 2) - 1];
        forest.push(match tree[top].parent {
            Some(above) => {
                let below = plain("UL").child(diagram.branch(top, MOST_LEVELS, false));
                plain("LI").child(diagram.chooser("more", "↑ outer parts", above)).child(below)
            }
            None => diagram.branch(top, MOST_LEVELS, false),
        });
    }
    block.child(scrolling("Expression tree", forest))
}

struct Diagram<'a> {
    app: &'static App,
    tree: &'a [Node],
    /// The selected node and its ancestors.
    path: &'a [usize],
    pointed: Option<usize>,
    drawn: usize,
}

impl Diagram<'_> {
    fn root_tabs(&self, roots: &[usize]) -> Element {
        let mut tabs = div("chips");
        let (shown, before, after) = self.window(roots, MOST_ROOTS);
        if let Some(&previous) = before.last() {
            tabs.push(self.chooser("", &format!("{} more", before.len()), previous));
        }
        for &root in shown {
            let node = &self.tree[root];
            let name = prose::shorten(node.role.as_ref().unwrap_or(&node.label), 24);
            tabs.push(self.chooser("", &name, root).state("aria-current", self.path.last() == Some(&root)));
        }
        if let Some(&next) = after.first() {
            tabs.push(self.chooser("", &format!("{} more", after.len()), next));
        }
        tabs
    }

    /// At most `most` of `nodes`, including the one on the way to the selection; then those before and those after.
    fn window<'n>(&self, nodes: &'n [usize], most: usize) -> (&'n [usize], &'n [usize], &'n [usize]) {
        let on_path = nodes.iter().position(|node| self.path.contains(node)).unwrap_or(0);
        let (before, rest) = nodes.split_at(on_path.saturating_sub(most / 2).min(nodes.len().saturating_sub(most)));
        let (shown, after) = rest.split_at(rest.len().min(most));
        (shown, before, after)
    }

    fn branch(&mut self, index: usize, levels: usize, with_role: bool) -> Element {
        let node = &self.tree[index];
        self.drawn += 1;
        let mut item = plain("LI").class_if(node.conversion.is_some(), "edge");
        if let Some(role) = node.role.as_ref().filter(|_| with_role) {
            item.push(span("role", role));
        }
        item.push(self.node(index));
        if node.children.is_empty() {
            return item;
        }
        let room = levels > 1 && (self.drawn < MOST_NODES || self.path.contains(&index));
        let (shown, before, after) =
            if room { self.window(&node.children, MOST_CHILDREN) } else { (&[][..], &[][..], &node.children[..]) };
        let mut list = plain("UL");
        if let Some(&previous) = before.last() {
            list.push(plain("LI").child(self.chooser("more", &format!("{} more", before.len()), previous)));
        }
        for &child in shown {
            list.push(self.branch(child, levels - 1, false));
        }
        if let Some(&next) = after.first() {
            list.push(plain("LI").child(self.chooser("more", &format!("{} more", after.len()), next)));
        }
        item.child(list)
    }

    fn node(&self, index: usize) -> Element {
        let node = &self.tree[index];
        let selected = self.path.first() == Some(&index);
        let label = match &node.conversion {
            Some(conversion) => [conversion.context.name(), " cast"].concat(),
            None => prose::shorten(&node.label, 24),
        };
        let mut figure = div("node")
            .class_if(node.conversion.is_some(), "cast")
            .class_if(selection::is_inserted(node), "inserted")
            .class_if(node.failed, "failed")
            .class_if(selected, "selected")
            .class_if(self.pointed == Some(index), "pointed")
            .child(self.chooser("", &label, index).state("aria-pressed", selected));
        figure.push(match &node.r#type {
            // The name is a link only once the node is selected, so that the first tap never leaves the view.
            Some(name) if selected => prose::full_type(self.app.dialect(), name, node.nullable),
            Some(name) => span("full-type", "")
                .child(span("type", name))
                .child(span("nullability", prose::nullability(node.nullable))),
            None => span("aside", "no type"),
        });
        // A literal's label is its value, and a cast shows a value only if it changed it.
        let before = node.children.first().filter(|_| node.conversion.is_some()).map(|&child| &self.tree[child].value);
        if let Some(value) =
            node.value.as_ref().filter(|_| node.kind != NodeKind::Literal && before != Some(&node.value))
        {
            figure.push(prose::value(node.r#type.as_deref().unwrap_or(""), value));
        }
        if let Some(effect) = node.conversion.as_ref().and_then(|conversion| conversion.effect.as_ref()) {
            figure.push(span("caution", effect));
        }
        self.app.tie(figure, node.span)
    }

    fn chooser(&self, class: &str, text: &str, index: usize) -> Element {
        let (app, place) = (self.app, self.tree[index].span);
        button(class, text, move || {
            app.selected.set(Some(index));
            app.reveal(place);
        })
    }
}
