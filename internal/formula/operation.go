package formula

import (
	"math"
	"slices"
	"strings"

	"riglint/internal/vector"
)

// Operation is an operator or function of one or two numbers. One that takes one ignores y.
type Operation struct {
	Name string
	// Unary is true where it takes one number. Folds is true where a call may have any number, taken in pairs.
	Unary, Folds bool
	Apply        func(x, y float64) float64

	// slopes gives the derivatives by x and y, where Apply gave result.
	slopes func(x, y, result float64) (byX, byY float64)
	// branch is for an operation with a corner. It tells whether x itself is the result
	// there. Otherwise that is y, or for a unary one -x.
	branch func(x, y float64) bool
	// binding orders the operators by how tightly they bind. It is zero for a function.
	binding int
}

// IsSmooth reports whether the operation has derivatives, at least on each of its branches.
func (o *Operation) IsSmooth() bool { return o.slopes != nil || o.branch != nil }

// How tightly the operators bind.
const (
	sumBinding = iota + 1
	productBinding
	signBinding
	powerBinding
	atomBinding
)

// The operators.
var (
	plus = &Operation{
		Name: "+", binding: sumBinding,
		Apply:  func(x, y float64) float64 { return x + y },
		slopes: func(_, _, _ float64) (float64, float64) { return 1, 1 },
	}
	minus = &Operation{
		Name: "-", binding: sumBinding,
		Apply:  func(x, y float64) float64 { return x - y },
		slopes: func(_, _, _ float64) (float64, float64) { return 1, -1 },
	}
	times = &Operation{
		Name: "*", binding: productBinding,
		Apply:  func(x, y float64) float64 { return x * y },
		slopes: func(x, y, _ float64) (float64, float64) { return y, x },
	}
	over = &Operation{
		Name: "/", binding: productBinding,
		Apply:  func(x, y float64) float64 { return x / y },
		slopes: func(_, y, quotient float64) (float64, float64) { return 1 / y, -quotient / y },
	}
	modulo = &Operation{Name: "%", binding: productBinding, Apply: remainder}
	power  = &Operation{Name: "^", binding: powerBinding, Apply: math.Pow, slopes: powerSlopes}

	// Negate is the minus sign before one number.
	Negate = &Operation{
		Name: "-", Unary: true, binding: signBinding,
		Apply:  func(x, _ float64) float64 { return -x },
		slopes: func(_, _, _ float64) (float64, float64) { return -1, 0 },
	}
)

// Operator returns the operation that a sign between two numbers stands for.
func Operator(sign string) *Operation {
	switch sign {
	case "+":
		return plus
	case "-":
		return minus
	case "*":
		return times
	case "/":
		return over
	case "^":
		return power
	}
	return modulo
}

// remainder has the divisor's sign.
func remainder(x, y float64) float64 {
	rest := math.Mod(x, y)
	if rest != 0 && (rest < 0) != (y < 0) {
		rest += y
	}
	return rest
}

func powerSlopes(x, y, result float64) (byX, byY float64) {
	// At x = 0 both rules would multiply zero by infinity, where the limit is zero.
	if y != 0 {
		byX = y * math.Pow(x, y-1)
	}
	if result != 0 {
		byY = result * math.Log(x)
	}
	return byX, byY
}

// smooth makes a function of one number from its value and its derivative.
func smooth(name string, apply, slope func(x float64) float64) *Operation {
	return &Operation{
		Name: name, Unary: true,
		Apply:  func(x, _ float64) float64 { return apply(x) },
		slopes: func(x, _, _ float64) (float64, float64) { return slope(x), 0 },
	}
}

// inDegrees makes a function that gives radians give degrees.
func inDegrees(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(x) / vector.Degree }
}

// Functions lists what may be called with numbers. Angles are in degrees.
var Functions = []*Operation{
	smooth("sqrt", math.Sqrt, func(x float64) float64 { return 1 / (2 * math.Sqrt(x)) }),
	{Name: "abs", Unary: true, Apply: func(x, _ float64) float64 { return math.Abs(x) }, branch: func(x, _ float64) bool { return x >= 0 }},
	{Name: "min", Folds: true, Apply: math.Min, branch: func(x, y float64) bool { return x <= y }},
	{Name: "max", Folds: true, Apply: math.Max, branch: func(x, y float64) bool { return x >= y }},
	{Name: "floor", Unary: true, Apply: func(x, _ float64) float64 { return math.Floor(x) }},
	smooth("sin", sinDegrees, func(x float64) float64 { return vector.Degree * cosDegrees(x) }),
	smooth("cos", cosDegrees, func(x float64) float64 { return -vector.Degree * sinDegrees(x) }),
	smooth("tan", tanDegrees, func(x float64) float64 { return vector.Degree / (cosDegrees(x) * cosDegrees(x)) }),
	smooth("asin", inDegrees(math.Asin), inDegrees(func(x float64) float64 { return 1 / math.Sqrt(1-x*x) })),
	smooth("acos", inDegrees(math.Acos), inDegrees(func(x float64) float64 { return -1 / math.Sqrt(1-x*x) })),
	smooth("atan", inDegrees(math.Atan), inDegrees(func(x float64) float64 { return 1 / (1 + x*x) })),
	{Name: "atan2", Apply: func(rise, run float64) float64 { return math.Atan2(rise, run) / vector.Degree }, slopes: atan2Slopes},
}

// Function returns the function of a name in any case, or nil.
func Function(name string) *Operation {
	// Equal lengths keep out the letters beyond ASCII that fold to ASCII ones.
	i := slices.IndexFunc(Functions, func(f *Operation) bool { return len(f.Name) == len(name) && strings.EqualFold(f.Name, name) })
	if i < 0 {
		return nil
	}
	return Functions[i]
}

func atan2Slopes(rise, run, _ float64) (byRise, byRun float64) {
	length := math.Hypot(rise, run)
	perLength := 1 / (length * vector.Degree)
	return run / length * perLength, -rise / length * perLength
}

// sinDegrees is exact wherever the result is rational, and has the symmetries
// of the sine exactly, so that a regular polygon is drawn symmetric.
func sinDegrees(x float64) float64 {
	x = math.Remainder(x, 360)
	// The sine of 30° is its only rational value but 0 and 1. Past 45° the cosine
	// of the complement is taken, so that sin x and cos (90° − x) are one computation.
	const sineIsHalf, halfOfRight = 30, 45
	size := math.Abs(x)
	size = min(size, 180-size)
	switch {
	case size == 0:
		return 0
	case size == sineIsHalf:
		return math.Copysign(0.5, x)
	case size > halfOfRight:
		return math.Copysign(math.Cos((90-size)*vector.Degree), x)
	}
	return math.Copysign(math.Sin(size*vector.Degree), x)
}

func cosDegrees(x float64) float64 { return sinDegrees(90 - math.Abs(math.Remainder(x, 360))) }

func tanDegrees(x float64) float64 { return sinDegrees(x) / cosDegrees(x) }
