//go:build linux

package beamio_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/irconv/irconv/convert"
	"github.com/irconv/irconv/convert/beamio"
	. "github.com/irconv/irconv/internal/testkit"
)

var workload = flag.String("workload", "", "the `folder` in which package bench has made its workload")

// BenchmarkOverhead converts the orders table on Prism and without Beam, in turns, and reports medians.
func BenchmarkOverhead(b *testing.B) {
	if *workload == "" {
		b.Skip("skipped: give -workload FOLDER")
	}
	input, output := filepath.Join(*workload, "orders.csv"), filepath.Join(*workload, "parts")
	tables := Must(convert.Describe(b.Context(), filepath.Join(*workload, "orders.ddl.sql"), convert.Options{}))(b).Tables
	samples := map[string][]float64{}
	timed := func(unit string, work func()) {
		began := time.Now()
		work()
		samples[unit] = append(samples[unit], time.Since(began).Seconds())
		OK(b, os.RemoveAll(output))
	}
	for b.Loop() {
		timed("s", func() {
			p, s := beam.NewPipelineWithRoot()
			_, _, err := beamio.Convert(s, input, output, beamio.Options{Table: tables[0], Codec: "null"})
			OK(b, err)
			OK(b, execute(p))
		})
		timed("peer-s", func() {
			Must(convert.File(b.Context(), input, output+"/", convert.Options{Schema: tables, Codec: "null"}))(b)
		})
	}
	for unit, values := range samples {
		b.ReportMetric(slices.Sorted(slices.Values(values))[len(values)/2], unit)
	}
	b.ReportMetric(0, "ns/op")
}
