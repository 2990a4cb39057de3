//! Windows, model text, the measures and the generators of the papers, through the public interface.

mod matern;
mod measures;
mod rules;
mod stable;
mod support;
mod targets;
mod text;
mod thinning;
mod tiles;
mod voronoi;
