//! Reading the value of an option from the name that the tools have for it.

use crate::error::{Error, Result};
use crate::words;

/// Implements `FromStr` for a type that has `ALL` and `name`. `$what` is what an error calls it.
macro_rules! from_name {
    ($type:ty, $what:literal) => {
        /// Reads a [name](Self::name), in capitals or not.
        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let index = crate::named::position($what, name, &Self::ALL.map(Self::name))?;
                Ok(Self::ALL[index])
            }
        }
    };
}
pub(crate) use from_name;

pub(crate) fn position(what: &str, name: &str, names: &[&str]) -> Result<usize> {
    names.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        Error::refused(format!("the {what} has to be {}, not {name:?}", words::list(names, "or")))
    })
}
