// Package formula is the arithmetic of the language: its operators and functions,
// and expressions in unknown numbers, with their exact derivatives. It knows no geometry.
package formula

import (
	"math"
	"slices"
)

// Formula is an expression as a list of steps. Each step uses only earlier ones,
// and the last gives the value.
type Formula []Step

// Step is an Operation on earlier steps, or else a variable, or else a number.
type Step struct {
	Operation *Operation
	// X and Y are the steps that the Operation takes. For a unary one they are the same.
	X, Y int
	// Variable counts from zero. It has a meaning where IsVariable.
	Variable   int
	IsVariable bool
	Number     float64
}

// Add appends a step, and returns its index.
func (f *Formula) Add(step Step) int {
	*f = append(*f, step)
	return len(*f) - 1
}

// IsFinite reports whether x is a number, and not infinite.
func IsFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// results gives the value of each step, and whether all are finite.
func (f Formula) results(variables []float64) (results []float64, finite bool) {
	results = make([]float64, len(f))
	finite = true
	for i, step := range f {
		switch {
		case step.Operation != nil:
			results[i] = step.Operation.Apply(results[step.X], results[step.Y])
		case step.IsVariable:
			results[i] = variables[step.Variable]
		default:
			results[i] = step.Number
		}
		finite = finite && IsFinite(results[i])
	}
	return results, finite
}

// Value evaluates the formula. It is not defined where any step is not finite.
func (f Formula) Value(variables []float64) (value float64, defined bool) {
	results, defined := f.results(variables)
	return results[len(f)-1], defined
}

// steepest stands for the infinite slope at the edge of a domain, as of sqrt at 0. It is
// about the slope there one rounding error inside, 1/√ε.
const steepest = 1e8

// Gradient gives the derivative by each variable, where the formula is defined.
// The formula must be OnBranch.
//
// This is automatic differentiation in reverse: each step, from the last, passes
// the derivative of the whole by itself on to the steps that it takes, by the chain rule.
func (f Formula) Gradient(variables []float64) []float64 {
	results, _ := f.results(variables)
	gradient := make([]float64, len(variables))
	byStep := make([]float64, len(f))
	byStep[len(f)-1] = 1
	for i, step := range slices.Backward(f) {
		switch {
		case step.Operation != nil:
			byX, byY := step.Operation.slopes(results[step.X], results[step.Y], results[i])
			byStep[step.X] += byStep[i] * tamed(byX)
			byStep[step.Y] += byStep[i] * tamed(byY)
		case step.IsVariable:
			gradient[step.Variable] += byStep[i]
		}
	}
	return gradient
}

// tamed makes a slope finite. One that does not exist, as that of a negative number's power by its exponent, counts as none.
func tamed(slope float64) float64 {
	switch {
	case math.IsNaN(slope):
		return 0
	case math.IsInf(slope, 0):
		return math.Copysign(steepest, slope)
	}
	return slope
}

// OnBranch returns the smooth formula that agrees with f around some values of its
// variables: each abs, min and max gives way to the branch that it takes there. It
// numbers afresh the variables that are left, and kept lists their old numbers.
func (f Formula) OnBranch(variables []float64) (branch Formula, kept []int) {
	results, _ := f.results(variables)
	var copyStep func(i int) int
	copyStep = func(i int) int {
		step := f[i]
		operation := step.Operation
		switch {
		case step.IsVariable:
			kept = append(kept, step.Variable)
			step.Variable = len(kept) - 1
			return branch.Add(step)
		case operation == nil:
			return branch.Add(step)
		case operation.branch == nil:
		case operation.branch(results[step.X], results[step.Y]):
			return copyStep(step.X)
		case !operation.Unary:
			return copyStep(step.Y)
		default:
			step.Operation = Negate
		}
		step.X = copyStep(step.X)
		if operation.Unary {
			step.Y = step.X
		} else {
			step.Y = copyStep(step.Y)
		}
		return branch.Add(step)
	}
	copyStep(len(f) - 1)
	return branch, kept
}

// Equal reports whether two formulas take the same steps, with numbers that differ by at most a share of their size.
func Equal(f, g Formula, slack float64) bool {
	return slices.EqualFunc(f, g, func(a, b Step) bool {
		near := math.Abs(a.Number-b.Number) <= slack*math.Abs(a.Number)
		a.Number = b.Number
		return near && a == b
	})
}
