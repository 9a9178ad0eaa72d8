package importer

import (
	"math"
	"strconv"
)

const (
	// defaultTolerance is the language's own, as a fraction of the extent.
	defaultTolerance = 1e-7
	// coarsest is the largest tolerance, as a fraction of the median edge, that
	// rounding explains. Numbers as short as 0.5 or 2.25 were chosen, not rounded.
	coarsest = 0.005
	// fewestFloating is the fewest significant digits that exporters round to.
	fewestFloating = 5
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

func (p *precision) add(n number) {
	p.finestPlace = min(p.finestPlace, n.lastPlace)
	if n.digits > p.digits || n.digits == p.digits && n.lastPlace > p.floatingPlace {
		p.digits, p.floatingPlace = n.digits, n.lastPlace
	}
	p.largest = max(p.largest, math.Abs(n.value))
	if math.Abs(float64(float32(n.value))-n.value) > 0.51*math.Pow10(n.lastPlace)+1e-15*math.Abs(n.value) {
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
		tolerance := roundUp(max(step*math.Sqrt(float64(dim)), defaultTolerance*extent))
		if tolerance <= coarsest*medianLength {
			return tolerance
		}
	}
	return 0
}

// singleStep is the spacing of float32 at the largest coordinate, where the file
// could have come from such numbers. Mesh programs print more digits than they hold.
func (p *precision) singleStep(extent float64) float64 {
	step := p.largest / (1 << 23)
	if p.double || step > 1e-5*extent {
		return 0
	}
	return step
}

// roundUp rounds to one significant digit.
func roundUp(x float64) float64 {
	power := int(math.Floor(math.Log10(x)))
	digit := int(math.Ceil(x/math.Pow10(power) - 1e-9))
	rounded, _ := strconv.ParseFloat(strconv.Itoa(digit)+"e"+strconv.Itoa(power), 64)
	return rounded
}
