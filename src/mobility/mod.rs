//! Walks that move the nodes of a pattern.
