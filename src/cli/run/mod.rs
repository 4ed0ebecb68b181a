//! Finds a run's inputs and outputs, and gives each input to the tool.

pub mod batch;
pub mod destination;
pub mod extract;
mod job;
mod naming;
mod plan;
mod task;
pub mod trees;
mod work;
pub mod wrapped;

pub use naming::Naming;
pub use task::Task;
pub use work::{Pass, Work};
