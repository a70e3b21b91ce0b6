package jsonl_test

import (
	"log"
	"os"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/jsonl"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, total decimal(12,2), day date, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := jsonl.NewWriter(os.Stdout, tables[0], jsonl.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "66.6", "2012-01-01", nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"id":1,"total":66.60,"day":"2012-01-01","body":null}
}
