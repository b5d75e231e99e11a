package tables_test

// The root package registers the problems that these tests read and write.
import _ "example.com/milp"
