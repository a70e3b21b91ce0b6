package mysqldump_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/mysqldump"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	r, err := mysqldump.NewReader(strings.NewReader(`
CREATE TABLE notes (id int NOT NULL, body text);
INSERT INTO notes VALUES (1,'it\'s'),(2,NULL);
`), mysqldump.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for {
		table, err := r.NextTable()
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			log.Fatal(err)
		}
		for row, err := range ir.Rows(r) {
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(table.Name, row.At(0), row.At(1).Interface())
		}
	}
	// Output:
	// notes 1 it's
	// notes 2 <nil>
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var script strings.Builder
	w, err := mysqldump.NewWriter(&script, tables[0], mysqldump.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "it's")
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(script.String()) {
		if strings.HasPrefix(line, "INSERT") || strings.HasPrefix(line, "(") {
			fmt.Print(line)
		}
	}
	// Output:
	// INSERT INTO `notes` VALUES
	// (1,'it\'s');
}
