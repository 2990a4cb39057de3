//! Density maps, and the ways in which models follow one.
//!
//! - Cluster and Cox processes are thinned by the map, in their own samplers.
//! - Models with a radius propose nodes from an [`Activity`], which makes up for their repulsion.
//! - Models without a length of their own are drawn evenly, and moved by a [`Transport`].

mod activity;
mod density;
mod smoothing;
mod source;
mod transport;

pub(crate) use activity::{Activity, Crowding, Response};
pub(crate) use density::Map;
pub(crate) use source::{
    Density, Function, KEYS, Source, check_weights, has_key, is_given, with_map_keys,
};
pub(crate) use transport::Transport;
