// Package analysis turns a parsed file into a model, and a model into facts.
// It has no wording and does no I/O.
package analysis
