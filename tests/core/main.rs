//! Windows, model text, the measures and the generators of the papers, through the public interface.

mod measures;
mod support;
