"""The experience study of a tape. Its route is among the fits, but it reads what portfolios do."""
