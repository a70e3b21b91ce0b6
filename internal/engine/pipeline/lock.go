package pipeline

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// longestPoll is about the time that it takes to wake a sleeping thread and hand it a goroutine.
const longestPoll = 150 * time.Microsecond

// pollingLock is a mutex whose first waiter polls for a moment before it sleeps.
// A chunk is often cut in less time than a sleep costs, during which a core would be idle.
type pollingLock struct {
	mutex  sync.Mutex
	polled atomic.Bool
}

func (l *pollingLock) lock() {
	if !l.mutex.TryLock() && !l.poll() {
		l.mutex.Lock()
	}
}

func (l *pollingLock) unlock() { l.mutex.Unlock() }

// poll reports whether it got the lock.
func (l *pollingLock) poll() bool {
	if l.polled.Swap(true) {
		return false
	}
	defer l.polled.Store(false)
	for start := time.Now(); time.Since(start) < longestPoll; {
		runtime.Gosched() // the holder may be waiting for a decompressor that needs this core
		if l.mutex.TryLock() {
			return true
		}
	}
	return false
}
