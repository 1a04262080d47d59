//! One walk over statements and expressions, with scopes, shared by all systems.
//!
//! The walk stops at a statement's first problem, in the order in which the server would meet it. The nodes typed by
//! then stay in the arena.

mod collation;
mod convert;
mod copy;
pub mod define;
mod doubts;
mod expr;
mod extension_modifiers;
mod hooks;
mod modify;
mod parameters;
pub mod plpgsql;
mod policy;
mod query;
mod scope;
mod statement;
mod terms;
mod type_name;
mod utility;
mod volatility;

pub use convert::Unified;
pub use expr::{CallSite, Outcome, Resolved, operator_name};
pub use hooks::{ExpressionRules, Rules, StatementRules, declined};
pub use policy::Policy;
pub use query::Rows;
pub use scope::Clause;
pub use type_name::{interval_units, qualified, states_modifier};

use crate::catalog::{Catalog, Type, TypeId};
use crate::phrases::{Rule, attachments, errors};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Sort, facts, problem};
use crate::resolve::Resolver;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Analysis, Node, NodeId, NodeKind, Note, Plan, PlanId};

/// Bounds what `*`, joins and WITH can multiply one statement into.
const MAX_WORK: usize = 2_000_000;
/// Enough for most statements, so that the tree is not moved as it grows.
const USUAL_NODES: usize = 16;

/// Checks one statement, and applies it to the catalog if it is a definition.
pub fn statement(system: &'static dyn Rules, catalog: &mut Catalog, statement: &ast::Statement) -> Analysis {
    let mut checker = Checker::new(system, catalog);
    if let Err(problem) = checker.statement(statement) {
        checker.analysis.columns = None;
        checker.analysis.rows = None;
        checker.analysis.problem = Some(checker.doubted(&problem).unwrap_or(problem));
    }
    if checker.analysis.problem.is_none() && !checker.analysis.is_procedural && system.policy().checks_attachments {
        // A change that names an index or the like which may be missing is made as far as it can be, and has no verdict.
        let parts = &mut checker.analysis.not_checked;
        let doubt = parts.iter().position(|part| part.is(&attachments::PERHAPS_DEFINED));
        checker.analysis.problem = doubt.map(|position| parts.remove(position));
    }
    if !statement.kind.is_planned() {
        checker.analysis.planning_failure = None;
    }
    checker.analysis
}

pub struct Checker<'a> {
    pub system: &'static dyn Rules,
    pub catalog: &'a mut Catalog,
    pub analysis: Analysis,
    /// Names that stand for `NodeKind::Argument`s: VALUE in a domain's CHECK, or a function's parameters. `$n` means
    /// one of them too, unless `takes_parameters`.
    pub arguments: Vec<(String, Type)>,
    /// The function whose parameters they are. Its name may qualify them.
    routine_name: String,
    /// Inside a PL/pgSQL body: its variables, which take the place of `arguments`.
    variables: Option<Box<plpgsql::Variables>>,
    /// Whether `$n` introduces a parameter.
    pub takes_parameters: bool,
    /// The tables and views that the statement reads or writes.
    pub relations: Vec<TypeId>,
    /// The tables whose primary key lets a grouped query use their other columns.
    grouped_by_key: Vec<TypeId>,
    /// The queries that enclose the current position, outermost first. Never empty.
    levels: Vec<scope::Level>,
    has_parent: Vec<bool>,
    /// Each aggregate call, with the level whose rows it aggregates.
    aggregates: Vec<(NodeId, usize)>,
    /// Uses of recursive WITH queries from inside their own definitions.
    self_references: Vec<query::SelfReference>,
    recursive_columns: Vec<collation::RecursiveColumn>,
    items_made: u32,
    work: usize,
    /// How many statements of PL/pgSQL, calls and computations of a running body enclose the current position.
    nesting: u32,
}

