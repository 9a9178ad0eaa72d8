package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// mostEntries bounds the numbers that the forms and their ingredients hold.
	mostEntries = 3e7
	// mostFlexes bounds the stressed motions of one mechanism.
	mostFlexes = 400
)

// space is the motions of one mechanism, seen only where there is stress.
type space struct {
	// group is its index in the layout, or -1 for all the part's motions at once.
	group   int
	columns []int
	// basis is orthonormal, over columns.
	basis [][]float64
	// offset is where its square matrix starts within a form.
	offset int
}

func (sp *space) of(form []float64) []float64 { return form[sp.offset:][:len(sp.basis)*len(sp.basis)] }

// forms holds the second-order forms of the circuits. No equation touches two
// spaces, so a form is one symmetric matrix for each.
type forms struct {
	spaces []*space
	// curved tells which circuits have a form other than zero.
	curved []bool
	// independent lists the first circuits whose forms span them all, with those forms.
	independent []int
	of          [][]float64
	// basis is an orthonormal one of that span, and noise the error of its members.
	basis [][]float64
	noise float64
}

// twistsAreExact reports whether the supports are indifferent, at second order,
// to the rigid motions that they allow. Only then may those be pinned.
func (j *judge) twistsAreExact() bool {
	p := j.part
	if len(p.Rigid) == 0 || !p.Supported() {
		return true
	}
	load := p.System.Curvature(p.Position, j.directions(-1)[0]).Mul(p.Samples(1)[0])
	size := sparse.Norm(load)
	p.ProjectStresses(load)
	return sparse.Norm(load) <= j.formNoise()*max(size, 1/p.System.Size(p.Position))
}

func (j *judge) formNoise() float64 {
	return max(1e-7, 2*j.part.Noise, 1e-11/j.part.System.Shortest())
}

// roundingExplains reports whether a form of this size may come from the error
// that the file admits to. The dropped singular values do not show that error
// where rounding happens to leave a mechanism singular.
func (j *judge) roundingExplains(size float64) bool {
	s, most := j.part.System, 0.04
	if !s.Model.ToleranceStated {
		// The default grows with the model, and would soon explain away real forms.
		most = 2e-5
	}
	return size <= min(most, 6*s.Tolerance/s.Shortest())
}

// suspects returns the circuits whose forms may not be zero.
func (j *judge) suspects() []int {
	v := j.movingEverything()
	return j.dependence.Resisting(j.part.System.Curvature(j.part.Position, v).Mul(v))
}

func (j *judge) findForms() (*forms, error) {
	p, s := j.part, j.part.System
	noise := j.formNoise()
	circuits, stressed := make([]sparse.Vector, len(j.dependence.Rows)), make([]bool, s.Columns)
	suspects := j.suspects()
	for _, k := range suspects {
		var work float64
		circuits[k], work = j.dependence.CostedCircuit(k)
		if err := j.spend(work); err != nil {
			return nil, err
		}
		for _, row := range circuits[k].Index {
			index, _ := p.Matrix.Row(int(row))
			for _, column := range index {
				stressed[column] = true
			}
		}
	}
	f := &forms{spaces: j.stressedSpaces(stressed, j.twistsAreExact()), curved: make([]bool, len(circuits))}
	maker, err := j.newFormMaker(f.spaces)
	if err != nil {
		return nil, err
	}
	for _, k := range suspects {
		form, work := maker.form(circuits[k])
		size := sparse.Norm(form)
		if f.curved[k] = size > noise; f.curved[k] && j.roundingExplains(size) {
			f.curved[k], j.rounded = false, true
		}
		if f.curved[k] {
			work += 4 * float64(len(f.basis)*len(form))
			f.add(k, form, noise)
		}
		if 2*len(f.basis)*len(form) > mostEntries {
			return nil, errBudget
		}
		if err := j.spend(work); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *forms) add(circuit int, form []float64, noise float64) {
	count := len(f.basis)
	// A form inherits the errors of those that are subtracted from it.
	least := noise + 3*f.noise*sparse.Norm(form)
	if f.basis = sparse.Extend(f.basis, slices.Clone(form), least); len(f.basis) > count {
		f.independent, f.of = append(f.independent, circuit), append(f.of, form)
		f.noise = max(f.noise, noise/math.Abs(sparse.Dot(form, f.basis[count])))
	}
}

func (j *judge) stressedSpaces(stressed []bool, separate bool) (spaces []*space) {
	add := func(group int, columns []int) {
		columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !stressed[column] })
		if len(columns) > 0 {
			spaces = append(spaces, &space{group: group, columns: columns})
		}
	}
	if !separate {
		all := make([]int, len(stressed))
		for column := range all {
			all[column] = column
		}
		add(-1, all)
		return spaces
	}
	for g, group := range j.layout.Groups {
		if j.Groups[g].Verdict != model.Finite {
			add(g, group.Columns)
		}
	}
	return spaces
}

