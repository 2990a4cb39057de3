//! The inhomogeneity measures.
