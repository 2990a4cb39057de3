//! Determinantal processes.
