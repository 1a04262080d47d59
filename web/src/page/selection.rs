//! Which nodes of a tree a selection is about.

use whycast_core::{CastContext, Node, Span};

/// The innermost node around a selection. A caret points at the character after it.
pub fn node_at(tree: &[Node], selection: Span) -> Option<usize> {
    let wanted = Span::new(selection.start, selection.end.max(selection.start.saturating_add(1)));
    // Children follow their parents, so of two nodes with one span the later is the inner.
    let around = tree.iter().enumerate().rev().filter(|(_, node)| node.span.contains(wanted));
    around.min_by_key(|(_, node)| node.span.end - node.span.start).map(|(index, _)| index)
}

/// What to explain while nothing is selected: the failure, or else the first expression that has parts.
pub fn headline(tree: &[Node]) -> Option<usize> {
    let failed = tree.iter().rposition(|node| node.failed);
    let first = || (!tree.is_empty()).then_some(0);
    failed.or_else(|| tree.iter().position(|node| !node.children.is_empty())).or_else(first)
}

/// Whether a node is a cast that is not in the text.
pub fn is_inserted(node: &Node) -> bool {
    node.conversion.as_ref().is_some_and(|conversion| conversion.context != CastContext::Explicit)
}

/// The nodes whose reasons belong together: the subject, the casts on and around it, and for a mere operand the
/// expression that uses it.
pub fn story(tree: &[Node], subject: usize) -> Vec<usize> {
    const MOST_CASTS: usize = 4;
    let mut nodes = vec![subject];
    let node = &tree[subject];
    let is_operand = node.children.is_empty() || is_inserted(node);
    if !is_operand {
        nodes.extend(node.children.iter().filter(|&&child| is_inserted(&tree[child])).take(MOST_CASTS));
    }
    let mut above = node.parent;
    while let Some(parent) = above {
        let inserted = is_inserted(&tree[parent]);
        if inserted || is_operand {
            nodes.push(parent);
        }
        above = tree[parent].parent.filter(|_| inserted);
    }
    nodes
}

/// A node and its ancestors, innermost first.
pub fn path(tree: &[Node], node: usize) -> Vec<usize> {
    std::iter::successors(Some(node), |&index| tree[index].parent).collect()
}

#[cfg(test)]
mod tests {
    use whycast_core::{Options, analyze};

    use super::*;

    const SQL: &str = "SELECT 1 + 2.5";

    fn tree() -> Vec<Node> {
        analyze(SQL, &Options::default().explain(true)).statements.remove(0).tree
    }

    fn types(tree: &[Node], nodes: &[usize]) -> Vec<String> {
        nodes
            .iter()
            .map(|&node| format!("{}: {}", tree[node].span.text(SQL), tree[node].r#type.as_ref().unwrap()))
            .collect()
    }

    #[test]
    fn a_caret_before_an_operand_tells_of_it_then_its_cast_then_the_call() {
        let tree = tree();
        let subject = node_at(&tree, Span::new(7, 7)).unwrap();
        assert_eq!(types(&tree, &story(&tree, subject)), ["1: integer", "1: numeric", "1 + 2.5: numeric"]);
    }

    #[test]
    fn typing_at_the_end_tells_of_the_call_then_its_casts() {
        let tree = tree();
        assert_eq!(node_at(&tree, Span::new(14, 14)), None);
        assert_eq!(types(&tree, &story(&tree, headline(&tree).unwrap())), ["1 + 2.5: numeric", "1: numeric"]);
    }
}
