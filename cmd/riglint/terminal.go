package main

import (
	"io"
	"os"

	"golang.org/x/term"
)

// usualWidth is taken for a terminal that does not tell its own.
const usualWidth = 80

// isTerminal reports whether w is a terminal that understands escape sequences.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
}

func terminalWidth(file *os.File) int {
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

// useColour applies the value of --color.
func useColour(when string, w io.Writer) bool {
	return when == "always" || when == "auto" && os.Getenv("NO_COLOR") == "" && isTerminal(w)
}
