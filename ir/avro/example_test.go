package avro_test

import (
	"bytes"
	"fmt"
	"log"
	"time"

	"github.com/linkedin/goavro/v2"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/schema/avsc"
	"github.com/irconv/irconv/schema/ddl"
)

func Example() {
	tables, err := ddl.Parse([]byte("CREATE TABLE orders (id bigint NOT NULL, total decimal(12,2), placed date)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	w, err := avro.NewWriter(&file, tables[0], avro.WriterOptions{Codec: "zstd"})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "66.6", time.Date(2012, 1, 1, 0, 0, 0, 0, time.UTC))
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := avro.NewReader(&file, avro.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Table().Name, row.At(0), row.At(1), row.At(2))
	}
	// Output:
	// orders 1 66.60 2012-01-01
}

func ExampleCodec() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int NOT NULL, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	codec, err := avro.NewCodec(tables[0], avro.CodecOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := codec.FromNative(map[string]any{"id": 7, "body": goavro.Union("string", "hi")})
	if err != nil {
		log.Fatal(err)
	}
	message, err := codec.AppendSingleObject(nil, row)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("marker % x, row % x\n", message[:2], message[10:])

	row, err = codec.DecodeSingleObject(message)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(codec.Native(row))
	// Output:
	// marker c3 01, row 0e 02 04 68 69
	// map[body:map[string:hi] id:7] <nil>
}

// The fingerprint of "int" is one of the test vectors of Apache Avro.
func ExampleCodec_Fingerprint() {
	table, err := avsc.Parse([]byte(`"int"`), avsc.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	codec, err := avro.NewCodec(table, avro.CodecOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(codec.Fingerprint())
	// Output: 8247732601305521295 <nil>
}
