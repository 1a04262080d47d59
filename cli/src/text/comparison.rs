//! Every system's, or every version's, verdict on each statement, one beneath the other.

use std::io;

use whycast_core::Dialect;
use whycast_core::playground::{Comparison, Outcome, Verdict};

use super::{Printer, Tone, abridged};

type Naming = fn(Dialect) -> &'static str;

impl Printer<'_> {
    pub fn comparisons(&mut self, all: &[Comparison], dialects: &[Dialect], explain: bool) -> io::Result<()> {
        let base = Dialect::default();
        let are_versions = dialects == Dialect::POSTGRES_VERSIONS;
        let name = if are_versions { Dialect::versioned_name } else { Dialect::name };
        for Comparison { verdicts } in all {
            let Some(first) = verdicts.first() else { continue };
            self.begin(&first.statement)?;
            self.snippet(first.statement.span, Vec::new())?;
            verdicts.iter().try_for_each(|verdict| self.verdict(verdict, name))?;
            // Of versions that agree, the last speaks for all.
            let agree = |a: &Verdict, b: &Verdict| are_versions && (&a.summary, &a.value) == (&b.summary, &b.value);
            let mut speakers = verdicts.chunk_by(agree).filter_map(<[Verdict]>::last);
            speakers.try_for_each(|verdict| self.parting(verdict, base, name))?;
            for verdict in verdicts.iter().filter(|_| explain) {
                let dialect = verdict.dialect;
                self.line(&[])?;
                self.line(&[(Tone::Answer, dialect.title()), (Tone::Faint, &format!(": {}", dialect.verification()))])?;
                self.statement(&verdict.statement)?;
            }
        }
        Ok(())
    }

    fn verdict(&mut self, verdict: &Verdict, name: Naming) -> io::Result<()> {
        let (tone, lead) = match verdict.outcome {
            Outcome::Accepted => (Tone::Answer, ""),
            Outcome::Rejected => (Tone::Error, "error: "),
            Outcome::Unreadable => (Tone::Error, "could not be read: "),
            Outcome::NotModelled => (Tone::Faint, "not modelled: "),
            Outcome::NotChecked => (Tone::Faint, "not checked: "),
        };
        let value = verdict.value.as_ref().map_or(String::new(), |value| format!(" = {}", abridged(value, 80)));
        self.line(&[
            (Tone::Warning, if verdict.differs { "  ≠ " } else { "    " }),
            (Tone::Plain, &format!("{:14}", name(verdict.dialect))),
            (tone, &format!("{lead}{}", verdict.summary)),
            (Tone::Plain, &value),
        ])
    }

    fn parting(&mut self, verdict: &Verdict, base: Dialect, name: Naming) -> io::Result<()> {
        let Some(parting) = &verdict.parting else { return Ok(()) };
        self.paragraph(Tone::Warning, "  differs: ", &parting.summary)?;
        for (dialect, step) in [(base, &parting.base), (verdict.dialect, &parting.other)] {
            if let Some(step) = step {
                let assumed = if step.assumed { " (assumed)" } else { "" };
                self.paragraph(Tone::Faint, &format!("    {}: ", name(dialect)), &format!("{}{assumed}", step.text))?;
            }
        }
        Ok(())
    }
}
