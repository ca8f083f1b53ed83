"""`lifequote keys`."""

import time
from typing import Annotated

import typer

from app.commands.terminal import opened

commands = typer.Typer()
_keys = typer.Typer(help="Create, list and revoke keys.", no_args_is_help=True)
commands.add_typer(_keys, name="keys")


@_keys.command()
def create(
    tenant: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="Whose key it is. The tenant 'default' owns what was stored without a key.",
        ),
    ],
    publishable: Annotated[
        bool, typer.Option("--publishable", help="Make a browser key, for public pages.")
    ] = False,
    origin: Annotated[
        list[str] | None,
        typer.Option(metavar="URL", help="A site that may use the browser key. Repeat for more."),
    ] = None,
) -> None:
    """Make a key, and print it as the last line.

    From the first key on, every call to the service needs one.
    """
    if publishable != bool(origin):
        raise typer.BadParameter("A browser key needs both --publishable and --origin URL.")
    with opened() as stores:
        key, token = stores.keys.create(tenant, origin or ())
    _outwait_servers()
    kind = f"browser key for {', '.join(key.origins)}" if key.origins else "secret key"
    typer.echo(f"Created {key.id}, tenant {tenant}'s {kind}. It is shown only now:", err=True)
    typer.echo(token)


@_keys.command("list")
def list_keys(
    tenant: Annotated[
        str | None, typer.Option(metavar="NAME", help="List only this tenant's keys.")
    ] = None,
) -> None:
    """Show each key's id, tenant, status and origins."""
    with opened() as stores:
        keys = [key for key in stores.keys.all() if tenant in (None, key.tenant)]
    rows = [["ID", "TENANT", "KEY", "CREATED", "STATUS", "ORIGINS"]]
    for key in keys:
        status = f"revoked {key.revoked_at:%Y-%m-%d}" if key.revoked_at else "active"
        created = f"{key.created_at:%Y-%m-%d}"
        rows.append([key.id, key.tenant, key.hint, created, status, " ".join(key.origins)])
    # One unbroken line a key, however narrow the terminal, so that ids can be copied and grepped.
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        typer.echo("  ".join(map(str.ljust, row, widths)).rstrip())


@_keys.command()
def revoke(
    key: Annotated[str, typer.Argument(metavar="KEY", help="The key's id, or the key itself.")],
) -> None:
    """Stop a key for good. Once this returns, no server accepts it."""
    with opened() as stores:
        key_id = stores.keys.revoke(key)
    _outwait_servers()
    typer.echo(f"Revoked {key_id}.")


def _outwait_servers() -> None:
    from app.http.access.keyring import MEMORY_SECONDS

    time.sleep(MEMORY_SECONDS)
