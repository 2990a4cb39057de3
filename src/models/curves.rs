//! Each model's theoretical summary functions.
