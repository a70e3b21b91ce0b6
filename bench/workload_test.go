package bench

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/ddl"
)

var (
	workload = flag.String("workload", "", "time whole conversions in this `folder`, which needs 6 GB and should be in memory")
	scale    = flag.Float64("scale", 1, "multiply the inputs' sizes and the repeats by this `factor`; 0.01 shows quickly that everything runs")
)

const workloadRows = 3_000_000

func scaled[N ~int | ~int64](n N) N { return max(1, N(float64(n)**scale)) }

func needWorkload(b *testing.B) {
	if *workload == "" {
		b.Skip("skipped: give -workload FOLDER")
	}
}

func inWorkload(name string) string { return filepath.Join(*workload, name) }

func exists(name string) bool {
	_, err := os.Stat(inWorkload(name))
	return err == nil
}

func shell(command string) *exec.Cmd {
	c := exec.Command("sh", "-ec", command)
	c.Dir = *workload
	return c
}

// prepared returns the path of a file of the workload, which it makes unless it is there.
func prepared(b *testing.B, name string) string {
	if !exists(name) {
		file := Must(os.Create(inWorkload(name + ".unfinished")))(b)
		defer file.Close()
		w := bufio.NewWriterSize(file, 1<<20)
		recipe(name)(b, w)
		OK(b, w.Flush())
		OK(b, os.Rename(file.Name(), inWorkload(name)))
	}
	return inWorkload(name)
}

// maker writes a file. The writer keeps its first error for the caller.
type maker func(b *testing.B, w *bufio.Writer)

// recipe returns nil unless the name is that of a file of the workload.
func recipe(name string) maker {
	return map[string]maker{
		"orders.ddl.sql":      ordersSchema,
		"orders.csv":          ordersCSV,
		"orders.avro":         ordersAs(convert.Options{To: "avro", Codec: "null"}),
		"orders.deflate.avro": ordersAs(convert.Options{To: "avro"}),
		"orders.parquet":      ordersAs(convert.Options{To: "parquet"}),
		"orders.rfc4180.csv":  ordersAs(convert.Options{To: "rfc4180"}),
		"orders.mysql.sql":    ordersAs(convert.Options{To: "mysqldump"}),
		"orders.pg.sql":       ordersAs(convert.Options{To: "pg_dump"}),
		"orders.bcp":          ordersAs(convert.Options{To: "bcp", OutputLayout: convert.Layout{RowDelimiter: "|\n"}}),
		"orders.mysql.sql.gz": packed("gzip -n", "orders.mysql.sql"),
		"orders.zip":          ordersZip,
		"parts.zip":           partsZip,
		"links.sql":           linksDump(dumpBytes),
		"half-links.sql":      linksDump(dumpBytes / 2), // xz takes long to write
		"half-links.sql.bz2":  packed("lbzip2", "half-links.sql"),
		"half-links.sql.xz":   packed("xz -T2", "half-links.sql"),
		"events.sql":          eventsDump,
		"tables.sql":          tablesDump(true),
		"unlike-tables.sql":   tablesDump(false),
		"single.sql":          mysqlScript.write,
		"sqlserver.sql":       sqlServerScript.write,
		"sqlserver.utf16.sql": inUTF16("sqlserver.sql"),
		"sqlite.sql":          sqliteScript.write,
		"oracle.sql":          oracleScript.write,
	}[name]
}

func ordersTable(b *testing.B) *schema.Table {
	table := Table(b, ordersColumns)
	table.Name = "orders"
	return table
}

func ordersSchema(b *testing.B, w *bufio.Writer) {
	Must(w.Write(Must(ddl.Format("", ordersTable(b)))(b)))(b)
}

func ordersCSV(b *testing.B, w *bufio.Writer) {
	table := ordersTable(b)
	rows := Must(csv.NewWriter(w, table, csv.WriterOptions{}))(b)
	shapes[0].generate(b, table, scaled(workloadRows), func(row ir.Row) { OK(b, rows.Write(row)) })
	OK(b, rows.Close())
}

func ordersAs(o convert.Options) maker {
	return func(b *testing.B, w *bufio.Writer) {
		o.From, o.Schema = "csv", []*schema.Table{ordersTable(b)}
		Must(convert.Stream(b.Context(), open(b, "orders.csv"), w, o))(b)
	}
}

func open(b *testing.B, name string) *os.File {
	file := Must(os.Open(prepared(b, name)))(b)
	b.Cleanup(func() { OK(b, file.Close()) })
	return file
}

// packed uses the usual tool, since how fast a file can be read depends on what wrote it.
func packed(command, name string) maker {
	return func(b *testing.B, w *bufio.Writer) {
		if _, err := exec.LookPath(strings.Fields(command)[0]); err != nil {
			b.Skipf("skipped: %v", err)
		}
		pack := shell(command)
		pack.Stdin, pack.Stdout, pack.Stderr = open(b, name), w, os.Stderr
		OK(b, pack.Run())
	}
}

// ordersZip holds the very stream that the gzip file does, so that only the container differs.
func ordersZip(b *testing.B, w *bufio.Writer) {
	const headerBytes, trailerBytes = 10, 8
	gzipped := Must(io.ReadAll(open(b, "orders.mysql.sql.gz")))(b)
	stream, trailer := gzipped[headerBytes:len(gzipped)-trailerBytes], gzipped[len(gzipped)-trailerBytes:]
	archive := zip.NewWriter(w)
	member := Must(archive.CreateRaw(&zip.FileHeader{
		Name: "orders.sql", Method: zip.Deflate, CRC32: binary.LittleEndian.Uint32(trailer),
		CompressedSize64: uint64(len(stream)), UncompressedSize64: uint64(Must(os.Stat(prepared(b, "orders.mysql.sql")))(b).Size()),
	}))(b)
	Must(member.Write(stream))(b)
	OK(b, archive.Close())
}

// partsZip has a sixth of the orders as ordinary CSV, in parts of about half a megabyte.
func partsZip(b *testing.B, w *bufio.Writer) {
	const partRows = 3000
	o := convert.Options{From: "csv", To: "rfc4180", Schema: []*schema.Table{ordersTable(b)}, NoSchemaFile: true}
	o.PartRows, o.Limit = partRows, new(scaled[int64](workloadRows/6))
	folder := b.TempDir()
	Must(convert.File(b.Context(), prepared(b, "orders.csv"), folder, o))(b)
	archive := zip.NewWriter(w)
	OK(b, archive.AddFS(os.DirFS(folder)))
	OK(b, archive.Close())
}
