"""Run the service under uvicorn."""

import gc
import logging
import os
import sys
import tempfile
from contextlib import ExitStack

from app.blas import one_blas_thread
from app.commands.stopping import exit_at_once_on_signal, failing_unless_signalled, limit_shutdown
from app.commands.terminal import opened, plain_errors
from app.http import logs


def serve(host: str, port: int, workers: int) -> None:
    one_blas_thread()
    gc.disable()  # imports leave little garbage, and looking for it slows start-up
    import uvicorn

    from app.http.access.gate import HOW_TO_CREATE_A_KEY
    from app.http.protocol import HttpProtocol

    # Done here first, so that a bad setting or database is one plain line and not a crash loop.
    with opened() as stores:
        settings, has_keys = stores.settings, bool(stores.keys.all())
    if not has_keys:
        message = f"With no key, only localhost is served. To open up: {HOW_TO_CREATE_A_KEY}"
        logs.write("info", "no_keys", message=message)
    exit_at_once_on_signal()
    with ExitStack() as stack, plain_errors():
        if workers > 1:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="lifequote-metrics-"))
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
            stack.enter_context(failing_unless_signalled())
            gc.enable()
        uvicorn.run(
            f"{__name__}:worker_app",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            http=HttpProtocol,
            ws="none",
            log_config=logs.CONFIG,
            access_log=False,
            server_header=False,
            forwarded_allow_ips=settings.trusted_proxies,
            timeout_keep_alive=settings.keep_alive_seconds,
            timeout_graceful_shutdown=settings.shutdown_seconds,
            timeout_worker_healthcheck=15,
        )


def worker_app() -> object:
    """The application, in a process tuned to serve it."""
    gc.disable()
    from app.main import create_app
    from app.settings import Settings

    settings = Settings()
    limit_shutdown(settings.shutdown_seconds)
    # `serve` has migrated the database. This may be the replacement of a worker that has died.
    app = create_app(settings, wait_for_database=True)
    logging.captureWarnings(True)
    gc.freeze()
    gc.enable()
    gc.set_threshold(20_000)  # above what concurrent quotes hold at once, which is no garbage
    # The event loop waits this long for a computing thread each time it needs the interpreter.
    sys.setswitchinterval(0.0005)
    return app
