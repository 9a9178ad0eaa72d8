// Package scene turns the facts about a model into something to draw.
//
// A Scene knows nothing of constraints. It is nodes in space, and marks that
// join them, so a renderer only projects and paints, and a motion only moves
// nodes. The viewer's scene.d.ts describes the same types as JSON.
package scene

// Vec is a position in the file's units. A plane model has z = 0.
type Vec [3]float64

// Scene is one picture.
type Scene struct {
	Title string `json:"title"`
	// Summary is the verdict in one line.
	Summary string `json:"summary"`
	// Spatial is true above two dimensions, where View applies.
	Spatial bool `json:"spatial"`
	View    View `json:"view"`
	// Spacing is the usual distance between neighbouring points. Where it is small
	// on the screen, strokes are drawn finer.
	Spacing float64 `json:"spacing"`

	Nodes []Vec `json:"nodes"`
	// Framed is the number of nodes, from the first, that the picture must show.
	Framed   int       `json:"framed"`
	Layers   []Layer   `json:"layers"`
	Labels   []Label   `json:"labels"`
	Elements []Element `json:"elements"`

	Flexes   []Flex   `json:"flexes"`
	Stresses []Stress `json:"stresses"`
	// Flex and Stress are the ones to show first, or -1.
	Flex   int `json:"flex"`
	Stress int `json:"stress"`
}

// View is an orthographic camera, in degrees. At azimuth 0 it looks along +y, with z up.
type View struct {
	Azimuth   float64 `json:"azimuth"`
	Elevation float64 `json:"elevation"`
}

// Element is a geometry or a constraint of the model.
type Element struct {
	Text string `json:"text"`
	// Line counts from 0.
	Line int `json:"line"`
}

// Layer is the marks of one style.
type Layer struct {
	Style
	Marks []Mark `json:"marks"`
}

// Mark is a line through its nodes, a polygon where the style has a fill, or a
// glyph at the first node that is turned towards the second, if there is one.
type Mark struct {
	// Element is an index into Scene.Elements, or -1.
	Element int   `json:"e"`
	Nodes   []int `json:"n"`
}

// Label is text to place beside the line between two nodes, or else near the middle of its nodes. Labels are in order of
// importance, and one that finds no room is left out.
type Label struct {
	Text   string `json:"text"`
	Nodes  []int  `json:"nodes"`
	Colour Colour `json:"colour"`
	// Name marks the name of a geometry, which is set larger than a value.
	Name bool `json:"name,omitempty"`
	// Urgent marks a finding, which is written however crowded the picture is.
	Urgent bool `json:"urgent,omitempty"`
	// Still and Legend make a label come and go with the style that it belongs to.
	Still  bool   `json:"still,omitempty"`
	Legend string `json:"legend,omitempty"`
}

// Flex is one way to move.
type Flex struct {
	Name string `json:"name"`
	// Moving lists the nodes that move. Velocities has the displacement of each at
	// the end of a wobble, and each of Frames its position in a traced motion.
	Moving     []int   `json:"moving"`
	Velocities []Vec   `json:"velocities,omitempty"`
	Frames     [][]Vec `json:"frames,omitempty"`
	// Rest is the frame at the model's own position. Closed is true where the last frame leads to the first.
	Rest   int  `json:"rest"`
	Closed bool `json:"closed"`
	// Caption says what playing it shows.
	Caption string `json:"caption"`

	// Nodes are numbered on from the scene's, for the arrows and trails in Layers.
	Nodes  []Vec   `json:"nodes"`
	Layers []Layer `json:"layers"`
}

// Stress is one self-stress. Its layers stand in for the Replaced marks of the elements that carry it.
type Stress struct {
	Name   string  `json:"name"`
	Layers []Layer `json:"layers"`
}
