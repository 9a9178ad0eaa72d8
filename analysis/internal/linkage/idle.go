package linkage

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/shape"
)

// spareSamples are random motions beyond a space's dimension, against a chance near-dependence.
const spareSamples = 2

// IdleBody is a model.IdleBody in a part's indices.
type IdleBody struct {
	Body           int32
	Joints, Others []int32
	Freedoms       int
	Turns          bool
}

// idler tests the bodies of one part.
type idler struct {
	*rigidity.Part
	jacobian *sparse.Matrix
	// samples are random motions, made as they are needed.
	samples [][]float64
}

// Idle returns the bodies, ascending, that are jointed to two or more others and can move while those stand still.
func Idle(p *rigidity.Part) (idle []IdleBody) {
	if p.Flexes() == 0 {
		return nil
	}
	search := &idler{Part: p, jacobian: p.System.Jacobian(p.Position)}
	for g, equations := range p.System.Incidence() {
		body := IdleBody{Body: int32(g)}
		for _, e := range equations {
			if joint := &p.System.Equations[e]; joint.Kind().Pairing != nil {
				body.Joints = append(body.Joints, e)
				body.Others = append(body.Others, joint.Named()...)
			}
		}
		slices.Sort(body.Others)
		body.Others = slices.DeleteFunc(slices.Compact(body.Others), func(other int32) bool { return other == body.Body })
		if len(body.Others) < 2 {
			continue
		}
		stopped := search.stopped(&body, equations)
		body.Freedoms = p.System.Geometries[g].Freedoms - len(stopped)
		if body.Freedoms > 0 {
			body.Turns = search.leavesTurn(g, stopped)
			idle = append(idle, body)
		}
	}
	return idle
}

// stopped returns an orthonormal basis of the rates of a body's freedoms that must be zero
// while its Others stand still. The rows of the equations that involve no more than these
// bodies give that exactly, unless something else is tied to it, which may or may not give way.
func (d *idler) stopped(body *IdleBody, equations []int32) [][]float64 {
	s := d.System
	isElse := func(g int32) bool {
		carrier := int32(s.BodyOf(int(g)))
		_, isOther := slices.BinarySearch(body.Others, carrier)
		return !isOther && carrier != body.Body
	}
	var rows [][]float64
	tiedToElse := false
	for _, e := range equations {
		equation := &s.Equations[e]
		if slices.ContainsFunc(equation.Operands(), isElse) {
			tiedToElse = true
			continue
		}
		for row := range equation.Rows {
			rows = append(rows, entriesOf(d.jacobian, equation.Row+row, &s.Geometries[body.Body]))
		}
	}
	stopped := sparse.Span(rows, d.Noise)
	if !tiedToElse || len(stopped) == s.Geometries[body.Body].Freedoms {
		return stopped
	}
	return d.stoppedInSamples(body)
}

// stoppedInSamples is stopped, from random motions of the whole part. Over those, each freedom is
// a vector of rates. The others' standing still stops what lies in the span of theirs, so the
// body's own vectors, less that span, hold what it can still do.
func (d *idler) stoppedInSamples(body *IdleBody) [][]float64 {
	s := d.System
	own := s.Geometries[body.Body].Freedoms
	count := min(d.Nullity, own*(1+len(body.Others))) + spareSamples
	if count > budget.IdleSamples {
		return complement(nil, own)
	}
	if count > len(d.samples) {
		d.samples = d.Samples(count)
	}
	var others [][]float64
	for _, g := range body.Others {
		others = append(others, d.rates(g, count)...)
	}
	basis := sparse.Span(others, d.Noise)
	rates := d.rates(body.Body, count)
	for _, rate := range rates {
		sparse.Deflate(rate, basis)
	}
	return complement(sparse.Span(transposed(rates), d.Noise), own)
}

// rates gives, for each freedom of geometry g, its rate in each of the first samples.
func (d *idler) rates(g int32, count int) [][]float64 {
	bySample := make([][]float64, count)
	for k := range bySample {
		bySample[k] = d.System.Of(d.samples[k], int(g))
	}
	return transposed(bySample)
}

// leavesTurn reports whether some motion of body g that is not stopped turns it.
func (d *idler) leavesTurn(g int, stopped [][]float64) bool {
	entry := &d.System.Geometries[g]
	return slices.ContainsFunc(complement(stopped, entry.Freedoms), func(free []float64) bool {
		return sparse.Norm(free[d.System.Dim:]) > d.Noise
	})
}

// entriesOf returns a row's entries in the columns of one geometry.
func entriesOf(matrix *sparse.Matrix, row int, geometry *shape.Entry) []float64 {
	entries := make([]float64, geometry.Freedoms)
	columns, values := matrix.Row(row)
	for k, column := range columns {
		if freedom := int(column) - geometry.Column; freedom >= 0 && freedom < len(entries) {
			entries[freedom] = values[k]
		}
	}
	return entries
}

// transposed takes at least one vector.
func transposed(vectors [][]float64) [][]float64 {
	result := make([][]float64, len(vectors[0]))
	for i := range result {
		result[i] = make([]float64, len(vectors))
		for k, v := range vectors {
			result[i][k] = v[i]
		}
	}
	return result
}

// complement returns an orthonormal basis of the vectors of n entries that are square to an orthonormal basis.
func complement(basis [][]float64, n int) [][]float64 {
	// While a direction is missing, some unit vector has at least 1/√n of its length
	// along it, and what is left of the others is rounding error.
	const leastLeft = 1e-4
	units := make([][]float64, n)
	for i := range units {
		units[i] = make([]float64, n)
		units[i][i] = 1
		sparse.Deflate(units[i], basis)
	}
	return sparse.Span(units, leastLeft)
}
