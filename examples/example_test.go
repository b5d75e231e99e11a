package examples_test

import (
	"fmt"
	"log"
	"strings"

	"example.com/milp/examples"
)

func ExampleJSON() {
	text, err := examples.JSON("tou")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(text, `"problem": "tou"`))
	// Output: true
}
