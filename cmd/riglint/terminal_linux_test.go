package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// openTerminal gives the two ends of a pseudo-terminal.
func openTerminal(t *testing.T) (screen, terminal *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("no pseudo-terminals here:", err)
	}
	t.Cleanup(func() { _ = screen.Close() })
	must(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	must(t, err)
	terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	return screen, terminal
}

func TestTerminalShowsProgressThenColour(t *testing.T) {
	for noColour, want := range map[string]string{"": "\x1b[1;31merror[syntax]", "1": "error[syntax]"} {
		t.Run("NO_COLOR="+noColour, func(t *testing.T) {
			t.Parallel()
			screen, terminal := openTerminal(t)
			cmd := exec.Command("riglint", "check", "-")
			cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "TERM=xterm", "NO_COLOR="+noColour), terminal, terminal
			input, err := cmd.StdinPipe()
			must(t, err)
			must(t, cmd.Start())
			must(t, terminal.Close())

			// The run lasts until its input ends, and that waits for the progress to show.
			shown := bufio.NewReader(screen)
			if progress, _ := shown.ReadString('>'); !strings.HasSuffix(progress, " s] reading: <stdin>") {
				t.Errorf("the progress is %q", progress)
			}
			_, err = io.WriteString(input, "point\n")
			must(t, err)
			must(t, input.Close())
			rest, _ := io.ReadAll(shown)
			if statusOf(cmd.Wait()) != 1 || !strings.Contains(string(rest), eraseLine+want) {
				t.Errorf("it ended with %v after %q", cmd.ProcessState, rest)
			}
		})
	}
}
