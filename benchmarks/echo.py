"""The yardstick for HTTP: a bare FastAPI route that answers with the body it was sent."""

from typing import Any

from fastapi import FastAPI

app = FastAPI()


@app.post("/echo")
async def echo(body: dict[str, Any]) -> dict[str, Any]:
    return body


@app.get("/readyz")
async def ready() -> None:
    return None
