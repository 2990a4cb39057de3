//! Cluster and Cox processes.
