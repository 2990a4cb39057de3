//! Hard-core and Gibbs processes.
