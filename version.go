package milp

// Version is the release of this library and command.
const Version = "0.1.0"
