package ddl_test

import (
	"fmt"
	"log"

	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleParse() {
	tables, err := ddl.Parse([]byte("CREATE TABLE `orders` (`id` int unsigned NOT NULL, `placed` timestamp(3) NULL);"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tables[0].Name, tables[0].Dialect)
	for _, c := range tables[0].Columns {
		fmt.Println(c.Name, c.Type, c.Type.Nullable)
	}
	// Output:
	// orders mysql
	// id uint32 false
	// placed timestamp(3) true
}

func ExampleParseType() {
	t, err := ddl.ParseType("numeric(12, 2) not null", ddl.Options{})
	fmt.Println(t, t.Nullable, err)
	// Output: decimal(12,2) false <nil>
}

func ExampleFormat() {
	tables, err := ddl.Parse([]byte("CREATE TABLE orders (id bigint unsigned PRIMARY KEY, status enum('new','paid'))"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	script, err := ddl.Format(schema.PostgreSQL, tables...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", script)
	// Output:
	// CREATE TYPE "public"."orders_status_enum" AS ENUM ('new','paid');
	// CREATE TABLE "public"."orders" (
	//   "id" numeric(20,0) NOT NULL,
	//   "status" "public"."orders_status_enum",
	//   PRIMARY KEY ("id")
	// );
}
