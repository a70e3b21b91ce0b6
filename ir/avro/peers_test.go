package avro_test

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"math/big"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	hamba "github.com/hamba/avro/v2/ocf"
	"github.com/linkedin/goavro/v2"
	twmb "github.com/twmb/avro/ocf"
	"github.com/ulikunitz/xz"
	"pgregory.net/rapid"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/schema"
)

func write(t T, table *schema.Table, rows [][]string, o avro.WriterOptions) []byte {
	t.Helper()
	var out bytes.Buffer
	WriteAll(t, Must(avro.NewWriter(&out, table, o))(t), table, rows)
	return out.Bytes()
}

func read(t T, file []byte) [][]string {
	t.Helper()
	return Must(ReadAll(Must(avro.NewReader(bytes.NewReader(file), avro.ReaderOptions{}))(t)))(t)
}

type known struct {
	ID    int64     `avro:"id"`
	Total *big.Rat  `avro:"total"`
	Ratio float64   `avro:"ratio"`
	Day   time.Time `avro:"day"`
	At    time.Time `avro:"at"`
	Raw   []byte    `avro:"raw"`
	Note  *string   `avro:"note"`
	Tags  []string  `avro:"tags"`
}

func knownRows(t T) (*schema.Table, [][]string, []known) {
	table := Table(t, "id bigint not null, total decimal(12,2) not null, ratio double not null, day date not null, at timestamptz not null, "+
		"raw blob not null, note text, tags set('a','b') not null")
	day, at := time.Date(1969, 12, 30, 0, 0, 0, 0, time.UTC), time.Date(1969, 12, 31, 23, 59, 59, 1000, time.UTC)
	var rows [][]string
	var want []known
	for unscaled, total := range map[int64]string{255: "2.55", 128: "1.28", -128: "-1.28", -129: "-1.29"} {
		rows = append(rows, []string{"-9223372036854775808", total, "-Infinity", "1969-12-30", "1969-12-31 23:59:59.000001+00", "\x00\xff", "NULL", "a,b"})
		want = append(want, known{math.MinInt64, big.NewRat(unscaled, 100), math.Inf(-1), day, at, []byte{0, 255}, new("NULL"), []string{"a", "b"}})
	}
	rows[0][6], want[0].Note = Null, nil
	return table, rows, want
}

var sameRat = cmp.Comparer(func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })

func TestHambaReadsOursAndWeReadIts(t *testing.T) {
	table, rows, want := knownRows(t)
	for _, codec := range []string{"null", "deflate", "snappy", "zstandard"} {
		decoder := Must(hamba.NewDecoder(bytes.NewReader(write(t, table, rows, avro.WriterOptions{Codec: codec}))))(t)
		var got []known
		var theirs bytes.Buffer
		encoder := Must(hamba.NewEncoder(string(decoder.Metadata()["avro.schema"]), &theirs,
			hamba.WithCodec(hamba.CodecName(codec)), hamba.WithSchemaMarshaler(hamba.FullSchemaMarshaler)))(t)
		for n := 0; decoder.HasNext(); n++ {
			got = append(got, known{})
			OK(t, decoder.Decode(&got[n]))
			OK(t, encoder.Encode(want[n]))
		}
		OK(t, encoder.Close())
		if diff := cmp.Diff(want, got, sameRat); diff != "" {
			t.Errorf("%s: %s", codec, diff)
		}
		Equal(t, read(t, theirs.Bytes()), rows)
	}
}

func TestGoavroReadsOursAndWeReadIts(t *testing.T) {
	table, rows, want := knownRows(t)
	for _, codec := range []string{"null", "deflate", "snappy"} {
		reader := Must(goavro.NewOCFReader(bytes.NewReader(write(t, table, rows, avro.WriterOptions{Codec: codec}))))(t)
		var theirs bytes.Buffer
		writer := Must(goavro.NewOCFWriter(goavro.OCFConfig{W: &theirs, Codec: reader.Codec(), CompressionName: codec}))(t)
		for n := 0; reader.Scan(); n++ {
			record := Must(reader.Read())(t).(map[string]any)
			Equal(t, record["total"].(*big.Rat).String(), want[n].Total.String())
			Equal(t, record["at"].(time.Time), want[n].At)
			Equal(t, record["day"].(time.Time), want[n].Day)
			Equal(t, record["raw"].([]byte), want[n].Raw)
			OK(t, writer.Append([]any{record}))
		}
		Equal(t, read(t, theirs.Bytes()), rows)
	}
}

