"""Find what, in a new OpenAPI document, would break a client written for an old one."""

import math

from tests.support.documents import operations

_FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def breaking_changes(old, new):
    requests, replies = _Direction(old, new, is_request=True), _Direction(new, old, False)
    current = {(method, path): operation for method, path, operation in operations(new)}
    found = []
    for method, path, was in operations(old):
        where, now = f"{method} {path}", current.get((method, path))
        if now is None:
            found.append(f"{where}: removed")
            continue
        if was["operationId"] != now["operationId"]:
            found.append(f"{where}: operation id changed")
        if now.get("security") and not was.get("security"):
            found.append(f"{where}: now needs a key")
        found += requests.misfits(_parameters(was), _parameters(now), f"{where} parameters")
        for before, after, at in _contents(was, now, "requestBody", where, found):
            found += requests.misfits(before, after, at)
        for status in was["responses"]:
            for before, after, at in _contents(
                was["responses"], now["responses"], status, where, found
            ):
                found += replies.misfits(after, before, at)
    return found


def _contents(old, new, name, where, found):
    """The old and new schema of each media type under `name`. What is gone is added to `found`."""
    if name in old and name not in new:
        found.append(f"{where} {name}: removed")
    elif name in old:
        for media_type, before in old[name].get("content", {}).items():
            at, after = f"{where} {name} {media_type}", new[name].get("content", {}).get(media_type)
            if after is None:
                found.append(f"{at}: removed")
            else:
                yield before.get("schema", {}), after.get("schema", {}), at
    elif new.get(name, {}).get("required"):
        found.append(f"{where} {name}: now required")


def _parameters(operation):
    """As the schema of one object."""
    named = {f"{each['in']}:{each['name']}": each for each in operation.get("parameters", [])}
    return {
        "properties": {name: each["schema"] for name, each in named.items()},
        "required": [name for name, each in named.items() if each.get("required")],
    }


class _Direction:
    """Old clients send requests to the new service, which sends replies to old clients."""

    def __init__(self, sender, reader, is_request):
        self._sender, self._reader, self._is_request = sender, reader, is_request

    def misfits(self, sent, read, where):
        """Why a value of the schema `sent` might not suit a reader that expects `read`."""
        found = []
        if self._is_request and sent.get("default") not in (None, read.get("default")):
            found.append(f"{where}: default changed")
        expected = _variants(read, self._reader)
        for variant in _variants(sent, self._sender):
            asked = variant.get("x-only-with")
            alike = [each for each in expected if each.get("x-only-with") == asked]
            if asked and not alike:
                continue  # an old client does not know how to ask for this shape
            faults = (list(self._unfit(variant, each, where)) for each in alike or expected)
            found += min(faults, key=len)
        return found

    def _unfit(self, sent, read, where):
        types = (sent.get("type"), read.get("type"))
        if types[1] not in (None, types[0]) and types != ("integer", "number"):
            yield f"{where}: type changed"
        if _values(read) and not (_values(sent) and _values(sent) <= _values(read)):
            yield f"{where}: allowed values changed"
        yield from (f"{where}: {name} changed" for name in _tighter(sent, read))
        for part in ("items", "additionalProperties"):
            if isinstance(sent.get(part), dict) and isinstance(read.get(part), dict):
                yield from self.misfits(sent[part], read[part], f"{where}/*")
        for index, pair in enumerate(
            zip(sent.get("prefixItems", []), read.get("prefixItems", []), strict=False)
        ):
            yield from self.misfits(*pair, f"{where}/{index}")
        yield from self._unfit_fields(sent, read, where)

    def _unfit_fields(self, sent, read, where):
        given, wanted = sent.get("properties", {}), read.get("properties", {})
        for name in given if self._is_request else wanted:
            if name in given and name in wanted:
                yield from self.misfits(given[name], wanted[name], f"{where}/{name}")
            else:
                yield f"{where}/{name}: removed"
        for name in set(read.get("required", [])) - set(sent.get("required", [])):
            yield f"{where}/{name}: {'now required' if self._is_request else 'may be missing'}"


def _variants(schema, document):
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return _variants(document["components"]["schemas"][name], document)
    members = schema.get("anyOf") or schema.get("oneOf")
    return [x for each in members for x in _variants(each, document)] if members else [schema]


def _values(schema):
    return {schema["const"]} if "const" in schema else set(schema.get("enum", []))


def _only_states_a_length(sent, read):
    """Release 0.1.0 refused lists past a setting, or past 30,000 returns, without saying so."""
    was_enforced = "x-limit-setting" in read or read.get("maxItems", 0) >= 30_000
    return "maxItems" not in sent and was_enforced


def _tighter(sent, read):
    if _only_states_a_length(sent, read):
        read = {name: value for name, value in read.items() if name != "maxItems"}
    yield from (x for x in _FLOORS if read.get(x, -math.inf) > sent.get(x, -math.inf))
    yield from (x for x in _CEILINGS if read.get(x, math.inf) < sent.get(x, math.inf))
    yield from (x for x in ("pattern", "format") if read.get(x) not in (None, sent.get(x)))
