package csv_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("1,'it\\'s'\n2,'NULL'\n3,NULL\n")
	r, err := csv.NewReader(input, csv.ReaderOptions{Table: tables[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.At(0), row.At(1), row.At(1).IsNull())
	}
	// Output:
	// 1 it's false
	// 2 NULL false
	// 3 NULL true
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, price decimal(6,2), body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := csv.NewWriter(os.Stdout, tables[0], csv.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "66.6", "two\nlines")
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
	// 1,66.60,'two\nlines'
}

func ExampleCodec() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, done boolean)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	codec, err := csv.NewCodec(tables[0], csv.CodecOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := codec.Decode([]byte(" 7 , true "))
	if err != nil {
		log.Fatal(err)
	}
	line, err := codec.Append(nil, row)
	fmt.Println(string(line), err)
	// Output:
	// 7,1 <nil>
}
