//! The four languages, named as their files' extensions are.

use std::path::Path;

use clap::ValueEnum;
use refml_syntax::ast::Language;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Lang {
    /// Standard ML
    Sml,
    /// TFL with references
    Tfl,
    /// FL!
    Fl,
    /// Modernized Algol
    Ma,
}

impl Lang {
    pub fn named(name: &str) -> Option<Lang> {
        Lang::from_str(name, true).ok()
    }

    pub fn by_extension(path: &Path) -> Option<Lang> {
        Lang::named(path.extension()?.to_str()?)
    }

    pub fn of(path: &Path) -> Lang {
        Lang::by_extension(path).unwrap_or(Lang::Sml)
    }

    /// `None` for Modernized Algol, which has a parser and a checker of its own.
    pub fn language(self) -> Option<Language> {
        match self {
            Lang::Sml => Some(Language::Sml),
            Lang::Tfl => Some(Language::Tfl),
            Lang::Fl => Some(Language::Fl),
            Lang::Ma => None,
        }
    }
}
