package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	update = flag.Bool("update", false, "rewrite the outputs in the docs and the scripts")
	fence  = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	prompt = regexp.MustCompile(`(?m)^\$ `)
)

// TestDocs runs each console block of the manual, and compares the output that
// it shows. A line of three dots there stands for any lines. A fence with a
// name after its language, such as "rig arm.rig", writes that file.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(pages, "../../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			shell := &shell{T: t, folder: t.TempDir()}
			shell.must(os.CopyFS(filepath.Join(shell.folder, "examples"), os.DirFS("../../examples")))
			if current := fence.ReplaceAllStringFunc(string(page), shell.block); *update && current != string(page) {
				shell.must(os.WriteFile(path, []byte(current), 0o666))
			}
		})
	}
}

// shell is as much of one as the manual uses.
type shell struct {
	*testing.T
	folder string
	status int
}

func (s *shell) must(err error) {
	if s.Helper(); err != nil {
		s.Fatal(err)
	}
}

// block carries out one fenced block, and gives it with its true output.
func (s *shell) block(text string) string {
	parts := fence.FindStringSubmatch(text)
	language, name, named := strings.Cut(parts[1], " ")
	if named {
		s.must(os.WriteFile(filepath.Join(s.folder, name), []byte(parts[2]), 0o666))
	}
	if language != "console" {
		return text
	}
	current := "```console\n"
	for _, step := range prompt.Split(parts[2], -1)[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta("\n"+shown), "\n\\.\\.\\.\n", "\n(?s:.*\n)?") + "$"
		switch got := s.run(command); {
		case regexp.MustCompile(pattern).MatchString("\n" + got):
		case *update && !strings.Contains("\n"+shown, "\n...\n"):
			shown = got
		default:
			s.Errorf("$ %s\nprints:\n%s\nbut the page shows:\n%s", command, got, shown)
		}
		current += "$ " + command + "\n" + shown
	}
	return current + "```"
}

func (s *shell) run(command string) string {
	words := strings.Fields(strings.Replace(command, "go run ./cmd/riglint", "riglint", 1))
	switch {
	case command == "echo $?":
		return fmt.Sprintln(s.status)
	case words[0] == "cat":
		text, err := os.ReadFile(filepath.Join(s.folder, words[1]))
		s.must(err)
		return string(text)
	case words[0] != "riglint":
		s.Fatalf("cannot run %q; show it in an sh block", command)
	}
	var shown, redirected bytes.Buffer
	cmd := exec.Command("riglint", words[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.folder, &shown, &shown
	arrow := slices.Index(words, ">")
	if arrow > 0 {
		cmd.Args, cmd.Stdout = words[:arrow], &redirected
	}
	if s.status = statusOf(cmd.Run()); arrow > 0 {
		s.must(os.WriteFile(filepath.Join(s.folder, words[arrow+1]), redirected.Bytes(), 0o666))
	}
	return shown.String()
}
