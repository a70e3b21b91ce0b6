package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"strings"
	"testing"
	"time"

	"github.com/irconv/irconv/bench/internal/race"
	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
)

const module = "github.com/irconv/irconv"

// profileTime gives some hundreds of samples.
const profileTime = 2 * time.Second

// serialStages are the functions that only one goroutine runs at a time, by the unit in which their share is reported.
var serialStages = map[string]string{
	// A piece that can be decompressed beside others gets a goroutine of its own, and so is not under this function.
	"unpacking-%": "/internal/storage/compress.(*readAhead).cut",
	"cutting-%":   "/internal/engine/pipeline.(*run).cut",
	"writing-%":   "/internal/engine/pipeline.(*run).commit",
	// This is the caller's goroutine, which works before and after the workers.
	"alone-%": "/convert.File",
}

// BenchmarkSerial profiles whole conversions, and reports what share of their processor time lies in each serial stage.
func BenchmarkSerial(b *testing.B) {
	needWorkload(b)
	for _, p := range race.Profiles {
		b.Run(p.Name, func(b *testing.B) {
			input := prepared(b, p.Input)
			profile := Must(os.Create(filepath.Join(b.TempDir(), "profile")))(b)
			runtime.GC() // of what made the input
			OK(b, pprof.StartCPUProfile(profile))
			for b.Loop() {
				for began := time.Now(); time.Since(began) < max(scaled(profileTime), profileTime/10); {
					Must(convert.File(b.Context(), input, inWorkload("out")+"/", convert.Options{To: p.To}))(b)
					OK(b, os.RemoveAll(inWorkload("out")))
				}
			}
			pprof.StopCPUProfile()
			OK(b, profile.Close())
			shares := cumulativeShares(b, profile.Name())
			for unit, function := range serialStages {
				b.ReportMetric(shares[module+function], unit)
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// cumulativeShares returns the percentage of a profile's samples that lie in or under each function.
func cumulativeShares(b *testing.B, profile string) map[string]float64 {
	top := Must(exec.Command("go", "tool", "pprof", "-top", "-nodefraction=0", profile).Output())(b)
	_, table, found := strings.Cut(string(top), "cum%\n")
	if !found {
		b.Fatalf("pprof printed no table:\n%s", top)
	}
	shares := map[string]float64{}
	for line := range strings.Lines(table) {
		fields := strings.Fields(line) // flat, flat%, sum%, cum, cum% and the name
		shares[fields[5]] = number(b, strings.TrimSuffix(fields[4], "%"))
	}
	return shares
}

// A stage whose function has been renamed would seem to take no time.
func TestSerialStagesExist(t *testing.T) {
	program := Contents(t, Must(os.Executable())(t))
	for unit, function := range serialStages {
		if !strings.Contains(program, module+function+"\x00") {
			t.Errorf("%s is measured in %s, which the program no longer has", unit, function)
		}
	}
}
