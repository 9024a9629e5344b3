//! The one integration-test binary. Each module runs the real program on temporary sites.

mod audit;
mod foreign;
mod model;
mod publish;
mod reorganise;
mod support;
mod workstation;
