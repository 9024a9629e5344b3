//! Changes to a site as plans.
