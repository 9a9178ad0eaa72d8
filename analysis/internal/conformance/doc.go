// Package conformance has no code. Its tests hold every registered kind of
// constraint, on every shape that it takes, to what the rest of riglint relies on.
// They make their own specimens from the kinds' forms, so a new kind needs none.
package conformance
