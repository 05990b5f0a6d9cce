//! Checks and runs Standard ML '97.
//!
//! ```
//! let program = refml::check("val c = ref 5; c := !c + 1; print (Int.toString (!c));")?;
//! assert!(program.types().starts_with("val c : int ref\n"));
//! assert_eq!(program.run().stdout, b"6");
//!
//! let rejection = refml::check("val c = ref 5\nval n = c + 1").unwrap_err();
//! assert_eq!(rejection.diagnostics()[0].line(), 2);
//! # Ok::<(), refml::Rejection>(())
//! ```
#![warn(missing_docs)]

mod algol;
mod api;
mod basis;
mod bindings;
mod cli;
mod encoding;
mod golden;
mod lang;
mod load;
mod lsp;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod probe;
mod program;
mod project;
mod repl;
mod report;
mod source;
mod step;
mod translate;

pub use api::{Diagnostic, Output, Program, Rejection, check};

/// The `refml` command. Not part of the library's interface.
#[doc(hidden)]
pub use cli::main;

/// What `refml test` records, for our own golden tests. Not part of the library's interface.
#[doc(hidden)]
pub use golden::{Recorder, Transcript};
