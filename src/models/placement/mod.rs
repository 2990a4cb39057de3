//! Nodes placed by a rule, a map or another pattern.