impl<'a> Checker<'a> {
    pub fn new(system: &'static dyn Rules, catalog: &'a mut Catalog) -> Checker<'a> {
        Checker {
            system,
            catalog,
            analysis: Analysis { nodes: Vec::with_capacity(USUAL_NODES), ..Analysis::default() },
            arguments: Vec::new(),
            routine_name: String::new(),
            variables: None,
            takes_parameters: false,
            relations: Vec::new(),
            grouped_by_key: Vec::new(),
            levels: vec![scope::Level::default()],
            has_parent: Vec::with_capacity(USUAL_NODES),
            aggregates: Vec::new(),
            self_references: Vec::new(),
            recursive_columns: Vec::new(),
            items_made: 0,
            work: 0,
            nesting: 0,
        }
    }

    pub fn resolver(&self) -> Resolver<'_> {
        Resolver { system: self.system, catalog: self.catalog }
    }

    pub fn ty(&self, node: NodeId) -> Type {
        self.analysis[node].ty
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.analysis[node].span
    }

    /// Adds a node to the tree, once the system has refined it.
    pub fn add(&mut self, mut node: Node) -> Result<NodeId> {
        self.spend(1, node.span)?;
        self.require_modelled(node.ty.id, node.span)?;
        let system = self.system;
        match system.refine(self, &mut node) {
            Ok(()) => Ok(self.push(node)),
            Err(problem) => {
                self.add_failed(node);
                Err(problem)
            }
        }
    }

    pub fn node(&mut self, span: Span, ty: Type, kind: NodeKind, children: Vec<NodeId>) -> Result<NodeId> {
        self.add(Node::new(span, ty, kind, children))
    }

    /// Adds the node at which the statement's problem arose, so that its record can be shown.
    pub fn add_failed(&mut self, node: Node) -> NodeId {
        self.push(Node { failed: true, ..node })
    }

    pub fn note(&mut self, node: NodeId, rule: &'static Rule, facts: Vec<Fact>) {
        self.analysis[node].notes.push(Note { rule, facts });
    }

    /// Adds a reason that belongs to the statement, and to no one expression.
    pub fn explain(&mut self, rule: &'static Rule, facts: Vec<Fact>) {
        self.analysis.notes.push(Note { rule, facts });
    }

    /// Lets the statement stand, and reports that the text at the reason's span was not checked.
    pub fn not_checked(&mut self, reason: Problem) {
        self.analysis.not_checked.push(reason);
    }

    /// Reports that none of the statement at `span` was checked.
    pub fn pass_over(&mut self, span: Span) {
        self.not_checked(problem!(errors::PASSED_OVER, span));
    }

    /// A further use of an operand that is written once.
    pub fn reference(&mut self, node: NodeId) -> Result<NodeId> {
        self.node(self.span(node), self.ty(node), NodeKind::Reference(node), Vec::new())
    }

    pub fn require_modelled(&self, id: TypeId, span: Span) -> Result<()> {
        if self.catalog.rests_on_unmodelled(id) {
            if self.catalog.is_uncertain(id) {
                return Err(Problem::unsupported(&crate::phrases::blocks::UNCERTAIN_COLUMN, span, Vec::new()));
            }
            let named = self.catalog.base(self.catalog.element(self.catalog.base(id)).unwrap_or(id));
            let problem = Problem::unsupported(&errors::UNMODELLED_TYPE, span, facts![id]);
            return Err(problem.for_want_of(Sort::Type, &self.catalog.get(named).name));
        }
        Ok(())
    }

    fn push(&mut self, node: Node) -> NodeId {
        for child in &node.children {
            self.has_parent[child.0 as usize] = true;
        }
        let id = self.next_node();
        self.has_parent.push(false);
        self.analysis.nodes.push(node);
        id
    }

    /// The id that the next node will get. Whatever is checked from here on has ids from it up.
    pub fn next_node(&self) -> NodeId {
        NodeId(self.analysis.nodes.len() as u32)
    }

    /// Takes a node that has no parent out of the tree, so that a later one can have its children.
    pub fn supersede(&mut self, id: NodeId) -> Node {
        let placeholder = Node::new(self.span(id), self.ty(id), NodeKind::Superseded, Vec::new());
        let node = core::mem::replace(&mut self.analysis[id], placeholder);
        self.has_parent[id.0 as usize] = true;
        for child in &node.children {
            self.has_parent[child.0 as usize] = false;
        }
        node
    }

    /// Drops what an attempt that came to nothing has added.
    pub fn forget_since(&mut self, start: NodeId) {
        for node in self.analysis.nodes.drain(start.0 as usize..) {
            for child in node.children {
                self.has_parent[child.0 as usize] = false;
            }
        }
        self.has_parent.truncate(start.0 as usize);
        self.analysis.roles.truncate(self.analysis.roles.partition_point(|&(root, _)| root < start));
        self.aggregates.retain(|&(call, _)| call < start);
        self.recursive_columns.retain(|column| column.node < start);
        for parameter in self.analysis.parameters.iter_mut().filter(|parameter| parameter.decided_by >= Some(start)) {
            parameter.ty.id = TypeId::UNKNOWN;
            parameter.decided_by = None;
        }
    }

    fn nodes_since(&self, start: NodeId) -> &[Node] {
        &self.analysis.nodes[start.0 as usize..]
    }

    /// The nodes since `start` that have no parent yet.
    pub fn roots_since(&self, start: NodeId) -> impl Iterator<Item = NodeId> {
        (start.0..self.next_node().0).map(NodeId).filter(|id| !self.has_parent[id.0 as usize])
    }

    /// Says what the root is for, where its clause's keyword is not enough.
    fn name_root(&mut self, root: NodeId, role: String) {
        let position = self.analysis.roles.partition_point(|&(other, _)| other < root);
        self.analysis.roles.insert(position, (root, role));
    }

    /// Checks the expression after a keyword, and records on what it leaves that it belongs there.
    fn after_keyword<T>(&mut self, keyword: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.next_node().0 as usize;
        let outcome = check(self);
        for (node, has_parent) in self.analysis.nodes[start..].iter_mut().zip(&self.has_parent[start..]) {
            node.clause = node.clause.or((!has_parent).then_some(keyword));
        }
        outcome
    }

    fn plan(&mut self, plan: Plan) -> PlanId {
        self.analysis.plans.push(plan);
        PlanId(self.analysis.plans.len() as u32 - 1)
    }

    fn spend(&mut self, work: usize, span: Span) -> Result<()> {
        self.work += work;
        if self.work > MAX_WORK {
            return Err(problem!(errors::TOO_MUCH_WORK, span, MAX_WORK).because(Cause::Limit));
        }
        Ok(())
    }
}

pub fn not_modelled(what: &str, span: Span) -> Problem {
    Problem::unsupported(&errors::NOT_MODELLED, span, facts![what])
}

/// For what needs the supplement, in a build that has not been given it yet.
pub fn not_loaded(span: Span) -> Problem {
    Problem::unsupported(&errors::NOT_LOADED, span, Vec::new())
}
