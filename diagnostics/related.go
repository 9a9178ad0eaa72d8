package diagnostics

// mostRelated is how many related places a finding holds, and how many fixes it offers of one sort.
const mostRelated = 50

// relatedConstraints points at the first constraints, each named and followed by role.
func relatedConstraints(p *pass, constraints []int, role string) []Related {
	related := make([]Related, min(len(constraints), mostRelated))
	for i := range related {
		c := constraints[i]
		related[i] = Related{Span: p.model.Constraints[c].Span, Message: p.describe.Constraint(c) + " " + role}
	}
	return related
}

// relatedGeometries points at the first geometries, each named and followed by role.
func relatedGeometries(p *pass, geometries []int, role string) []Related {
	related := make([]Related, min(len(geometries), mostRelated))
	for i := range related {
		g := &p.model.Geometries[geometries[i]]
		related[i] = Related{Span: g.Span, Message: g.Name + " " + role}
	}
	return related
}
