package main

import (
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
)

func TestTheHeapGrowsToItsRoomOrByHalf(t *testing.T) {
	for live, want := range map[uint64]int{0: 450, 1 << 20: 450, 11 << 20: 100, 20 << 20: 50, 1 << 40: 50} {
		Equal(t, growthPercent(live), want)
	}
}
