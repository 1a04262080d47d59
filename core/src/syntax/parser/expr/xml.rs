//! The XML forms. They are read, so that a slip in one is found, but not typed.

use sqlparser::keywords::Keyword as K;

use super::special::Form;
use crate::phrases::syntax as phrases;
use crate::syntax::parser::cursor::{COMMA, OPEN, refuse};
use crate::syntax::parser::{Parsed, Parser};

impl<'s> Parser<'s> {
    /// The function that the next word, which a parenthesis follows, starts.
    pub(super) fn xml_function(&self) -> Option<Form<'s>> {
        let form: Form = match self.word() {
            "xmlconcat" => |parser, _| parser.untyped("XMLCONCAT", |parser| parser.expr_list().map(drop)),
            "xmlelement" => |parser, _| parser.untyped("XMLELEMENT", Self::xml_element),
            "xmlexists" => |parser, _| parser.untyped("XMLEXISTS", Self::xml_path_and_document),
            "xmlforest" => |parser, _| parser.untyped("XMLFOREST", Self::xml_attribute_list),
            "xmlparse" => |parser, _| parser.untyped("XMLPARSE", Self::xml_parse),
            "xmlpi" => |parser, _| parser.untyped("XMLPI", Self::xml_instruction),
            "xmlroot" => |parser, _| parser.untyped("XMLROOT", Self::xml_root),
            "xmlserialize" => |parser, _| parser.untyped("XMLSERIALIZE", Self::xml_serialize),
            _ => return None,
        };
        Some(form)
    }

    fn xml_element(&mut self) -> Parsed<()> {
        self.expect(K::NAME)?;
        self.col_label()?;
        if self.word_at(1) == "xmlattributes" && self.token_at(2) == OPEN && self.eat(", xmlattributes") {
            self.parenthesised(Self::xml_attribute_list)?;
        }
        self.after(COMMA, Self::expr_list).map(drop)
    }

    fn xml_attribute_list(&mut self) -> Parsed<()> {
        self.list(|parser| parser.a_expr().and_then(|_| parser.after(K::AS, Self::col_label))).map(drop)
    }

    fn xml_parse(&mut self) -> Parsed<()> {
        self.document_or_content()?;
        self.eat_phrase(&["preserve whitespace", "strip whitespace"]);
        Ok(())
    }

    fn xml_instruction(&mut self) -> Parsed<()> {
        self.expect(K::NAME)?;
        self.col_label()?;
        self.after(COMMA, Self::a_expr).map(drop)
    }

    fn xml_root(&mut self) -> Parsed<()> {
        self.a_expr()?;
        self.expect(", version")?;
        if !self.eat([K::NO, K::VALUE]) {
            self.a_expr()?;
        }
        if self.eat(", standalone") {
            self.expect_phrase(&["yes", "no value", "no"])?;
        }
        Ok(())
    }

    fn xml_serialize(&mut self) -> Parsed<()> {
        self.document_or_content()?;
        self.expect(K::AS)?;
        self.simple_typename()?;
        self.eat_phrase(&["indent", "no indent"]);
        Ok(())
    }

    /// With the expression after it.
    fn document_or_content(&mut self) -> Parsed<()> {
        self.expect_phrase(&["document", "content"])?;
        self.a_expr().map(drop)
    }

    /// `c_expr xmlexists_argument`
    fn xml_path_and_document(&mut self) -> Parsed<()> {
        const XML_PASSING_MECH: [&str; 2] = ["by ref", "by value"];
        self.nested(Self::c_expr)?;
        self.expect(K::PASSING)?;
        self.eat_phrase(&XML_PASSING_MECH);
        self.nested(Self::c_expr)?;
        self.eat_phrase(&XML_PASSING_MECH);
        Ok(())
    }

    /// What stands in the parentheses of XMLTABLE.
    pub fn xmltable(&mut self) -> Parsed<()> {
        if self.token_at(1) == OPEN && self.eat(K::XMLNAMESPACES) {
            self.parenthesised_list(Self::xml_namespace_el)?;
            self.expect(COMMA)?;
        }
        self.xml_path_and_document()?;
        self.expect(K::COLUMNS)?;
        self.list(Self::xmltable_column_el).map(drop)
    }

    fn xml_namespace_el(&mut self) -> Parsed<()> {
        let is_default = self.eat(K::DEFAULT);
        self.b_expr()?;
        if is_default { Ok(()) } else { self.expect(K::AS).and_then(|()| self.col_label().map(drop)) }
    }

    fn xmltable_column_el(&mut self) -> Parsed<()> {
        self.col_id()?;
        if self.eat([K::FOR, K::ORDINALITY]) {
            return Ok(());
        }
        self.typename()?;
        loop {
            if self.eat_one_of(&[K::PATH, K::DEFAULT]).is_some() {
                self.b_expr()?;
            } else if self.is_ident_at(0) {
                // The server reads any name as an option's, and has none but those above.
                let option = self.advance();
                return self.b_expr().and_then(|_| refuse(option, &phrases::COLUMN_OPTION));
            } else if self.eat_phrase(&["null", "not null"]).is_none() {
                return Ok(());
            }
        }
    }
}
