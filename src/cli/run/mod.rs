//! Finds a run's inputs and outputs, and gives each input to the tool.

pub mod archives;
pub mod batch;
pub mod destination;
pub mod dictionaries;
mod job;
mod naming;
mod passed;
mod plan;
mod task;
pub mod trees;
mod work;

pub use naming::Naming;
pub use task::Task;
pub use work::{Pass, Work};
