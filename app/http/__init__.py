"""What every route shares: routing, errors, uploads, access, limits, the queue and logs."""
