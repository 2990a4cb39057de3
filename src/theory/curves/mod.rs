//! The summary functions of the models, in closed form.
