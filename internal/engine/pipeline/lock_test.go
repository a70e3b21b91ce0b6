package pipeline

import (
	"runtime"
	"sync"
	"testing"
	"time"
)

func TestAPollingLockHasOneHolder(t *testing.T) {
	const workers, turns = 8, 200
	var (
		lock    pollingLock
		running sync.WaitGroup
		count   int
	)
	for range workers {
		running.Go(func() {
			for turn := range turns {
				lock.lock()
				before := count
				runtime.Gosched()
				if turn%50 == 0 {
					time.Sleep(3 * longestPoll) // so that the one who polls gives up
				}
				count = before + 1
				lock.unlock()
			}
		})
	}
	running.Wait()
	if count != workers*turns || lock.polled.Load() {
		t.Errorf("counted %d of %d turns; still marked as polled: %v", count, workers*turns, lock.polled.Load())
	}
}

func TestPollsThatFailGrowRare(t *testing.T) {
	var lock pollingLock
	lock.lock()
	for range 10 * mostRests {
		lock.poll()
	}
	lock.unlock()
	if lock.rests != mostRests {
		t.Fatalf("%d waits go without a poll, want %d", lock.rests, mostRests)
	}
	for range mostRests + 1 {
		if lock.poll() {
			lock.unlock()
		}
	}
	if lock.rests != 0 {
		t.Errorf("%d waits go without a poll after one that succeeded", lock.rests)
	}
}
