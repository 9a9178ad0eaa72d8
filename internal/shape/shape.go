// Package shape says what each sort of geometry is.
package shape

// MaxDim is the largest dimension of a model.
const MaxDim = 16
