//! Summary functions and indices of a pattern.
