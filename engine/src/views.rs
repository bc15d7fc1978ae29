//! Ways of looking at a configuration. None of them changes it.

pub(crate) mod configuration;
pub(crate) mod records;
pub(crate) mod store;
pub(crate) mod values;
pub(crate) mod watches;
pub(crate) mod wording;
