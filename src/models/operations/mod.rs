//! Patterns made from other patterns.

mod combine;
mod users;
