package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"testing"
)

// trap is a context that panics at the chosen call of Err. Each stage of the
// work polls it, on whichever goroutine it runs, so trying one call after another
// puts a real panic in the builder, the workers, the rules, the fixes and the pictures.
type trap struct {
	context.Context
	// panicAt counts from 1, so a trap with 0 only counts the calls.
	panicAt int64
	calls   atomic.Int64
}

func (c *trap) Err() error {
	if c.calls.Add(1) == c.panicAt {
		panic("injected")
	}
	return nil
}

type session struct {
	status         exitStatus
	stdout, stderr string
}

func runInProcess(ctx context.Context, stdin io.Reader, args ...string) session {
	var stdout, stderr bytes.Buffer
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	status := execute(ctx, root)
	return session{status, stdout.String(), stderr.String()}
}

// withPanics runs a command many times on fresh files, with a panic at polls that
// are spread from its first to its last. Trying all would take half a minute.
func withPanics(t *testing.T, files map[string]string, args []string, verify func(session)) {
	const spreadRuns, lastRuns = 30, 5
	t.Chdir(t.TempDir())
	run := func(panicAt int64) (got session, polls int64) {
		for name, text := range files {
			if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		ctx := &trap{Context: context.Background(), panicAt: panicAt}
		got = runInProcess(ctx, nil, args...)
		return got, ctx.calls.Load()
	}
	sound, polls := run(0)
	if polls == 0 || sound.status == exitTrouble {
		t.Fatalf("the run without a panic polled %d times, and gave %+v", polls, sound)
	}
	for poll := int64(1); poll <= polls; poll++ {
		if (poll-1)%(polls/spreadRuns+1) != 0 && poll <= polls-lastRuns {
			continue
		}
		got, made := run(poll)
		if made < poll {
			continue // workers that share a task need not poll alike in every run
		}
		if got.status != exitTrouble || strings.Count(got.stderr, ".rig: internal error: injected\n") != 1 {
			t.Fatalf("a panic at poll %d gave %+v", poll, got)
		}
		verify(got)
		if left, _ := os.ReadDir("."); len(left) != len(files) {
			t.Fatalf("a panic at poll %d left the files %v", poll, left)
		}
	}
}

func textOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// eventful has a move to solve, a constraint to delete, a flex and a mirror.
const eventful = `point A = (0, 0)
point B = (4, 0)
point C = (4, 3)
point D = (0, 3)
point E = (2, 5)
point F = (2, 7.1)
distance A B
distance B C
distance C D
distance D A
distance A C
distance B D
distance C E
distance D E
distance E F = 2
`

func TestCrashInCheckCostsOneFile(t *testing.T) {
	files := map[string]string{"a.rig": eventful, "b.rig": eventful}
	for _, flags := range []string{
		"--format text", "--format short", "--format json", "--format sarif", "--format github",
		"--fail-on never", "--fix --format json",
	} {
		t.Run(flags, func(t *testing.T) {
			withPanics(t, files, strings.Fields("check a.rig b.rig "+flags), func(got session) {
				crashed, spared := "a.rig", "b.rig"
				if !strings.Contains(got.stderr, "cannot check a.rig") {
					crashed, spared = spared, crashed
				}
				if !strings.Contains(got.stdout, spared) {
					t.Fatalf("the findings of %s are lost: %+v", spared, got)
				}
				if textOf(t, crashed) != eventful {
					t.Fatalf("%s was changed, though its check crashed", crashed)
				}
				if fixed := textOf(t, spared) != eventful; fixed != strings.Contains(flags, "--fix") {
					t.Fatalf("%s was changed: %v", spared, fixed)
				}
				if strings.Contains(flags, "sarif") && !strings.Contains(got.stdout, `"executionSuccessful": false`) {
					t.Fatalf("the log claims success:\n%s", got.stdout)
				}
			})
		})
	}
}

func TestCrashOnOneModelWritesNothing(t *testing.T) {
	for _, command := range []string{
		"report a.rig", "report a.rig --format json", "solve a.rig", "solve --write a.rig",
		"draw a.rig -o old.svg", "draw a.rig -o old.svg --format html", "draw a.rig -o -",
	} {
		t.Run(command, func(t *testing.T) {
			files := map[string]string{"a.rig": eventful, "old.svg": "old"}
			withPanics(t, files, strings.Fields(command), func(got session) {
				if got.stdout != "" || textOf(t, "a.rig") != eventful || textOf(t, "old.svg") != "old" {
					t.Fatalf("something was written: %+v", got)
				}
			})
		})
	}
}

type faultyReader struct{}

func (faultyReader) Read([]byte) (int, error) { panic("injected") }

// The formatter and the importers poll no context, so their panic comes from the input.
func TestCrashWhileReading(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.rig", []byte("point   A"), 0o666); err != nil {
		t.Fatal(err)
	}
	for command, stdout := range map[string]string{
		"fmt --check - a.rig": "a.rig\n", "import -": "", "check --fix --format json -": "",
	} {
		for range 50 {
			got := runInProcess(t.Context(), faultyReader{}, strings.Fields(command)...)
			named := strings.Contains(got.stderr, "<stdin>: internal error: injected")
			if got.status != exitTrouble || !named || got.stdout != stdout {
				t.Fatalf("%s gave %+v", command, got)
			}
		}
	}
}
