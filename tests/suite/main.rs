//! The integration tests, as modules of one binary.

mod blind_spots;
mod commands;
mod exact;
mod export;
mod faults;
mod giving_up;
#[cfg(unix)]
mod manual;
mod manufactured;
mod pendulum;
mod properties;
mod seeded;
mod validate;
