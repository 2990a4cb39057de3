//! The C boundary: checks and conversions, no algorithms.
