package bench

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/schema"
)

// BenchmarkFormats writes and reads whole files in memory, on one core.
func BenchmarkFormats(b *testing.B) {
	eachShape(b, func(b *testing.B, table *schema.Table, once []ir.Row) {
		for _, name := range []string{"csv", "null", "snappy", "deflate", "zstd", "bzip2", "xz"} {
			// A long file hides the cost of starting. The repeats lie too far apart for a codec to see them.
			rows := once
			if name != "bzip2" && name != "xz" {
				rows = slices.Repeat(once, 10)
			}
			var file bytes.Buffer
			OK(b, writeFile(name, &file, table, rows))
			label := "avro-" + name
			if name == "csv" {
				label = name
			}
			measure(b, "encode/"+label, len(rows), file.Len(), func() error { return writeFile(name, io.Discard, table, rows) })
			measure(b, "decode/"+label, len(rows), file.Len(), func() error { return readFile(name, file.Bytes(), table, len(rows)) })
		}
	})
}

func writeFile(name string, file io.Writer, table *schema.Table, rows []ir.Row) (err error) {
	var w ir.Writer
	if name == "csv" {
		w, err = csv.NewWriter(file, table, csv.WriterOptions{})
	} else {
		w, err = avro.NewWriter(file, table, avro.WriterOptions{Codec: name})
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		err = w.Write(rows[i])
	}
	if err != nil {
		return err
	}
	return w.Close()
}

func readFile(name string, file []byte, table *schema.Table, want int) (err error) {
	var r ir.Reader
	if name == "csv" {
		r, err = csv.NewReader(bytes.NewReader(file), csv.ReaderOptions{Table: table})
	} else {
		r, err = avro.NewReader(bytes.NewReader(file), avro.ReaderOptions{})
	}
	count := -1
	for ; err == nil; count++ {
		_, err = r.Read()
	}
	if err != io.EOF || count != want {
		return fmt.Errorf("after %d of %d rows: %w", count, want, err)
	}
	return nil
}
