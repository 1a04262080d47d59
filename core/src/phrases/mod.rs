//! Every sentence, as a template. Rules and checks point at these and supply facts; nothing is worded until it is shown.
//!
//! `{0}`, `{1}` and so on stand for the facts.

/// An error's first line.
#[derive(Debug)]
pub struct Message {
    /// The SQLSTATE, or empty where there is none.
    pub code: &'static str,
    pub template: &'static str,
}

/// A documented rule of some system.
#[derive(Debug)]
pub struct Rule {
    /// Stable, hyphenated, and shared by systems that have the same rule.
    pub name: &'static str,
    /// A few words, for the head of a column.
    pub title: &'static str,
    /// What the rule did here.
    pub sentence: &'static str,
    /// For a rule that narrows overloads: why one fell to it. Filled with an argument's position, its type and the
    /// parameter's type; where no single argument decided it, `sentence` stands in.
    pub removes: &'static str,
    /// Where the system documents it.
    pub link: &'static str,
    /// It says only whether a value can be NULL, and so has no bearing on which type or value that is.
    #[cfg(feature = "playground")]
    pub is_about_nullability: bool,
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        core::ptr::eq(self, other)
    }
}

/// Pairs each shared message that a system words differently with its own.
pub type Rewording = [(&'static Message, Message)];

/// Defines `Message`s: `NAME = "sqlstate" "template";`
macro_rules! messages {
    ($($(#[$doc:meta])* $name:ident = $code:literal $template:literal;)*) => {
        $($(#[$doc])* pub static $name: $crate::phrases::Message =
            $crate::phrases::Message { code: $code, template: $template };)*
    };
}

/// Defines `Rule`s: `NAME = "name", "title", LINK, "sentence";`, with `, "removes"` after the sentence for overload rules.
/// A block that starts with `nullability:` holds rules that are about that alone.
macro_rules! rules {
    (nullability: $($rules:tt)*) => { rules! { @true $($rules)* } };
    (@$nullability:literal $($(#[$doc:meta])* $id:ident = $name:literal, $title:literal, $link:expr, $sentence:literal $(, $removes:literal)?;)*) => {
        $($(#[$doc])* pub static $id: $crate::phrases::Rule = $crate::phrases::Rule {
            name: $name, title: $title, sentence: $sentence, removes: concat!("" $(, $removes)?), link: $link,
            #[cfg(feature = "playground")]
            is_about_nullability: $nullability,
        };)*
    };
    ($($rules:tt)*) => { rules! { @false $($rules)* } };
}

pub mod attachments;
pub mod blocks;
pub mod collations;
pub mod definitions;
pub mod errors;
pub mod extensions;
pub mod forms;
pub mod generated;
pub mod json;
pub mod operator_classes;
pub mod partitions;
pub mod plpgsql;
pub mod rules;
pub mod syntax;
pub mod utilities;
pub mod values;
pub mod volatility;
