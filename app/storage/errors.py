"""What can go wrong with the database, in terms that its callers can act on."""

from sqlalchemy import exc


class DatabaseAway(Exception):
    """The database cannot be used just now. The message is the driver's, and is for the log."""

    code = "database_unavailable"
    cause = "The database is not answering."


class DatabaseReadOnly(DatabaseAway):
    code = "database_read_only"
    cause = "The database is read-only, as a standby is after a failover, so nothing can be stored."


class DatabaseFull(DatabaseAway):
    code = "database_full"
    cause = "The database's disk is full or takes no more writes, so nothing can be stored."


AWAY = (DatabaseAway, exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""The errors after which the same call may work later."""

FAILURES = (DatabaseAway, exc.SQLAlchemyError)
"""Every error of the database, a wrong address and the errors in `AWAY` included."""


def reason(error: BaseException) -> str:
    """The driver's own words, without the statement."""
    return str(getattr(error, "orig", error)).partition("\n")[0]
