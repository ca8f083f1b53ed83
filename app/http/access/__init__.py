"""Who is calling, and whether they may: keys, browser origins and rate limits."""
