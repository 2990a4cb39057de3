//! Windows, model text, the measures and the generators of the papers, through the public interface.

mod extremes;
mod manual;
mod matern;
mod measures;
mod pins;
mod rules;
mod shapes;
mod stable;
mod support;
mod targets;
mod text;
mod thinning;
mod tiles;
mod voronoi;
mod windows;
