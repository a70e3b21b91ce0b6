package bench

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	. "github.com/irconv/irconv/internal/testkit"
)

const (
	dumpBytes  = 200_000_000
	manyTables = 2000

	mysqlHead = "-- MySQL dump 10.13\n\n/*!40101 SET NAMES utf8mb4 */;\n/*!40103 SET TIME_ZONE='+00:00' */;\n"
	mysqlTail = "\n-- Dump completed\n"

	customerColumns = "`id` int NOT NULL, `name` varchar(80) NOT NULL, `email` varchar(120), `balance` decimal(10,2), " +
		"`joined` datetime, `note` text, PRIMARY KEY (`id`)"
)

// author makes up values. Its words are as unevenly common as those of a language, so that they compress like one.
type author struct {
	*rand.Rand
	vocabulary []string
	ranks      *rand.Zipf
}

func newAuthor() *author {
	a := &author{Rand: rand.New(rand.NewPCG(3, 4)), vocabulary: make([]string, 20_000)}
	a.ranks = rand.NewZipf(a.Rand, 1.01, 1, uint64(len(a.vocabulary)-1))
	onsets, vowels := strings.Fields("b c d f g h k l m n p r s t v w"), strings.Fields("a e i o u a e i o u a e i o u ar en ö")
	for rank := range a.vocabulary {
		for range 1 + min(rank/50, 1+a.IntN(3)) {
			a.vocabulary[rank] += pick(a.Rand, onsets) + pick(a.Rand, vowels)
		}
	}
	return a
}

func (a *author) words(most int, separator string) string {
	text := a.vocabulary[a.ranks.Uint64()]
	for range a.IntN(most) {
		text += separator + a.vocabulary[a.ranks.Uint64()]
	}
	return text
}

// customer returns the values of a row, with its datetime in a layout of package time.
func (a *author) customer(id int, timeLayout, textPrefix string) []any {
	note := "NULL"
	if a.IntN(2) == 0 {
		note = textPrefix + "'" + a.words(12, " ") + "'"
	}
	balance := fmt.Sprintf("%d.%02d", a.IntN(1e5), a.IntN(100))
	return []any{id, a.words(1, "") + " " + a.words(1, ""), a.words(2, ".") + "@example.com", balance, moment(a.Rand).Format(timeLayout), note}
}

// writeRows writes about size bytes of rows, which are numbered from 1.
func writeRows(w *bufio.Writer, size int, row func(id int) string) {
	for id := 1; size > 0; id++ {
		text := row(id)
		size -= len(text)
		fmt.Fprint(w, text)
	}
}

func createMySQL(table, columns string) string {
	return fmt.Sprintf("DROP TABLE IF EXISTS `%s`;\nCREATE TABLE `%[1]s` (\n  %s\n) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;\n", table, columns)
}

// writeMySQLTable ends each statement at about a megabyte, as mysqldump does.
func writeMySQLTable(w *bufio.Writer, table, columns string, size int, row func(id int) string) {
	insert, statementBytes := "INSERT INTO `"+table+"` VALUES ", 0
	fmt.Fprint(w, createMySQL(table, columns), "LOCK TABLES `", table, "` WRITE;\n")
	writeRows(w, size, func(id int) string {
		before, text := ",", row(id)
		if id == 1 {
			before = insert
		} else if statementBytes > 1<<20 {
			before, statementBytes = ";\n"+insert, 0
		}
		statementBytes += len(text)
		return before + text
	})
	fmt.Fprint(w, ";\nUNLOCK TABLES;\n")
}

func linksDump(size int) maker {
	const columns = "`source` int unsigned NOT NULL, `space` int NOT NULL, `title` varbinary(255) NOT NULL, `source_space` int NOT NULL"
	return func(_ *testing.B, w *bufio.Writer) {
		a, spaces := newAuthor(), strings.Fields("0 0 0 1 2 4 14")
		fmt.Fprint(w, mysqlHead)
		writeMySQLTable(w, "links", columns, scaled(size), func(id int) string {
			return fmt.Sprintf("(%d,%s,'%s',%s)", id, pick(a.Rand, spaces), a.words(4, "_"), pick(a.Rand, spaces[:4]))
		})
		fmt.Fprint(w, mysqlTail)
	}
}

// tablesDump has tables that are all alike, as shards are, or whose columns all have other names.
func tablesDump(alike bool) maker {
	return func(_ *testing.B, w *bufio.Writer) {
		a, columnName := newAuthor(), regexp.MustCompile("`(\\w+)`")
		fmt.Fprint(w, mysqlHead)
		for table := range scaled(manyTables) {
			name, columns := fmt.Sprint("t", table), customerColumns
			if !alike {
				columns = columnName.ReplaceAllString(columns, "`"+name+"_$1`")
			}
			writeMySQLTable(w, name, columns, dumpBytes/manyTables, func(id int) string {
				return fmt.Sprintf("(%v,'%v','%v',%v,'%v',%v)", a.customer(id, time.DateTime, "")...)
			})
		}
		fmt.Fprint(w, mysqlTail)
	}
}

