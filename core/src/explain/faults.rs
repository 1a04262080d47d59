//! The faults in a PL/pgSQL body: errors that the server raises only when it gets there.

use super::Checked;
use crate::answer::{Step, Warning};
use crate::prelude::*;
use crate::tree::Fault;

impl<'a> Checked<'a> {
    pub(super) fn fault_warning(&self, fault: &'a Fault) -> Warning {
        let reasons = self.fault_reasons(fault).into_iter().map(|step| step.text);
        let message = reasons.fold(self.fault_lead(fault), |message, reason| format!("{message} {reason}"));
        Warning { name: "run-time-error".into(), span: fault.problem.span, message }
    }

    fn fault_lead(&self, fault: &Fault) -> String {
        let (message, code) = (self.message(&fault.problem), fault.problem.message.code);
        let when = if fault.needs_value { "when it is reached with any value but NULL" } else { "when it is reached" };
        let caught = if fault.is_caught { " WHEN OTHERS then catches the error." } else { "" };
        format!("This fails {when}: {message} ({code}).{caught}")
    }

    fn fault_reasons(&self, fault: &'a Fault) -> Vec<Step> {
        self.about(&fault.problem).diagnosis().into_iter().map(|(rule, text)| self.step(rule, text)).collect()
    }

    pub(super) fn fault_steps(&self, fault: &'a Fault) -> Vec<Step> {
        let mut steps = self.fault_reasons(fault);
        steps.insert(0, self.step(&super::topics::RUN_TIME, self.fault_lead(fault)));
        steps
    }
}
