package framework

import (
	"math"
	"strconv"

	"riglint/internal/formats/input"
	"riglint/internal/model"
)

const (
	// coarsest is the largest tolerance, as a fraction of the median edge, that
	// rounding explains. Numbers as short as 0.5 or 2.25 were chosen, not rounded.
	coarsest = 0.005
	// fewestFloating is the fewest significant digits that exporters round to.
	fewestFloating = 5
	// halfStep is the most that printing moves a number, in steps of its last digit, with a margin for a tie.
	halfStep = 0.51
	// readingError covers the few roundings of float64 in reading a number and comparing it.
	readingError = 1e-15
	// singleEpsilon is the spacing of float32 near 1.
	singleEpsilon = 0x1p-23
	// coarsestSingle is the largest spacing of float32, as a fraction of the extent, that is believed.
	// A model far from the origin would be too coarse in single precision to have been made in it.
	coarsestSingle = 1e-5
)

// precision gathers how a file's coordinates were rounded: to a number of
// places, to a number of significant digits, or to single precision.
type precision struct {
	// finestPlace is the lowest power of ten that any digit stands at, or 0.
	finestPlace int
	// digits is the most significant digits of any number, and floatingPlace the
	// highest place at which a number of that many ends.
	digits, floatingPlace int
	largest               float64
	// double is true once a number is seen that no float32 prints as.
	double bool
}

func (p *precision) add(n input.Number) {
	p.finestPlace = min(p.finestPlace, n.LastPlace)
	if n.Digits > p.digits || n.Digits == p.digits && n.LastPlace > p.floatingPlace {
		p.digits, p.floatingPlace = n.Digits, n.LastPlace
	}
	p.largest = max(p.largest, math.Abs(n.Value))
	offSingle := math.Abs(float64(float32(n.Value)) - n.Value)
	if offSingle > halfStep*math.Pow10(n.LastPlace)+readingError*math.Abs(n.Value) {
		p.double = true
	}
}

// tolerance is the length by which rounding may have moved two vertices against
// each other, or 0 where the numbers are best taken as exact.
func (p *precision) tolerance(extent, medianLength float64, dim int) float64 {
	if p.finestPlace == 0 || extent == 0 {
		return 0
	}
	places := []int{p.finestPlace}
	if p.digits >= fewestFloating {
		places = []int{p.floatingPlace, p.finestPlace}
	}
	for _, place := range places {
		// Each of two vertices is off by up to half a step along every axis.
		step := max(math.Pow10(place), p.singleStep(extent))
		tolerance := roundUp(max(step*math.Sqrt(float64(dim)), model.DefaultTolerance*extent))
		if tolerance <= coarsest*medianLength {
			return tolerance
		}
	}
	return 0
}

// singleStep is the spacing of float32 at the largest coordinate, where the file
// could have come from such numbers. Mesh programs print more digits than they hold.
func (p *precision) singleStep(extent float64) float64 {
	step := p.largest * singleEpsilon
	if p.double || step > coarsestSingle*extent {
		return 0
	}
	return step
}

// roundUp rounds to one significant digit.
func roundUp(x float64) float64 {
	// The slack keeps a quotient such as 2.0000000000000004 from becoming 3.
	const slack = 1e-9
	power := int(math.Floor(math.Log10(x)))
	digit := int(math.Ceil(x/math.Pow10(power) - slack))
	rounded, _ := strconv.ParseFloat(strconv.Itoa(digit)+"e"+strconv.Itoa(power), 64)
	return rounded
}