// span gives each space its basis, from as many random motions as it takes.
func (j *judge) span(spaces []*space) error {
	p := j.part
	// Where values are met only within tolerance, a rigid motion is as far from the kernel.
	unmet := p.System.Worst(p.System.Residual(p.Position)).Size / p.System.Shortest()
	least := min(0.05, 4*max(p.Noise, unmet)*j.layout.Lever())
	open := slices.Clone(spaces)
	for seed := uint64(100); len(open) > 0; seed++ {
		samples := p.Motions(8, seed)
		for _, v := range samples {
			if spaces[0].group >= 0 {
				j.layout.Relative(v)
			}
		}
		work := float64(100 * p.System.Columns)
		open = slices.DeleteFunc(open, func(sp *space) bool {
			fresh := rigidity.Gather(samples, sp.columns)
			for _, v := range fresh {
				sparse.Deflate(v, sp.basis)
				sparse.Deflate(v, sp.basis)
			}
			// Two are kept in reserve, so that none taken is short by chance.
			found := sparse.Span(fresh, least)
			sp.basis = append(sp.basis, found[:min(len(found), len(fresh)-2)]...)
			work += float64(8 * len(fresh) * len(sp.basis) * len(sp.columns))
			return len(found) <= len(fresh)-2
		})
		// Past this size the forms could not be stored, nor their eigenvalues found in time.
		if slices.ContainsFunc(open, func(sp *space) bool { return len(sp.basis) > mostFlexes }) {
			return errBudget
		}
		if err := j.spend(work + j.factorWork/2); err != nil {
			return err
		}
	}
	return nil
}

// formMaker holds the a-th basis vector of every space in one vector, with the
// Jacobian's rate of change along it.
type formMaker struct {
	part       *rigidity.Part
	spaceOf    []*space
	packed     [][]float64
	curvatures []*sparse.Matrix
	// strength is the natural size of a form's term in each column.
	strength []float64
	size     int
	slot     []int
}

func (j *judge) newFormMaker(spaces []*space) (*formMaker, error) {
	if err := j.span(spaces); err != nil {
		return nil, err
	}
	s := j.part.System
	m := &formMaker{part: j.part, spaceOf: make([]*space, s.Columns), strength: make([]float64, s.Columns), slot: make([]int, s.Columns)}
	for _, sp := range spaces {
		sp.offset, m.size = m.size, m.size+len(sp.basis)*len(sp.basis)
		if len(sp.basis)*len(j.part.Matrix.Value) > mostEntries {
			return nil, errBudget
		}
		for len(m.packed) < len(sp.basis) {
			m.packed = append(m.packed, make([]float64, s.Columns))
		}
		for n, column := range sp.columns {
			m.spaceOf[column] = sp
			for a, v := range sp.basis {
				m.packed[a][column] = v[n]
				m.strength[column] += v[n] * v[n]
			}
		}
	}
	for b, body := range s.Geometries {
		floats.Scale(1/body.Reach, s.Of(m.strength, b))
	}
	for _, v := range m.packed {
		m.curvatures = append(m.curvatures, s.Curvature(j.part.Position, v))
	}
	return m, j.ctx.Err()
}

// form returns a stress's form over the natural size of its terms, and the work it took.
func (m *formMaker) form(stress sparse.Vector) (form []float64, work float64) {
	touched := map[*space][]int32{}
	var columns []int32
	natural := 0.0
	for k, row := range stress.Index {
		index, _ := m.part.Matrix.Row(int(row))
		strongest := 0.0
		for _, column := range index {
			if sp := m.spaceOf[column]; sp != nil && m.slot[column] == 0 {
				columns, touched[sp] = append(columns, column), append(touched[sp], column)
				m.slot[column] = len(columns)
			}
			strongest = max(strongest, m.strength[column])
		}
		natural = math.Hypot(natural, stress.Value[k]*strongest)
	}
	defer func() {
		for _, column := range columns {
			m.slot[column] = 0
		}
	}()
	if natural == 0 {
		return nil, float64(len(stress.Index))
	}
	form = make([]float64, m.size)
	// Slot 0 gathers the columns that do not move.
	force := make([]float64, len(columns)+1)
	for a, curvature := range m.curvatures {
		clear(force)
		for k, row := range stress.Index {
			index, values := curvature.Row(int(row))
			for n, column := range index {
				force[m.slot[column]] += stress.Value[k] / natural * values[n]
			}
		}
		for sp, own := range touched {
			matrix, count := sp.of(form), len(sp.basis)
			for b := 0; a < count && b <= a; b++ {
				sum := 0.0
				for _, column := range own {
					sum += force[m.slot[column]] * m.packed[b][column]
				}
				matrix[a*count+b], matrix[b*count+a] = sum, sum
			}
			work += float64(2 * min(a+1, count) * len(own))
		}
	}
	return form, work + float64(m.size+20*len(m.curvatures)*len(stress.Index))
}
