package crash

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
)

func faultyTask() error { panic("boom") }

func TestPanicReachesTheGuardThroughCallersThatDropErrors(t *testing.T) {
	for range 200 {
		once := sync.OnceValue(func() error {
			var inner Group
			inner.Go(func() error { return io.EOF })
			inner.Go(faultyTask)
			return inner.Wait()
		})
		err := Guard(func() error {
			var outer Group
			outer.Go(once)
			outer.Go(once)
			_ = outer.Wait()
			return nil
		})
		if err == nil || err.Error() != "internal error: boom" {
			t.Fatalf("got %v, want the panic", err)
		}
		if long := fmt.Sprintf("%+v", err); !strings.Contains(long, "faultyTask") {
			t.Fatalf("the stack does not show where the panic began:\n%s", long)
		}
	}
}

func TestResultsAndErrorsPassUnchanged(t *testing.T) {
	got, err := GuardValue(func() (int, error) {
		var group Group
		group.Go(func() error { return io.EOF })
		return 7, group.Wait()
	})
	if got != 7 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d and %v, want 7 and EOF", got, err)
	}
}
