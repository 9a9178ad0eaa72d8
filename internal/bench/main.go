//go:build unix

// Bench times riglint on generated models, beside SolveSpace and SuiteSparseQR
// where they are installed. Run it from the repository's root.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

var (
	runs    = flag.Int("runs", 5, "how many runs each median is taken over")
	only    = flag.String("only", "peers,growth,server", "which parts to run")
	measure = flag.String("measure", "", "time this one command, with the remaining arguments")
)

type bench struct{ folder, riglint string }

// cost is a run's wall time in seconds, and its peak memory in megabytes.
type cost struct{ seconds, megabytes float64 }

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	if *measure != "" {
		return measureCommand(*measure, flag.Args())
	}
	var b bench
	b.folder, err = os.MkdirTemp("", "riglint-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.folder)) }()
	b.riglint = filepath.Join(b.folder, "riglint")
	if err := show("go", "build", "-o", b.riglint, "./cmd/riglint"); err != nil {
		return err
	}
	parts := map[string]func() error{"peers": b.againstPeers, "growth": b.growth, "server": server}
	for name := range strings.SplitSeq(*only, ",") {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q", name)
		}
		if err := parts[name](); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func show(name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}

func server() error {
	return show("go", "test", "./lsp", "-run", "^$", "-bench", "EditToDiagnostics|WhileAnalysing", "-benchtime", "200x")
}

func median(once func() (cost, error)) (cost, error) {
	var seconds, megabytes []float64
	for range *runs {
		c, err := once()
		if err != nil {
			return c, err
		}
		seconds, megabytes = append(seconds, c.seconds), append(megabytes, c.megabytes)
	}
	slices.Sort(seconds)
	slices.Sort(megabytes)
	return cost{seconds[len(seconds)/2], megabytes[len(megabytes)/2]}, nil
}

// time runs a command of riglint on a model from process start, and keeps its last output.
func (b bench) time(f *frame, args ...string) (c cost, output []byte, err error) {
	path := filepath.Join(b.folder, "model.rig")
	if err := os.WriteFile(path, f.source(), 0o600); err != nil {
		return c, nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return c, nil, err
	}
	c, err = median(func() (c cost, err error) {
		var figures bytes.Buffer
		cmd := exec.Command(self, slices.Concat([]string{"-measure", b.riglint}, args, []string{path})...)
		cmd.Stderr = &figures
		output, err = cmd.Output()
		if err != nil {
			return c, fmt.Errorf("riglint %s: %w: %s", args[0], err, &figures)
		}
		_, err = fmt.Fscan(&figures, &c.seconds, &c.megabytes)
		return c, err
	})
	return c, output, err
}

// measureCommand prints what a command costs. It runs in a fresh process, since a
// child's peak memory starts at its parent's.
func measureCommand(name string, args []string) error {
	cmd := exec.Command(name, args...)
	cmd.Stdout = os.Stdout
	began := time.Now()
	err := cmd.Run()
	seconds := time.Since(began).Seconds()
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		return err
	}
	// The peak is in kibibytes, except that macOS gives bytes.
	const kibi = 1024
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / kibi
	if runtime.GOOS == "darwin" {
		peak /= kibi
	}
	_, err = fmt.Fprintln(os.Stderr, seconds, peak)
	return err
}

func (f *frame) verify(report []byte) error {
	var got struct {
		Solved bool
		Flexes int
	}
	if err := json.Unmarshal(report, &got); err != nil {
		return err
	}
	if got.Solved == f.wrong || got.Flexes != f.flexes {
		return fmt.Errorf("wrong answer: %+v, want %d flexes", got, f.flexes)
	}
	return nil
}

func (b bench) growth() error {
	fmt.Println("| Model | Points | `check` | Memory | `report` | Memory |\n|---|--:|--:|--:|--:|--:|")
	for _, family := range families {
		var before [2]cost
		for _, size := range []int{family.small, family.large} {
			f := family.build(size)
			row := fmt.Sprintf("| %s %d | %d |", family.name, size, len(f.points)+f.bodies)
			for k, args := range [][]string{{"check"}, {"report", "--format", "json"}} {
				c, output, err := b.time(f, args...)
				if err == nil && args[0] == "report" {
					err = f.verify(output)
				}
				if err != nil {
					return fmt.Errorf("%s %d: %w", family.name, size, err)
				}
				if size == family.small {
					before[k] = c
					row += fmt.Sprintf(" %.3f s | %.0f MB |", c.seconds, c.megabytes)
				} else {
					row += fmt.Sprintf(" %.2f s (×%.0f) | %.0f MB (×%.0f) |", c.seconds, c.seconds/before[k].seconds, c.megabytes, c.megabytes/before[k].megabytes)
				}
			}
			fmt.Println(row)
		}
	}
	return nil
}
