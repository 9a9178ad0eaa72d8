//go:build unix

package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

// solveSpaceUnknowns is the most unknowns that SolveSpace accepts.
const solveSpaceUnknowns = 2048

// peerModels are the models on which riglint is set against its peers.
var peerModels = []struct {
	name  string
	size  int
	build func(size int) *frame
}{
	{"grid", 22, grid}, {"grid", 32, grid}, {"grid", 100, grid},
	{"mesh", 100, mesh}, {"frame", 70, spaceFrame}, {"mesh", 316, mesh},
}

// peer compiles a driver and returns how to time it, or nil if its library is not installed.
func (b bench) peer(compiler, source string, libraries ...string) func(*frame) (cost, error) {
	binary := filepath.Join(b.folder, source+".out")
	args := append([]string{"-O2", "-o", binary, filepath.Join("internal/bench/peers", source)}, libraries...)
	if err := exec.Command(compiler, args...).Run(); err != nil {
		log.Printf("%s does not build here, so that peer is left out", source)
		return nil
	}
	return func(f *frame) (cost, error) {
		return median(func() (c cost, err error) {
			cmd := exec.Command(binary)
			cmd.Stdin = bytes.NewReader(f.table())
			cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
			output, err := cmd.Output()
			motions := 0
			dim := len(f.points[0])
			if err == nil {
				_, err = fmt.Sscan(string(output), &motions, &c.seconds)
			}
			if err == nil && motions != f.flexes+dim*(dim+1)/2 {
				err = fmt.Errorf("%s finds %d motions", source, motions)
			}
			return c, err
		})
	}
}

func (b bench) againstPeers() error {
	solveSpace := b.peer("cc", "solvespace.c", "-lslvs", "-lm")
	spqr := b.peer("c++", "spqr.cpp", "-lspqr", "-lcholmod", "-lsuitesparseconfig")
	fmt.Println("| Model | Constraints | `riglint check` | SolveSpace | Over riglint | SuiteSparseQR | riglint over it |\n|---|--:|--:|--:|--:|--:|--:|")
	for _, model := range peerModels {
		f := model.build(model.size)
		own, _, err := b.time(f, "check")
		if err != nil {
			return err
		}
		first, second := "| |", "| |"
		if solveSpace != nil && 2*len(f.points) <= solveSpaceUnknowns {
			c, err := solveSpace(f)
			if err != nil {
				return err
			}
			first = fmt.Sprintf("%.2f s | %.0f |", c.seconds, c.seconds/own.seconds)
		}
		if spqr != nil {
			c, err := spqr(f)
			if err != nil {
				return err
			}
			second = fmt.Sprintf("%.3f s | %.1f |", c.seconds, own.seconds/c.seconds)
		}
		fmt.Printf("| %s %d | %d | %.3f s | %s %s\n", model.name, model.size, len(f.bars), own.seconds, first, second)
	}
	return nil
}
