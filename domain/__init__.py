"""Life contingency mathematics: pure functions on arrays, with no I/O, HTTP or clock."""

ENGINE_VERSION = "0.2.0"
