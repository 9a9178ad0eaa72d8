package scene

import (
	"context"
	"math"
	"slices"

	"riglint/analysis"
)

const (
	// mostPositions bounds the size of a page: the nodes that move times their frames, over all flexes.
	mostPositions = 300_000
	fewestFrames  = 12
	mostTrails    = 8
	// closingGap is the share of the spacing within which the ends of a path are one position.
	closingGap = 1e-4
)

// tracer turns wobbles into the motions that the analysis has followed.
type tracer struct {
	*builder
	// room is what is left of mostPositions.
	room int
}

// trace follows a mechanism along some velocities, or any way for nil. Where it
// cannot, it leaves the wobble as it is and reports false.
func (t *tracer) trace(ctx context.Context, flex *Flex, mechanism int, along []analysis.Pose) bool {
	if len(flex.Moving)*fewestFrames > t.room {
		return false
	}
	geometries, path := t.facts.Path(ctx, mechanism, along...)
	nodes := t.followers(geometries)
	if len(path) < 3 || len(nodes) == 0 || len(nodes)*fewestFrames > t.room {
		t.room -= len(flex.Moving) * fewestFrames // failing takes time too
		return false
	}
	traced := Flex{Name: flex.Name, Caption: "Traced motion: every constraint is kept.", Moving: nodes}
	traced.Frames = t.frames(nodes, geometries, path)
	t.locateRest(&traced)
	t.trim(&traced)
	if len(traced.Frames) < 3 {
		return false
	}
	t.room -= len(nodes) * len(traced.Frames)

	var on canvas
	t.addArrows(&traced, &on, t.tangent(&traced))
	t.addTrails(&traced, &on)
	traced.Layers = on.finish()
	*flex = traced
	return true
}

func (t *tracer) frames(nodes, geometries []int, path [][]analysis.Pose) [][]Vec {
	frames := make([][]Vec, len(path))
	for k, poses := range path {
		at := t.moved(geometries, func(i int) pose { return t.pose(poses[i]) })
		for _, node := range nodes {
			frames[k] = append(frames[k], t.rounded(t.spots[node](at).inSpace()))
		}
	}
	// The viewer cannot interpolate between two frames that are the same.
	return slices.CompactFunc(frames, slices.Equal)
}

// gap is the most by which a point differs between two frames.
func (t *tracer) gap(flex *Flex, a, b []Vec) float64 {
	most := 0.0
	for i, node := range flex.Moving {
		if t.bearsArrow[node] {
			most = max(most, a[i].plus(-1, b[i]).length())
		}
	}
	return most
}

// locateRest finds the frame of the model's own position, and whether the path comes round to its start.
func (t *tracer) locateRest(flex *Flex) {
	if last := len(flex.Frames) - 1; last >= 3 && t.gap(flex, flex.Frames[0], flex.Frames[last]) < closingGap*t.Spacing {
		flex.Closed = true
		flex.Frames = flex.Frames[:last]
	}
	rest := make([]Vec, len(flex.Moving))
	for i, node := range flex.Moving {
		rest[i] = t.Nodes[node]
	}
	least := math.Inf(1)
	for i, frame := range flex.Frames {
		if gap := t.gap(flex, frame, rest); gap < least {
			flex.Rest, least = i, gap
		}
	}
}

// trim keeps the frames around the rest that there is room for. Thinning them out would stretch the bars between.
func (t *tracer) trim(flex *Flex) {
	if most := t.room / len(flex.Moving); len(flex.Frames) > most {
		first := min(max(flex.Rest-most/2, 0), len(flex.Frames)-most)
		flex.Frames = flex.Frames[first : first+most]
		flex.Rest -= first
		flex.Closed = false
	}
}

// tangent is the first-order motion with which the path passes the rest.
func (t *tracer) tangent(flex *Flex) field {
	n := len(flex.Frames)
	before, after := max(flex.Rest-1, 0), min(flex.Rest+1, n-1)
	if flex.Closed {
		before, after = (flex.Rest+n-1)%n, (flex.Rest+1)%n
	}
	motion := field{}
	for i, node := range flex.Moving {
		motion[node] = flex.Frames[after][i].plus(-1, flex.Frames[before][i])
	}
	return t.normalised(motion)
}

// addTrails draws the curves of the points, if they are few enough to tell apart.
func (t *tracer) addTrails(flex *Flex, on *canvas) {
	var points []int
	for i, node := range flex.Moving {
		if node < t.points && slices.ContainsFunc(flex.Frames, func(frame []Vec) bool { return frame[i] != flex.Frames[0][i] }) {
			points = append(points, i)
		}
	}
	if len(points) > mostTrails {
		return
	}
	for _, i := range points {
		var trail []int
		for _, frame := range flex.Frames {
			trail = append(trail, t.extra(flex, frame[i]))
		}
		if flex.Closed {
			trail = append(trail, trail[0])
		}
		on.mark(trailStyle, -1, trail...)
	}
}
