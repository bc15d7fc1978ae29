//! Reverse debug adapter for the reversible language Janus.
