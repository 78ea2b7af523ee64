//! Checks against real programs and real files, all from Debian packages that `.ci/run` installs.

mod calls;
mod corpus;
mod differential;
mod documents;
mod emacs;
mod kicad;
mod replies;
mod styles;
#[path = "../support/mod.rs"]
mod support;
mod z3;
