//! PL/pgSQL: the body of a function, procedure or DO block.
//!
//! Spans are in the script, also where the body stands in single quotes and its own quotes are doubled.

use super::{Expr, Ident, Name, Query, Step, TypeName};
use crate::prelude::*;
use crate::span::Span;

/// The DO statement.
#[derive(Debug)]
pub struct Do {
    /// `None` if the code is in another language, or could not be read.
    pub program: Option<Program>,
    pub code: super::code::Code,
}

#[derive(Debug)]
pub struct Program {
    /// `#variable_conflict`
    pub conflict: Option<Conflict>,
    pub block: Block,
}

/// What a name means that is both a variable and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    Error,
    UseVariable,
    UseColumn,
}

#[derive(Debug)]
pub struct Block {
    pub label: Option<Ident>,
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
    /// What follows EXCEPTION.
    pub handlers: Vec<Handler>,
    /// The keyword END.
    pub end: Span,
}

#[derive(Debug)]
pub struct Handler {
    pub conditions: Vec<Condition>,
    pub statements: Vec<Statement>,
}

/// A kind of error.
#[derive(Debug)]
pub enum Condition {
    /// `duplicate_object`, or `others`.
    Named(Ident),
    /// `SQLSTATE '42710'`
    State(Span, String),
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Ident,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub enum DeclarationKind {
    Variable { constant: bool, ty: DeclaredType, not_null: bool, default: Option<Value> },
    Alias(Path),
    Cursor { parameters: Vec<(Ident, DeclaredType)>, query: Sql },
}

#[derive(Debug)]
pub enum DeclaredType {
    Named(Box<TypeName>),
    /// `variable%TYPE` or `table.column%TYPE`, and whether `[]` follows.
    TypeOf(Path, bool),
    /// `table%ROWTYPE`, and whether `[]` follows.
    RowOf(Name, bool),
}

/// One to three names with dots between, as a variable or one of its fields is named. `$1` is the name `$1`.
#[derive(Debug)]
pub struct Path {
    pub span: Span,
    pub parts: Vec<Ident>,
}

/// What PL/pgSQL calls an expression: whatever may follow the keyword SELECT.
#[derive(Debug)]
pub enum Value {
    Plain(Box<Expr>),
    /// With clauses or several columns, as in `count(*) FROM t`.
    Query(Box<Query>),
    Unread(Span),
}

impl Value {
    pub fn span(&self) -> Span {
        match self {
            Value::Plain(expr) => expr.span,
            Value::Query(query) => query.span,
            Value::Unread(span) => *span,
        }
    }
}

/// An embedded statement, less its INTO. One that could not be read is a [`super::Definition::Unmodelled`].
pub type Sql = Box<super::Statement>;

#[derive(Debug)]
pub struct Statement {
    /// Without its label and its semicolon.
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Block(Box<Block>),
    /// `steps` are the subscripts, and the fields after them.
    Assign {
        target: Path,
        steps: Vec<Step>,
        value: Value,
    },
    /// IF and each ELSIF, then ELSE.
    If {
        branches: Vec<Branch>,
        otherwise: Option<Vec<Statement>>,
    },
    Case {
        operand: Option<Value>,
        branches: Vec<Branch>,
        otherwise: Option<Vec<Statement>>,
    },
    Loop(Box<Loop>),
    /// EXIT, or else CONTINUE.
    Exit {
        leaves: bool,
        label: Option<Ident>,
        when: Option<Value>,
    },
    Return(Option<Value>),
    ReturnNext(Option<Value>),
    ReturnQuery(Source),
    Raise(Box<Raise>),
    Assert {
        condition: Value,
        message: Option<Value>,
    },
    /// Holds the SELECT that it stands for.
    Perform(Sql),
    /// Any statement of SQL, CALL and DO among them, or EXECUTE.
    Run {
        source: Source,
        into: Option<Into>,
    },
    /// GET DIAGNOSTICS: each target, with the item that it is given.
    Diagnostics {
        stacked: bool,
        items: Vec<(Path, Ident)>,
    },
    /// With a `source` for an unbound cursor, and else with the arguments of a bound one.
    Open {
        cursor: Path,
        arguments: Vec<CursorArgument>,
        source: Option<Source>,
    },
    /// FETCH, or with no targets, MOVE.
    Fetch {
        cursor: Path,
        count: Option<Value>,
        targets: Vec<Path>,
    },
    Close(Path),
    Commit,
    Rollback,
    Null,
}

#[derive(Debug)]
pub struct Branch {
    /// One condition or, in a CASE with an operand, the values that this is compared with.
    pub tests: Vec<Value>,
    pub statements: Vec<Statement>,
}

/// A statement to run: written out, or computed as text.
#[derive(Debug)]
pub enum Source {
    Static(Sql),
    /// `EXECUTE command USING …`
    Dynamic {
        command: Value,
        using: Vec<Value>,
    },
}

#[derive(Debug)]
pub struct Into {
    pub strict: bool,
    pub targets: Vec<Path>,
}

#[derive(Debug)]
pub struct Loop {
    pub label: Option<Ident>,
    pub kind: LoopKind,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub enum LoopKind {
    Plain,
    While(Value),
    /// `FOR variable IN from .. to BY step`
    Range {
        variable: Ident,
        from: Value,
        to: Value,
        step: Option<Value>,
        is_reversed: bool,
    },
    Rows {
        targets: Vec<Path>,
        source: Source,
    },
    Cursor {
        variable: Ident,
        cursor: Path,
        arguments: Vec<CursorArgument>,
    },
    /// FOREACH. `slice` is 0 where none is written.
    Elements {
        targets: Vec<Path>,
        slice: i32,
        array: Value,
    },
}

#[derive(Debug)]
pub struct CursorArgument {
    pub name: Option<Ident>,
    pub value: Value,
}

/// With nothing at all, it raises again the error that is being handled.
#[derive(Debug, Default)]
pub struct Raise {
    /// Its level is EXCEPTION, as it is unless another is written.
    pub is_error: bool,
    pub condition: Option<Condition>,
    pub format: Option<(Span, String)>,
    pub arguments: Vec<Value>,
    /// `USING name = value`
    pub options: Vec<(Ident, Value)>,
}

impl Block {
    pub fn has_alias(&self) -> bool {
        self.declarations.iter().any(|declaration| matches!(declaration.kind, DeclarationKind::Alias(_)))
    }
}

impl LoopKind {
    /// The variables of an outer scope that each round assigns to.
    pub fn targets(&self) -> &[Path] {
        match self {
            LoopKind::Rows { targets, .. } | LoopKind::Elements { targets, .. } => targets,
            _ => &[],
        }
    }
}

impl StatementKind {
    /// The lists of statements directly inside it.
    pub fn parts(&self) -> Vec<&[Statement]> {
        match self {
            StatementKind::Block(block) => {
                let handlers = block.handlers.iter().map(|handler| &handler.statements[..]);
                [&block.statements[..]].into_iter().chain(handlers).collect()
            }
            StatementKind::If { branches, otherwise } | StatementKind::Case { branches, otherwise, .. } => {
                branches.iter().map(|branch| &branch.statements[..]).chain(otherwise.as_deref()).collect()
            }
            StatementKind::Loop(repeated) => vec![&repeated.statements],
            _ => Vec::new(),
        }
    }

    /// What it may assign a row to, other than as an argument of CALL.
    pub fn targets(&self) -> &[Path] {
        match self {
            StatementKind::Assign { target, .. } => core::slice::from_ref(target),
            StatementKind::Run { into: Some(Into { targets, .. }), .. } | StatementKind::Fetch { targets, .. } => {
                targets
            }
            StatementKind::Loop(repeated) => repeated.kind.targets(),
            _ => &[],
        }
    }

    pub fn is_call(&self) -> bool {
        matches!(self, StatementKind::Run { source: Source::Static(sql), .. } if matches!(sql.kind, super::StatementKind::Call(..)))
    }
}