func eventsDump(_ *testing.B, w *bufio.Writer) {
	a := newAuthor()
	fmt.Fprint(w, "--\n-- PostgreSQL database dump\n--\n\nSET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;\n\n",
		"CREATE TABLE public.events (id bigint NOT NULL, visitor uuid NOT NULL, at timestamp with time zone NOT NULL,\n",
		"    payload jsonb, labels text[], amount numeric, digest bytea);\n\n",
		"COPY public.events (id, visitor, at, payload, labels, amount, digest) FROM stdin;\n")
	writeRows(w, scaled(dumpBytes), func(id int) string {
		visitor := fmt.Sprintf("%08x-%04x-%04x-%04x-%012x", a.Uint32(), a.IntN(1<<16), a.IntN(1<<16), a.IntN(1<<16), a.Int64N(1<<48))
		payload := fmt.Sprintf(`{"page": "%s", "took": %d, "tags": ["%s"]}`, a.words(3, "/"), a.IntN(900), a.words(4, `", "`))
		return fmt.Sprintf("%d\t%s\t%s+00\t%s\t{%s}\t%d.%d\t\\\\x%016x%016x\n", id, visitor, moment(a.Rand).Format(time.DateTime+".999999"),
			payload, a.words(5, ","), a.IntN(1e6), a.IntN(1000), a.Uint64(), a.Uint64())
	})
	fmt.Fprint(w, "\\.\n\n--\n-- PostgreSQL database dump complete\n--\n")
}

// script is how one tool writes the customers table with one INSERT a row.
type script struct {
	head, row, tail        string
	timeLayout, textPrefix string
	// afterHundred follows every hundredth row.
	afterHundred string
}

var (
	mysqlScript = script{
		head: mysqlHead + createMySQL("customers", customerColumns), tail: mysqlTail, timeLayout: time.DateTime,
		row: "INSERT INTO `customers` (`id`, `name`, `email`, `balance`, `joined`, `note`) VALUES (%v,'%v','%v',%v,'%v',%v);\n",
	}
	// This is Management Studio's.
	sqlServerScript = script{
		head: "USE [shop]\r\nGO\r\nSET ANSI_NULLS ON\r\nGO\r\nCREATE TABLE [dbo].[customers]([id] [int] NOT NULL, [name] [nvarchar](80) NOT NULL, " +
			"[email] [nvarchar](120) NULL, [balance] [decimal](10, 2) NULL, [joined] [datetime] NULL, [note] [nvarchar](max) NULL) ON [PRIMARY]\r\nGO\r\n",
		row: "INSERT [dbo].[customers] ([id], [name], [email], [balance], [joined], [note]) " +
			"VALUES (%v, N'%v', N'%v', CAST(%v AS Decimal(10, 2)), CAST(N'%v.000' AS DateTime), %v)\r\n",
		tail: "GO\r\n", afterHundred: "GO\r\n", timeLayout: "2006-01-02T15:04:05", textPrefix: "N",
	}
	// This is that of .dump in sqlite3.
	sqliteScript = script{
		head: "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n" +
			"CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT, balance DECIMAL(10,2), joined DATETIME, note TEXT);\n",
		row: "INSERT INTO customers VALUES(%v,'%v','%v',%v,'%v',%v);\n", tail: "COMMIT;\n", timeLayout: time.DateTime,
	}
	// This is SQL Developer's.
	oracleScript = script{
		head: `CREATE TABLE "SHOP"."CUSTOMERS" ("ID" NUMBER(10,0), "NAME" VARCHAR2(80 BYTE), "EMAIL" VARCHAR2(120 BYTE), ` +
			`"BALANCE" NUMBER(10,2), "JOINED" DATE, "NOTE" VARCHAR2(4000 BYTE));` + "\nREM INSERTING into SHOP.CUSTOMERS\nSET DEFINE OFF;\n",
		row:        "Insert into SHOP.CUSTOMERS (ID,NAME,EMAIL,BALANCE,JOINED,NOTE) values (%v,'%v','%v',%v,to_date('%v','DD-MON-RRRR HH24:MI:SS'),%v);\n",
		timeLayout: "02-Jan-2006 15:04:05",
	}
)

func (s script) write(_ *testing.B, w *bufio.Writer) {
	a := newAuthor()
	fmt.Fprint(w, s.head)
	writeRows(w, scaled(dumpBytes/2), func(id int) string {
		text := fmt.Sprintf(s.row, a.customer(id, s.timeLayout, s.textPrefix)...)
		if id%100 == 0 {
			return text + s.afterHundred
		}
		return text
	})
	fmt.Fprint(w, s.tail)
}

func inUTF16(name string) maker {
	return func(b *testing.B, w *bufio.Writer) {
		Must(io.Copy(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Writer(w), open(b, name)))(b)
	}
}
