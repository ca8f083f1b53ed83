"""What surrounds every request: its id, log line, metrics, size limit and last-resort errors."""
