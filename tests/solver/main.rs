//! Tests of the solver against independent truth.
