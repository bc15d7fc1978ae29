//! Language server for the reversible language Janus.
