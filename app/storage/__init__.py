"""The database, and one store for each thing kept. Only this package uses SQLAlchemy."""
