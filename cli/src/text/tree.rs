//! The reasons: the expression tree with each node's steps and elimination table.

use std::io;

use whycast_core::{Candidate, CastContext, Node, Resolution, Statement, Step};

use super::statement::{equals, with_nullability};
use super::{Printer, Tone, abridged};

/// Deeper nodes are indented no further.
const DEEPEST_INDENT: usize = 12;
/// How many of the overloads that fell to one rule are named.
const MOST_CANDIDATES: usize = 3;

/// The documentation that a statement's steps cite, numbered in order of first use.
#[derive(Default)]
struct Links(Vec<String>);

impl Links {
    fn cite(&mut self, step: &Step) -> String {
        let mut text = step.text.clone();
        if step.assumed {
            text += " (assumed)";
        }
        if let Some(link) = &step.link {
            let index = self.0.iter().position(|known| known == link).unwrap_or_else(|| {
                self.0.push(link.clone());
                self.0.len() - 1
            });
            text += &format!(" [{}]", index + 1);
        }
        text
    }
}

impl Printer<'_> {
    pub(super) fn reasons(&mut self, statement: &Statement) -> io::Result<()> {
        if statement.tree.is_empty() && statement.steps.is_empty() {
            return Ok(());
        }
        let mut links = Links::default();
        self.line(&[])?;
        for used in &statement.parameter_uses {
            self.paragraph(Tone::Faint, "  - ", &used.reason)?;
        }
        for step in &statement.steps {
            self.paragraph(Tone::Faint, "  - ", &links.cite(step))?;
        }
        let mut depths: Vec<usize> = Vec::new();
        for node in &statement.tree {
            let depth = node.parent.and_then(|parent| depths.get(parent)).map_or(0, |depth| depth + 1);
            depths.push(depth);
            self.node(node, &"  ".repeat(1 + 2 * depth.min(DEEPEST_INDENT)), &mut links)?;
        }
        if let Some(sql) = &statement.explicit_sql {
            self.line(&[])?;
            self.line(&[(Tone::Faint, "  with explicit casts:")])?;
            for line in sql.lines() {
                self.line(&[(Tone::Plain, "    "), (Tone::Cast, &line.replace('\t', "    "))])?;
            }
        }
        for (index, link) in links.0.iter().enumerate() {
            self.line(&[(Tone::Faint, &format!("  [{}] {link}", index + 1))])?;
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, indent: &str, links: &mut Links) -> io::Result<()> {
        let role = node.role.as_ref().map_or(String::new(), |role| format!("  ({role})"));
        let (tone, title) = match &node.conversion {
            Some(conversion) if conversion.context != CastContext::Explicit => {
                (Tone::Cast, format!("{} cast from {}", conversion.context.name(), conversion.from))
            }
            _ => (Tone::Plain, abridged(node.span.text(self.source.text), 70)),
        };
        let title = if title.is_empty() { &node.label } else { &title };
        let answer = match &node.r#type {
            Some(type_name) => (Tone::Answer, &*with_nullability(type_name, node.nullable)),
            None => (Tone::Error, "no type"),
        };
        let value = node.value.as_ref().map_or(String::new(), |value| equals(value.as_deref()));
        let failed = if node.failed { "  ← the error" } else { "" };
        self.line(&[
            (Tone::Plain, indent),
            (tone, title),
            (Tone::Faint, " : "),
            answer,
            (Tone::Plain, &value),
            (Tone::Faint, &role),
            (Tone::Error, failed),
        ])?;
        for step in &node.steps {
            self.paragraph(Tone::Faint, &format!("{indent}  - "), &links.cite(step))?;
        }
        node.resolution.iter().try_for_each(|resolution| self.table(resolution, indent))
    }

    fn table(&mut self, resolution: &Resolution, indent: &str) -> io::Result<()> {
        if resolution.remaining.len() > 1 {
            self.candidates("still tied", &resolution.remaining, 0, indent)?;
        }
        resolution
            .eliminated
            .iter()
            .try_for_each(|group| self.candidates(&group.title, &group.candidates, group.omitted, indent))
    }

    fn candidates(&mut self, title: &str, candidates: &[Candidate], omitted: usize, indent: &str) -> io::Result<()> {
        self.line(&[(Tone::Faint, &format!("{indent}  ✗ {title} ({})", candidates.len() + omitted))])?;
        let lead = format!("{indent}      ");
        let (named, rest) = candidates.split_at(candidates.len().min(MOST_CANDIDATES));
        for candidate in named {
            let reason = candidate.reason.as_ref().map_or(String::new(), |reason| format!(": {reason}"));
            self.paragraph(Tone::Faint, &lead, &format!("{}{reason}", candidate.signature))?;
        }
        if rest.len() + omitted == 0 {
            return Ok(());
        }
        self.line(&[(Tone::Faint, &format!("{lead}… and {} more", rest.len() + omitted))])
    }
}
