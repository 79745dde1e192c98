"""What the methods share: arrays, statistics, and batches from DuckDB to a kernel and back."""

KEY = "analysis_key"
