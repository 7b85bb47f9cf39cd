//! Runs a program through an [`Engine`](crate::execution::engine::Engine): its top level, then
//! each check. The `htdpc` command and every built executable share this code, and so report alike.
//!
//! `session` runs the stages under their `limits` and emits the events that make a [`record`].
//! `checks` judges a check, with the help of `property`. `explain`, `mismatch` and `violations` put
//! a fault into words. [`isolate`] runs sessions in child processes, and [`report`] writes their
//! records.

mod checks;
pub mod child;
pub mod executable;
mod exit;
mod explain;
pub mod findings;
pub mod isolate;
pub mod limits;
mod milestones;
mod mismatch;
mod property;
pub mod record;
pub mod report;
mod session;
mod unit_tests;
mod violations;
mod worker;

pub use exit::{Exit, report_panics, tell};
pub use record::Sink;
pub use session::{Ending, Scope, Session, planned_checks, run, run_and_tell, test, test_fairly};
