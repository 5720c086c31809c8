"""Runs mock-sap, an imitation of S/4HANA's sales order API that is not SAP's product.

Usage: python serve_mock_sap.py [port]   (port 0 picks a free one)
"""

import sys
from http.server import BaseHTTPRequestHandler

from mocksap.server import Config, make_server

import cors


def with_open_cors(handler: type[BaseHTTPRequestHandler]) -> type[BaseHTTPRequestHandler]:
    """mock-sap's own list of headers lacks OData-Version, Prefer and ETag."""

    class Handler(handler):
        def send_header(self, keyword: str, value: str) -> None:
            if not keyword.lower().startswith("access-control-"):
                super().send_header(keyword, value)

        def end_headers(self) -> None:
            for name, value in cors.HEADERS:
                super().send_header(name, value)
            super().end_headers()

    return Handler


def main() -> None:
    port = int(sys.argv[1]) if len(sys.argv) > 1 else 0
    server = make_server(Config(host="127.0.0.1", port=port, quiet=True))
    server.RequestHandlerClass = with_open_cors(server.RequestHandlerClass)
    print(f"listening on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
