package convert_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
)

// shard is one of many tables, of which most are like the one before.
func shard(i int) string {
	columns, rest, row := "id int NOT NULL, name varchar(9), at datetime, PRIMARY KEY (id)", "", "(%d,'é','2024-02-29 01:02:03')"
	switch i % 23 {
	case 3:
		row = "(%d,'odd','0000-00-00 00:00:00')"
	case 7:
		columns = strings.Replace(columns, "varchar(9)", "varbinary(9)", 1)
	case 11:
		columns = strings.Replace(columns, "name", "title", 1)
	case 15:
		rest = " COMMENT 'another'"
	case 18, 19: // the enum is named as the second of these tables
		columns = strings.Replace(columns, "name varchar(9)", fmt.Sprintf("t%d enum('a','b')", i-i%23+19), 1)
		row = strings.Replace(row, "é", "b", 1)
	}
	return fmt.Sprintf("CREATE TABLE t%d (%s)%s;\nINSERT INTO t%[1]d VALUES %[4]s;\n", i, columns, rest, fmt.Sprintf(row, i))
}

func TestEachShardIsWrittenAsIfItWereAlone(t *testing.T) {
	const head, tail, shards = "-- MySQL dump 10.13\n", "-- Dump completed\n", 92
	var script strings.Builder
	for i := range shards {
		script.WriteString(shard(i))
	}
	for _, format := range []string{"avro", "rfc4180", "parquet"} {
		o, together, apart := convert.Options{To: format, Threads: 3}, filepath.Join(t.TempDir(), "out"), t.TempDir()
		summary := run(t, File(t, "all.sql", head+script.String()+tail), together+"/", o)
		Equal(t, summary.Written, shards)
		for i := range shards {
			run(t, File(t, "one.sql", head+shard(i)+tail), apart+"/", o)
		}
		Equal(t, Tree(t, together), Tree(t, apart))
	}
}
