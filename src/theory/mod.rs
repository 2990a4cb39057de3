//! What theory predicts for the models.

pub(crate) mod curves;
pub(crate) mod intensity;
