package structs_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/ir/structs"
)

type Invoice struct {
	ID    int64           `avro:"id"`
	Total decimal.Decimal `avro:"total" sql:"decimal(12,2)"`
	Note  *string         `avro:"note"`
}

func ExampleRows() {
	table, err := structs.Table[Invoice]("invoices")
	if err != nil {
		log.Fatal(err)
	}
	r, err := csv.NewReader(strings.NewReader("1,66.60,'paid'\n2,8.05,NULL\n"), csv.ReaderOptions{Table: table})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for invoice, err := range structs.Rows[Invoice](r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(invoice.ID, invoice.Total, invoice.Note != nil)
	}
	// Output:
	// 1 66.6 true
	// 2 8.05 false
}

func ExampleCodec_Row() {
	table, err := structs.Table[Invoice]("invoices")
	if err != nil {
		log.Fatal(err)
	}
	codec, err := structs.NewCodec[Invoice](table, structs.CodecOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := codec.Row(Invoice{ID: 1, Total: decimal.New(666, -1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(row.At(0), row.At(1), row.At(2))
	// Output:
	// 1 66.60 NULL
}
