"""Benchmarks. Each module prints ratios beside a peer or a baseline from the same run."""
