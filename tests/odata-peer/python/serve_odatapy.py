"""Runs odatapy, an independent OData v4 library that is no vendor's product, on `shop.xml`.

Only the model, the rows and CORS are ours. The OData logic is odatapy's InMemoryProcessor.
Usage: python serve_odatapy.py [port]   (port 0 picks a free one)
"""

import io
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

from odatapy.edm.xml_io import XmlEdmProvider
from odatapy.server import OData
from odatapy.server.adapters import ODataWSGIApp
from odatapy.server.inmemory import InMemoryDataStore, InMemoryProcessor
from odatapy.server.processor import CustomETagSupport

import cors

Json = dict[str, object]
StartResponse = Callable[[str, list[tuple[str, str]]], object]


class ProductETags(CustomETagSupport):
    def has_etag(self, target: object) -> bool:
        return getattr(target, "name", None) == "Products"


class Handler(WSGIRequestHandler):
    def get_environ(self) -> Json:
        # Keeps %2F in a key, as gunicorn does.
        environ = {**super().get_environ(), "RAW_URI": self.path}
        if "Content-Type" not in self.headers:
            # wsgiref would invent text/plain.
            environ.pop("CONTENT_TYPE", None)
        return environ

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """An access log would bury the test runner's output."""


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True
    request_queue_size = 64


def make_service() -> ODataWSGIApp:
    odata = OData.new_instance(strict_deserialization=True)
    provider = XmlEdmProvider.from_file(str(Path(__file__).with_name("shop.xml")))
    handler = odata.create_handler(odata.create_service_metadata(provider))
    store = InMemoryDataStore()
    store.declare_key_auto_generating("Products", "Categories")
    handler.register(InMemoryProcessor(store, page_size=20))
    handler.register(ProductETags())
    return ODataWSGIApp(handler, "/odata")


def seed_rows() -> Iterator[tuple[str, Json]]:
    for number, name in enumerate(["Tools", "Garden", "Kitchen"], 1):
        yield "Categories", {"ID": number, "Name": name}
    for number in range(1, 46):
        category = f"Categories({(number - 1) % 3 + 1})"
        product = {
            "ID": number,
            "Name": f"Product {number:02}",
            "Price": number + 0.25,
            "Stock": number * 10,
            "Featured": number % 2 == 0,
            "Released": f"2024-01-{number % 28 + 1:02}",
            "Checked": "2024-05-06T07:08:09Z",
            "Status": "Active",
            # odatapy does not keep partners in step, so both directions are given.
            "Category@odata.bind": category,
        }
        yield f"{category}/Products", product
    for code, name in [("MILL", "Old mill"), ("BO'SUN", "Bo'sun & Co"), ("A/B é", "Awkward key")]:
        customer = {
            "Code": code,
            "Name": name,
            "Token": "01234567-89ab-cdef-0123-456789abcdef",
            "Address": {"Street": "1 Main St", "City": "Berlin"},
            "Tags": ["a", "b"],
        }
        yield "Customers", customer
    for order in (1, 2):
        for line in (1, 2):
            link = {"Product@odata.bind": f"Products({line})"}
            yield "OrderLines", {"OrderID": order, "Line": line, "Quantity": line, **link}


def post(service: ODataWSGIApp, host: str, path: str, row: Json) -> None:
    body = json.dumps(row).encode()
    environ = {
        "REQUEST_METHOD": "POST",
        "PATH_INFO": f"/odata/{path}",
        "HTTP_HOST": host,
        "CONTENT_TYPE": "application/json",
        "CONTENT_LENGTH": str(len(body)),
        "wsgi.input": io.BytesIO(body),
    }
    statuses: list[str] = []
    reply = b"".join(service(environ, lambda status, _: statuses.append(status)))
    if not statuses[0].startswith("2"):
        raise RuntimeError(f"POST {path} answered {statuses[0]}: {reply.decode()}")


def main() -> None:
    service = make_service()

    def app(environ: Json, start: StartResponse) -> Iterable[bytes]:
        if "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in environ:
            start("204 No Content", list(cors.HEADERS))
            return []
        return service(environ, lambda status, headers: start(status, headers + cors.HEADERS))

    server = Server(("127.0.0.1", int(sys.argv[1]) if len(sys.argv) > 1 else 0), Handler)
    server.set_app(app)
    host = f"127.0.0.1:{server.server_port}"
    for path, row in seed_rows():
        post(service, host, path, row)
    print(f"listening on http://{host}", flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
