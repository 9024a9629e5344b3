//! Finding faults in a site.
