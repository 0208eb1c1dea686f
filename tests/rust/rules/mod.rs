//! Rules on a route.

mod case;
mod cuts;
mod known_answers;
mod mixes;
