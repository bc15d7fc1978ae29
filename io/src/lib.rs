//! Source files and protocol framing for the Janus tools.