// avromod decodes every value and encodes it again.
func TestApacheCToolsRewriteRandomTables(t *testing.T) {
	avromod, folder := Tool(t, "avromod"), t.TempDir()
	random.Check(t, func(t *rapid.T) {
		table := random.Table(t)
		rows := random.Rows(t, table, 5)
		if len(rows) == 0 || strings.Contains(strings.Join(rows[0], ""), "\x00") { // its strings end at a NUL
			t.Skip()
		}
		codec := rapid.SampledFrom([]string{"null", "deflate", "snappy"}).Draw(t, "codec")
		ours, theirs := Put(t, folder, "ours.avro", string(write(t, table, rows[:1], avro.WriterOptions{Codec: codec}))), filepath.Join(folder, "theirs.avro")
		if out, err := exec.Command("sh", "-c", `rm -f "$3"; "$0" --codec="$1" "$2" "$3"`, avromod, codec, ours, theirs).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		// It drops properties and logical types, so the table gives them back.
		Equal(t, Must(ReadAll(Must(avro.NewReader(strings.NewReader(Contents(t, theirs)), avro.ReaderOptions{Table: table}))(t)))(t), rows[:1])
	})
}

func TestApacheCToolsPrintOurValues(t *testing.T) {
	file := write(t, Table(t, "id bigint not null, note text, day date not null"), [][]string{{"-7", "é\n", "1970-01-03"}, {"8", Null, "1969-12-31"}}, avro.WriterOptions{})
	Equal(t, string(Must(exec.Command(Tool(t, "avrocat"), File(t, "t.avro", string(file))).Output())(t)),
		`{"id": -7, "note": {"string": "\u00E9\n"}, "day": 2}`+"\n"+`{"id": 8, "note": null, "day": -1}`+"\n")
}

// readOnlyCodec gives twmb/avro the two codecs that it lacks.
type readOnlyCodec string

func (c readOnlyCodec) Name() string                  { return string(c) }
func (readOnlyCodec) Compress([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }
func (readOnlyCodec) Close() error                    { return nil }

func (c readOnlyCodec) Decompress(block []byte) ([]byte, error) {
	if c == "bzip2" {
		return io.ReadAll(bzip2.NewReader(bytes.NewReader(block)))
	}
	r, err := xz.NewReader(bytes.NewReader(block))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func independently(t *testing.T, file []byte) (records []any) {
	t.Helper()
	reader := Must(twmb.NewReader(bytes.NewReader(file), twmb.WithCodec(readOnlyCodec("bzip2")), twmb.WithCodec(readOnlyCodec("xz"))))(t)
	for {
		var record any
		if err := reader.Decode(&record); err == io.EOF {
			return records
		} else {
			OK(t, err)
		}
		records = append(records, record)
	}
}

func TestCorpusComesBackThroughCSV(t *testing.T) {
	for _, path := range Must(filepath.Glob(Corpus(t, "avro", "*", "*.avro*")))(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file := []byte(Contents(t, path))
			if strings.HasSuffix(path, ".gz") {
				file = Must(io.ReadAll(Must(gzip.NewReader(bytes.NewReader(file)))(t)))(t)
			}
			source, err := avro.NewReader(bytes.NewReader(file), avro.ReaderOptions{})
			if strings.HasSuffix(path, ".avro12") {
				Fails(t, err, "predates Avro 1.3")
				return
			}
			OK(t, err)
			stored := Must(schema.ParseJSON(Must(schema.FormatJSON(source.Table()))(t), schema.Limits{}))(t)[0]
			var text, back bytes.Buffer
			copyAll(t, Must(csv.NewWriter(&text, source.Table(), csv.WriterOptions{}))(t), source)
			copyAll(t, Must(avro.NewWriter(&back, stored, avro.WriterOptions{}))(t), Must(csv.NewReader(&text, csv.ReaderOptions{Table: stored}))(t))
			if got, want := independently(t, back.Bytes()), independently(t, file); !cmp.Equal(got, want, sameRat, cmpopts.EquateNaNs()) {
				t.Error(cmp.Diff(want, got, sameRat, cmpopts.EquateNaNs()))
			}
		})
	}
}

func copyAll(t T, w ir.Writer, r ir.Reader) {
	t.Helper()
	Must(ir.Copy(w, r))(t)
	OK(t, w.Close())
}

func TestEveryCodecIsReadIndependently(t *testing.T) {
	table, rows, _ := knownRows(t)
	for _, codec := range []string{"null", "deflate", "snappy", "zstd", "bzip2", "xz"} {
		file := write(t, table, rows, avro.WriterOptions{Codec: codec})
		Equal(t, read(t, file), rows)
		Equal(t, len(independently(t, file)), len(rows))
		Equal(t, len(independently(t, write(t, table, nil, avro.WriterOptions{Codec: codec}))), 0)
	}
}
