"""Reading and writing hospitals' case logs. docs/case-logs.md describes the format."""
