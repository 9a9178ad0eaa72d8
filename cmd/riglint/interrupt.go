package main

import (
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// uninterrupted is read-locked while a temporary file exists.
var uninterrupted sync.RWMutex

// beforeInterrupt, if set, tidies the terminal.
var beforeInterrupt atomic.Pointer[func()]

// stopOnInterrupt ends the process at Ctrl-C without waiting for the analysis
// to notice. It waits only for a write in progress.
func stopOnInterrupt() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		received := <-signals
		signal.Stop(signals)
		uninterrupted.Lock()
		if tidy := beforeInterrupt.Load(); tidy != nil {
			(*tidy)()
		}
		// A shell stops its loop only if the child died of the signal itself.
		self, err := os.FindProcess(os.Getpid())
		if err == nil {
			err = self.Signal(received)
		}
		if err == nil {
			time.Sleep(time.Second) // the signal takes a moment to arrive
		}
		os.Exit(int(exitInterrupted))
	}()
}
