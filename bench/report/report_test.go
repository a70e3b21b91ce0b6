package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
)

func sample() string {
	var text strings.Builder
	text.WriteString("cpu: Some Processor\nBenchmarkOverhead-4 3 3 s 2 peer-s\nBenchmarkProcess/csv/ClickHouse-4 3 0.5 s 2.5 peer-s 30 MB 31 peer-MB\n")
	for _, race := range new(results).Others() {
		fmt.Fprintf(&text, "Benchmark%s-4 3 1 s 2 peer-s\n", race.Name)
	}
	for _, direction := range []string{"encode", "decode"} {
		for i, name := range formats {
			fmt.Fprintf(&text, "BenchmarkFormats/orders/%s/%s 9 %d B/row %d rows/s\n", direction, name, 100-10*i, 1000*(i+1))
		}
		for i, name := range libraries {
			for _, outlier := range []int{100, 1, 0} {
				fmt.Fprintf(&text, "BenchmarkLibraries/orders/%s/%s 9 %d rows/s\n", direction, name, outlier*6000/(i+1))
			}
		}
	}
	return text.String()
}

func manual(t *testing.T) string {
	root := t.TempDir()
	OK(t, os.MkdirAll(filepath.Join(root, "docs", "charts"), 0o777))
	for _, page := range []string{"README.md", "docs/benchmarks.md", "docs/scaling-out.md"} {
		Put(t, root, page, "before\n"+begin+"old\n"+end+"after\n")
	}
	return root
}

func TestFiguresComeFromTheResults(t *testing.T) {
	root := manual(t)
	OK(t, run(strings.NewReader(sample()), root))
	for page, wants := range map[string][]string{
		"README.md":                        {"before\n" + begin, "| csv to Avro | 0.50 s | 2.50 s | 5.0 |\n" + end + "after\n"},
		"docs/scaling-out.md":              {"1.5 times as long"},
		"docs/benchmarks.md":               {"4 cores", "Some Processor", "| orders | 0.90 | 2.00 | 2.00 | 0.70 | 4.00 | 4.00 |", "| orders | 2.0 | 2.0 |"},
		"docs/charts/libraries-encode.svg": {">0.0060<", `width="72.5"`},
	} {
		for _, want := range wants {
			if text := Contents(t, filepath.Join(root, page)); !strings.Contains(text, want) {
				t.Errorf("%s lacks %q:\n%s", page, want, text)
			}
		}
	}
}

func TestMissingResultChangesNoPage(t *testing.T) {
	root := manual(t)
	before := Tree(t, root)
	Fails(t, run(strings.NewReader(strings.ReplaceAll(sample(), "Overhead", "Other")), root), "no result for Overhead")
	Equal(t, Tree(t, root), before)
}
