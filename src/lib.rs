//! Node layouts for network simulators.
