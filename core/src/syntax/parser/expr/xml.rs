//! The XML forms.

use sqlparser::keywords::Keyword as K;

use super::special::Form;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Addition;
use crate::syntax::parser::cursor::{COMMA, OPEN, refuse_name};
use crate::syntax::parser::{Parsed, Parser};

pub(super) fn xml(function: XmlFunction, arguments: Vec<Expr>, options: &[Option<&str>]) -> ExprKind {
    xml_with_names(function, Vec::new(), arguments, options)
}

fn xml_with_names(
    function: XmlFunction,
    named: Vec<SelectItem>,
    arguments: Vec<Expr>,
    options: &[Option<&str>],
) -> ExprKind {
    let options = options.iter().flatten().map(|&option| option.into()).collect();
    ExprKind::Xml(Box::new(Xml { function, named, arguments, options }))
}

impl<'s> Parser<'s> {
    /// The function that the next word, which a parenthesis follows, starts.
    pub(super) fn xml_function(&self) -> Option<Form<'s>> {
        let form: Form = match self.word() {
            "xmlconcat" => |parser, _| Ok(xml(XmlFunction::Concat, parser.parenthesised(Self::expr_list)?, &[])),
            "xmlelement" => |parser, _| parser.parenthesised(Self::xml_element),
            "xmlexists" => {
                |parser, _| Ok(xml(XmlFunction::Exists, parser.parenthesised(Self::xml_path_and_document)?.into(), &[]))
            }
            "xmlforest" => |parser, _| {
                let elements = parser.parenthesised_list(Self::xml_attribute_el)?;
                Ok(xml_with_names(XmlFunction::Forest, elements, Vec::new(), &[]))
            },
            "xmlparse" => |parser, _| parser.parenthesised(Self::xml_parse),
            "xmlpi" => |parser, _| parser.parenthesised(Self::xml_instruction),
            "xmlroot" => |parser, _| parser.parenthesised(Self::xml_root),
            "xmlserialize" => |parser, _| parser.parenthesised(Self::xml_serialize),
            _ => return None,
        };
        Some(form)
    }

    fn xml_element(&mut self) -> Parsed<ExprKind> {
        self.expect(K::NAME)?;
        let (name, mut attributes) = (self.col_label()?, Vec::new());
        if self.word_at(1) == "xmlattributes" && self.token_at(2) == OPEN && self.eat(", xmlattributes") {
            attributes = self.parenthesised_list(Self::xml_attribute_el)?;
        }
        let content = self.after(COMMA, Self::expr_list)?.unwrap_or_default();
        Ok(xml_with_names(XmlFunction::Element, attributes, content, &[Some(&name.text)]))
    }

    fn xml_attribute_el(&mut self) -> Parsed<SelectItem> {
        Ok(SelectItem { expr: self.a_expr()?, alias: self.after(K::AS, Self::col_label)? })
    }

    fn xml_parse(&mut self) -> Parsed<ExprKind> {
        let (whole, text) = (self.document_or_content()?, self.a_expr()?);
        let whitespace = self.eat_phrase(&["preserve whitespace", "strip whitespace"]);
        Ok(xml(XmlFunction::Parse, vec![text], &[Some(whole), whitespace.or(Some("strip whitespace"))]))
    }

    fn xml_instruction(&mut self) -> Parsed<ExprKind> {
        self.expect(K::NAME)?;
        let name = self.col_label()?;
        let content = self.after(COMMA, Self::a_expr)?.into_iter().collect();
        Ok(xml(XmlFunction::Instruction, content, &[Some(&name.text)]))
    }

    fn xml_root(&mut self) -> Parsed<ExprKind> {
        let mut arguments = vec![self.a_expr()?];
        self.expect(", version")?;
        if !self.eat([K::NO, K::VALUE]) {
            arguments.push(self.a_expr()?);
        }
        let standalone = self.after(", standalone", |parser| parser.expect_phrase(&["yes", "no value", "no"]))?;
        Ok(xml(XmlFunction::Root, arguments, &[standalone]))
    }

    fn xml_serialize(&mut self) -> Parsed<ExprKind> {
        let (whole, value) = (self.document_or_content()?, self.a_expr()?);
        self.expect(K::AS)?;
        let ty = self.simple_typename()?;
        let phrases: &[&str] = if self.lacks(Addition::XmlIndent) { &[] } else { &["indent", "no indent"] };
        let indent = self.eat_phrase(phrases).filter(|&indent| indent == "indent");
        Ok(xml(XmlFunction::Serialize(ty), vec![value], &[Some(whole), indent]))
    }

    fn document_or_content(&mut self) -> Parsed<&'static str> {
        self.expect_phrase(&["document", "content"])
    }

    /// `c_expr xmlexists_argument`
    fn xml_path_and_document(&mut self) -> Parsed<[Expr; 2]> {
        const XML_PASSING_MECH: [&str; 2] = ["by ref", "by value"];
        let path = self.nested(Self::c_expr)?;
        self.expect(K::PASSING)?;
        self.eat_phrase(&XML_PASSING_MECH);
        let document = self.nested(Self::c_expr)?;
        self.eat_phrase(&XML_PASSING_MECH);
        Ok([path, document])
    }

    /// What stands in the parentheses of XMLTABLE.
    pub fn xmltable(&mut self) -> Parsed<FromKind> {
        let mut namespaces = Vec::new();
        if self.token_at(1) == OPEN && self.eat(K::XMLNAMESPACES) {
            namespaces = self.parenthesised_list(Self::xml_namespace_el)?;
            self.expect(COMMA)?;
        }
        let [rows, document] = self.xml_path_and_document()?;
        self.expect(K::COLUMNS)?;
        let columns = self.list(Self::xmltable_column_el)?;
        Ok(FromKind::XmlTable(Box::new(XmlTable { namespaces, rows, document, columns })))
    }

    fn xml_namespace_el(&mut self) -> Parsed<XmlNamespace> {
        let start = self.span();
        let (is_default, uri) = (self.eat(K::DEFAULT), self.b_expr()?);
        let name = if is_default { None } else { Some(self.expect(K::AS).and_then(|()| self.col_label())?) };
        Ok(XmlNamespace { span: self.since(start), uri, name })
    }

    fn xmltable_column_el(&mut self) -> Parsed<XmlColumn> {
        let name = self.col_id()?;
        let (mut is_set, mut ty, mut options) = (false, None, Vec::new());
        if !self.eat([K::FOR, K::ORDINALITY]) {
            (is_set, ty) = (self.at(K::SETOF), Some(self.typename()?));
            while let (start, Some(option)) = (self.span(), self.xmltable_column_option_el()?) {
                options.push((start, option));
            }
        }
        Ok(XmlColumn { span: self.since(name.span), name, ty, is_set, options })
    }

    fn xmltable_column_option_el(&mut self) -> Parsed<Option<XmlOption>> {
        if !self.at(K::PATH) && !self.at(K::DEFAULT) && !self.is_ident_at(0) {
            return Ok(self.eat_phrase(&["null", "not null"]).map(|_| XmlOption::Nullability));
        }
        // The server reads any name as an option's, and has none but these.
        let (option, value) = (self.col_label()?, self.b_expr()?);
        match &*option.text {
            "path" => Ok(Some(XmlOption::Path(value))),
            "default" => Ok(Some(XmlOption::Default(value))),
            "__pg__is_not_null" => refuse_name(option.span, &phrases::RESERVED_OPTION),
            _ => refuse_name(option.span, &phrases::COLUMN_OPTION),
        }
    }
}
