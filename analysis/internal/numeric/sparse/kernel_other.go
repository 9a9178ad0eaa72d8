//go:build !amd64

package sparse

var vectorised = false

func subtractProductVectorised(_, _, _ int, _ view, _ []float64, _ int, _ []float64, _ int) {
	panic("sparse: no vector kernels on this architecture")
}

func dotVectorised(_, _ *float64, _ int) float64 {
	panic("sparse: no vector kernels on this architecture")
}

func addScaledVectorised(_ *float64, _ float64, _ *float64, _ int) {
	panic("sparse: no vector kernels on this architecture")
}
