package build

import (
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/parser"
)

// A tally sorts the lengths and angles of a connected part that has a point in general position.
type tally struct {
	general       *model.Geometry
	stated, drawn []*model.Constraint
	reported      bool
}

// checkGeneralParts holds that such a part states all its values or none. The fewer are at fault.
func (d *decider) checkGeneralParts() {
	tallyOf := d.tallies()
	d.decideEach(func(c *model.Constraint) bool {
		if t := tallyOf(c); t != nil && c.Stated {
			t.stated = append(t.stated, c)
		} else if t != nil {
			t.drawn = append(t.drawn, c)
		}
		return true
	})
	d.decideEach(func(c *model.Constraint) bool {
		t := tallyOf(c)
		if t == nil || len(t.stated) == 0 || len(t.drawn) == 0 {
			return true
		}
		statedAreFewer := len(t.stated) < len(t.drawn)
		if c.Stated != statedAreFewer {
			return true
		}
		if !t.reported {
			t.reported = true
			d.reportOddOneOut(c, t)
		}
		return false
	})
}

func (d *decider) reportOddOneOut(c *model.Constraint, t *tally) {
	var p *problem
	if c.Stated {
		p = d.report(valueSuperfluous, c.Span, d.model.Source(c), t.general.Name).relate(t.drawn[0].Span, hasNoValue)
	} else {
		p = d.report(valueMissing, c.Span, d.model.Source(c), t.general.Name).relate(t.stated[0].Span, hasAValue)
	}
	p.relate(t.general.Span, hasNoCoordinates)
}

// tallies gives the way from a constraint to its tally, which is nil if the rule does not concern it.
func (d *decider) tallies() func(*model.Constraint) *tally {
	geometries := d.model.Geometries
	parts := graph.NewSets(len(geometries))
	d.decideEach(func(c *model.Constraint) bool {
		for _, g := range c.Operands[1:] {
			parts.Join(c.Operands[0], g)
		}
		return true
	})
	for g := range geometries {
		for _, base := range geometries[g].BuiltOn {
			parts.Join(g, base)
		}
	}
	byPart := make([]*tally, len(geometries))
	for g := range geometries {
		if root := parts.Find(g); geometries[g].General && byPart[root] == nil {
			byPart[root] = &tally{general: &geometries[g]}
		}
	}
	return func(c *model.Constraint) *tally {
		// The joins of an extrusion, and their copies, have a value that no one wrote.
		if !constraint.TakesSize(c) || c.Stated && c.ValueSpan == (parser.Span{}) {
			return nil
		}
		return byPart[parts.Find(c.Operands[0])]
	}
}
