//! The SQL/JSON and XML forms. They are never folded, and each has its own rule for being immutable.

use super::folded::Folded;
use super::folding::Folder;
use super::sources;
use crate::catalog::{TypeId, Volatility};
use crate::datum::Value;
use crate::problem::Fact;
use crate::tree::{Form, FormKind, NodeId};

impl Folder<'_> {
    pub fn form(&self, id: NodeId, form: &Form, inputs: &[Folded]) -> Folded {
        let (catalog, whole) = (self.context.catalog, Folded::of(inputs));
        let stable = |what: Fact, because| whole.clone().under(self.culprit(id, what, Volatility::Stable, because));
        let mut types = self.analysis[id].children.iter().map(|&child| self.analysis[child].ty);
        let called = match (&form.kind, inputs) {
            // These three stand for calls of strict functions.
            (FormKind::ToJson, _) if form.keyword == "PASSING" => {
                stable("its conversion to JSON".into(), sources::PRINTS)
            }
            (FormKind::Decode(_), _) => stable("reading bytes as text".into(), sources::ENCODINGS),
            (FormKind::Encode, _) => stable("writing text as bytes".into(), sources::ENCODINGS),
            (FormKind::Build(_) | FormKind::ToJson, _) => {
                return match types.find(|ty| sources::is_text_stable(catalog, ty.id, false)) {
                    Some(ty) => stable(sources::conversion(ty.id, TypeId::JSON), sources::of_text(catalog, ty.id)),
                    None => whole,
                };
            }
            (FormKind::Path(_), [_, path, ..]) => {
                let times = types.filter(|&ty| self.context.kind(ty).is_temporal()).count();
                return match path.value() {
                    _ if path.varies() => {
                        stable(form.keyword.into(), "its path is no constant, so it may compare times across zones")
                    }
                    // A path with a method for dates or times is not kept as a value.
                    Some(Value::Null | Value::JsonPath(_)) if times < 2 => whole,
                    _ => whole.and(&Folded::unknown()),
                };
            }
            (FormKind::Xml(_), _)
                if self.system.policy().xml_prints_stably && matches!(form.keyword, "XMLELEMENT" | "XMLFOREST") =>
            {
                return stable(form.keyword.into(), sources::PRINTS);
            }
            _ => return whole,
        };
        called.unless_null(inputs)
    }
}
