package motion

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

// traced returns the poses, in the file's units, along the motion of the first group.
func (s specimen) traced(t *testing.T) (frames [][]model.Pose) {
	t.Helper()
	path, err := Trace(t.Context(), s.Part, s.layout, 0, nil)
	if err != nil || len(path) < 10 {
		t.Fatalf("%d positions, %v", len(path), err)
	}
	for _, x := range path {
		var frame []model.Pose
		for g := range s.System.Geometries {
			frame = append(frame, s.System.Pose(x, g))
		}
		frames = append(frames, frame)
	}
	return frames
}

func planar(pose model.Pose) complex128 { return complex(pose.At[0], pose.At[1]) }

// The rocker's end is where the circles about the crank's end and the rocker's pivot cross.
func TestACrankAndRockerComesRoundOnItsClosedForm(t *testing.T) {
	frames := specimenOf(t, ground+"point C = (0, 1); point D = (4, 3); distance A C; distance C D; distance D B").traced(t)
	coupler, rocker := math.Sqrt(20), 3.0
	turned := 0.0
	for k, frame := range frames {
		crank := planar(frame[2])
		span, heading := cmplx.Polar(4 - crank)
		opening := math.Acos((coupler*coupler + span*span - rocker*rocker) / (2 * coupler * span))
		want := crank + cmplx.Rect(coupler, heading+opening)
		if math.Abs(cmplx.Abs(crank)-1) > 1e-9 || cmplx.Abs(planar(frame[3])-want) > 1e-9 {
			t.Fatalf("frame %d: the crank is at %v and the rocker at %v, want %v", k, crank, frame[3].At, want)
		}
		if k > 0 {
			turned += cmplx.Phase(crank / planar(frames[k-1][2]))
		}
	}
	if math.Abs(math.Abs(turned)-2*math.Pi) > 1e-9 {
		t.Errorf("the crank turns by %v, want once round", turned)
	}
}

func TestATracedMotionKeepsItsLengthsAndChangesItsShape(t *testing.T) {
	for name, source := range map[string]string{"cranks": threeCranks, "Dixon": dixon, "Bricard": bricard, "crossing": flatFourBar} {
		t.Run(name, func(t *testing.T) {
			s := specimenOf(t, source)
			m := s.System.Model
			change := func(frame []model.Pose, a, b int) float64 {
				return math.Abs(floats.Distance(frame[a].At, frame[b].At, 2) - floats.Distance(m.Geometries[a].At, m.Geometries[b].At, 2))
			}
			deformed := 0.0
			for _, frame := range s.traced(t) {
				for c, constraint := range m.Constraints {
					if ends := constraint.Operands; len(ends) == 2 && change(frame, ends[0], ends[1]) > 1e-6 {
						t.Fatalf("%s is off by %g", m.Describe(c), change(frame, ends[0], ends[1]))
					}
				}
				for g := range frame {
					deformed = max(deformed, change(frame, 0, g), change(frame, 1, g))
				}
			}
			if deformed < 0.1 {
				t.Errorf("no distance changes by more than %g", deformed)
			}
		})
	}
}

// By the inscribed angle theorem, a point that sees a chord at a right angle runs on the circle over it.
func TestATracedMotionKeepsItsAngles(t *testing.T) {
	frames := specimenOf(t, ground+"point P = (2, 2); angle A P B = 90").traced(t)
	var across []float64
	for _, frame := range frames {
		across = append(across, frame[2].At[0])
		if radius := cmplx.Abs(planar(frame[2]) - 2); math.Abs(radius-2) > 1e-6 {
			t.Fatalf("P is at %v, off the circle", frame[2].At)
		}
	}
	if slices.Max(across)-slices.Min(across) < 1 {
		t.Errorf("P only goes through %v", across)
	}
}
