//go:build linux

package beamio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/irconv/irconv/convert"
	"github.com/irconv/irconv/convert/beamio"
)

func ExampleConvert() {
	const dump = "../../examples/shop.sql"
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "parts")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	orders, err := convert.Describe(ctx, dump, convert.Options{Tables: []string{"orders"}})
	if err != nil {
		log.Fatal(err)
	}

	pipeline, scope := beam.NewPipelineWithRoot()
	if _, _, err := beamio.Convert(scope, dump, folder, beamio.Options{Table: orders.Tables[0], To: "csv"}); err != nil {
		log.Fatal(err)
	}
	if _, err := prism.Execute(ctx, pipeline); err != nil {
		log.Fatal(err)
	}

	parts, err := filepath.Glob(filepath.Join(folder, "part-*.csv"))
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range parts {
		text, err := os.ReadFile(part)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(string(text))
	}
	// Output:
	// 1,1,'paid',66.60,'2024-03-01 09:15:00.250+00','Leave at the door.\nRing twice.'
	// 2,3,'new',1200.00,'2024-03-02 17:40:12.000+00',NULL
	// 3,2,'shipped',8.05,'2024-03-04 08:00:59.999+00',''
}
