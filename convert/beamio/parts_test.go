package beamio

import "testing"

func TestCompleteMissesNoLostPart(t *testing.T) {
	all := []attempt{{Place: place{0, 2, 3}}, {Place: place{0, 2, 3}}, {Place: place{1, 1, 3}}, {Place: place{2, 2, 3}}, {Place: place{2, 2, 3}}}
	for chosen := range 1 << len(all) {
		var some []attempt
		for i, a := range all {
			if chosen>>i&1 == 1 {
				some = append(some, a)
			}
		}
		if got := complete(some); got != (len(some) == len(all)) {
			t.Errorf("complete(%v) = %v", some, got)
		}
	}
}
