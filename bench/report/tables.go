package main

import (
	"fmt"
	"slices"
	"strings"
)

var (
	formats   = []string{"csv", "avro-null", "avro-snappy", "avro-deflate", "avro-zstd", "avro-bzip2", "avro-xz"}
	libraries = []string{"irconv", "hamba", "twmb", "goavro"}
)

// Race is a whole conversion beside a peer.
type Race struct{ Name, Label, Peer string }

// ClickHouse returns the races against it, or none if it was not installed.
func (r *results) ClickHouse() []Race {
	return slices.DeleteFunc([]Race{
		{Name: "Process/csv/ClickHouse", Label: "csv to Avro"},
		{Name: "Process/csv-deflate/ClickHouse", Label: "csv to Avro, deflate"},
		{Name: "Process/mysqldump/ClickHouse", Label: "mysqldump to Avro"},
		{Name: "Process/rfc4180/ClickHouse", Label: "rfc4180 to Avro"},
		{Name: "Process/avro-to-csv/ClickHouse", Label: "Avro to csv"},
	}, func(race Race) bool { return !r.Has(race.Name, "s") })
}

// Others returns the races against irconv itself, and against copying.
func (*results) Others() []Race {
	return []Race{
		{"Process/pg_dump/csv", "pg_dump to Avro", "csv to Avro"},
		{"Process/bcp/csv", "bcp to Avro", "csv to Avro"},
		{"Process/rfc4180-inferred/rfc4180", "rfc4180 with no schema", "with one"},
		{"Process/one-worker/csv", "csv to Avro, one worker", "all cores"},
		{"Process/csv/copying", "csv to Avro", "`cp` of the input"},
		{"Process/ten-times/once", "ten times the rows, from a pipe", "the rows once"},
	}
}

// grid has a figure for each shape and series.
func (r *results) grid(title, benchmark, direction, unit string, scale float64, series []string) chart {
	c := chart{title: title}
	for _, shape := range r.Shapes {
		p := panel{title: shape}
		for _, name := range series {
			p.bars = append(p.bars, bar{name, r.Median(strings.Join([]string{benchmark, shape, direction, name}, "/"), unit) * scale})
		}
		c.panels = append(c.panels, p)
	}
	return c
}

func (r *results) charts() map[string]chart {
	return map[string]chart{
		"size":             r.grid("Bytes a row (less is better)", "Formats", "encode", "B/row", 1, formats),
		"encode":           r.grid("Encoding, million rows a second on one core", "Formats", "encode", "rows/s", 1e-6, formats),
		"decode":           r.grid("Decoding, million rows a second on one core", "Formats", "decode", "rows/s", 1e-6, formats),
		"libraries-encode": r.grid("Avro encoding, million rows a second on one core", "Libraries", "encode", "rows/s", 1e-6, libraries),
		"libraries-decode": r.grid("Avro decoding, million rows a second on one core", "Libraries", "decode", "rows/s", 1e-6, libraries),
	}
}

// Lead returns how many times faster irconv is than the fastest other library.
func (r *results) Lead(shape, direction string) float64 {
	speed := func(library string) float64 {
		return r.Median(fmt.Sprintf("Libraries/%s/%s/%s", shape, direction, library), "rows/s")
	}
	best := 0.0
	for _, library := range libraries[1:] {
		best = max(best, speed(library))
	}
	return speed(libraries[0]) / best
}

// Against returns a format's figure as a multiple of CSV's.
func (r *results) Against(shape, direction, format, unit string) float64 {
	prefix := fmt.Sprintf("Formats/%s/%s/", shape, direction)
	return r.Median(prefix+format, unit) / r.Median(prefix+"csv", unit)
}

// AvroKinds returns the two that the table of ratios shows.
func (*results) AvroKinds() []string { return []string{"avro-null", "avro-deflate"} }
