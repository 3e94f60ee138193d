package query

// Version is the release, as ukpb_version() and ukpb --version report it.
const Version = "0.3.0"
