package avsc_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"

	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/avsc"
)

func ExampleParse() {
	table, err := avsc.Parse([]byte(`{"type": "record", "name": "orders", "fields": [
		{"name": "id", "type": "long"},
		{"name": "placed", "type": ["null", {"type": "int", "logicalType": "date"}]}]}`), avsc.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range table.Columns {
		fmt.Println(c.Name, c.Type, c.Type.Nullable)
	}
	// Output:
	// id int64 false
	// placed date true
}

func ExampleFormat() {
	table := &schema.Table{Name: "sales", Columns: []schema.Column{{Name: "Sold on", Type: schema.Type{Kind: schema.Date}}}}
	text, err := avsc.Format(table, avsc.FormatOptions{})
	if err != nil {
		log.Fatal(err)
	}
	var line bytes.Buffer
	if err := json.Compact(&line, text); err != nil {
		log.Fatal(err)
	}
	fmt.Println(&line)
	// Output:
	// {"type":"record","name":"sales","irconv":{"version":1},"fields":[{"name":"Sold_on","type":{"type":"int","logicalType":"date"},"irconv":{"name":"Sold on"}}]}
}
