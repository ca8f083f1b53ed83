"""Tapes of policies. `reader` is the way in, and `reading` lists the steps in their order.

Each folder imports only from those before it: `words`, `columns`, `policies`, `sheets`.
"""
