//! A machine that runs Janus programs in both directions and keeps no history.
