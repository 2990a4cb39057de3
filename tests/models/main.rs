//! The point processes, each against theory, spatstat or a literal implementation.

mod clusters;
mod determinantal;
mod gibbs;
mod placement;
mod rules;
mod support;
mod theory;
