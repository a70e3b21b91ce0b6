package pipeline

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// longestPoll is about the time that it takes to wake a sleeping thread and hand it a goroutine.
const longestPoll = 150 * time.Microsecond

// mostRests bounds the waits that go without a poll after one has failed.
const mostRests = 63

// pollingLock is a mutex whose first waiter polls for a moment before it sleeps.
// A chunk is often cut in less time than a sleep costs, during which a core would be idle.
type pollingLock struct {
	mutex  sync.Mutex
	polled atomic.Bool
	// Polls that fail grow rare, since they may take the core from the program that fills a slow pipe.
	// Whoever has set polled owns these.
	rests, rested int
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
	if l.rested < l.rests {
		l.rested++
		return false
	}
	for start := time.Now(); !l.mutex.TryLock(); {
		if time.Since(start) > longestPoll {
			l.rests, l.rested = min(2*l.rests+1, mostRests), 0
			return false
		}
		runtime.Gosched() // the holder may be waiting for a decompressor that needs this core
	}
	l.rests = 0
	return true
}
