//! Static checks, labels and control-flow graphs for the reversible language Janus.
