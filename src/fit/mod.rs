//! Fitting models to real sites.
