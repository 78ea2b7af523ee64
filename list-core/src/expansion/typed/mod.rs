//! What typed literals, templates and patterns expand to.

mod pattern;
mod template;

pub use pattern::*;
pub use template::*;
