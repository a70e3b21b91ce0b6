package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// roomyHeap is how far the heap may always grow between collections. Rows make no garbage, so few conversions get there.
	roomyHeap = 22 << 20
	// leastGrowth is the percentage by which a larger heap may grow. Half of Go's default keeps thousands of tables small.
	leastGrowth = 50
	// goLeastHeap is the heap that Go takes the percentage of while there is less.
	goLeastHeap = 4 << 20
)

// paceCollector collects seldom while the heap is small and sooner once it is large, unless the user has set GOGC.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		setPace(0)
	}
}

func setPace(live uint64) {
	debug.SetGCPercent(growthPercent(live))
	// The next collection finds this object unused.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		setPace(sample[0].Value.Uint64())
	}, struct{}{})
}

func growthPercent(live uint64) int {
	return max(int(100*roomyHeap/max(live, goLeastHeap))-100, leastGrowth)
}
