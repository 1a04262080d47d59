//! The XML forms.

use super::{Expr, Ident, SelectItem, TypeName};
use crate::prelude::*;
use crate::span::Span;

#[derive(Debug)]
pub struct Xml {
    pub function: XmlFunction,
    /// The attributes of XMLELEMENT, or the elements of XMLFOREST.
    pub named: Vec<SelectItem>,
    pub arguments: Vec<Expr>,
    /// The name and the keywords that bear on its value and not on its type, such as `document`.
    pub options: Vec<String>,
}

#[derive(Debug)]
pub enum XmlFunction {
    Concat,
    Element,
    Exists,
    Forest,
    Parse,
    Instruction,
    Root,
    Serialize(TypeName),
    IsDocument,
}

impl Xml {
    /// Its usual name, and the name that it gives to an output column.
    pub fn names(&self) -> (&'static str, Option<&'static str>) {
        let (keyword, column) = match self.function {
            XmlFunction::Concat => ("XMLCONCAT", "xmlconcat"),
            XmlFunction::Element => ("XMLELEMENT", "xmlelement"),
            XmlFunction::Exists => ("XMLEXISTS", "xmlexists"),
            XmlFunction::Forest => ("XMLFOREST", "xmlforest"),
            XmlFunction::Parse => ("XMLPARSE", "xmlparse"),
            XmlFunction::Instruction => ("XMLPI", "xmlpi"),
            XmlFunction::Root => ("XMLROOT", "xmlroot"),
            XmlFunction::Serialize(_) => ("XMLSERIALIZE", "xmlserialize"),
            XmlFunction::IsDocument => return ("IS DOCUMENT", None),
        };
        (keyword, Some(column))
    }
}

#[derive(Debug)]
pub struct XmlTable {
    pub namespaces: Vec<XmlNamespace>,
    pub rows: Expr,
    pub document: Expr,
    pub columns: Vec<XmlColumn>,
}

#[derive(Debug)]
pub struct XmlNamespace {
    pub span: Span,
    pub uri: Expr,
    /// `None` for the default namespace.
    pub name: Option<Ident>,
}

#[derive(Debug)]
pub struct XmlColumn {
    pub span: Span,
    pub name: Ident,
    /// `None` is FOR ORDINALITY.
    pub ty: Option<TypeName>,
    pub is_set: bool,
    /// Each with the span of its first word. The grammar lets them repeat.
    pub options: Vec<(Span, XmlOption)>,
}

#[derive(Debug)]
pub enum XmlOption {
    Path(Expr),
    Default(Expr),
    /// NULL or NOT NULL.
    Nullability,
}
