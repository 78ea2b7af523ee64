//! Checks against real Schemes and real files, all from Debian packages that `.ci/run` installs.

mod calls;
mod corpus;
mod differential;
#[path = "../support/mod.rs"]
mod support;
