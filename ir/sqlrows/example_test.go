package sqlrows_test

import (
	"context"
	"log"
	"os"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/ir/sqlrows"
)

func ExampleNewReader() {
	db := openDatabase()
	defer db.Close()
	rows, err := db.QueryContext(context.Background(), "SELECT id, body FROM notes")
	if err != nil {
		log.Fatal(err)
	}
	r, err := sqlrows.NewReader(rows, sqlrows.ReaderOptions{Name: "notes"})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	w, err := csv.NewWriter(os.Stdout, r.Table(), csv.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := ir.Copy(w, r); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1,'it\'s'
	// 2,NULL
}
