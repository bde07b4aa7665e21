"""A web server on loopback that the tests start, and can make misbehave."""

import hashlib
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        faults, body = self.server.faults.get(self.path), self.server.files.get(self.path)
        tag = f'"{hashlib.sha256(body or b"").hexdigest()}"'
        if faults:
            status, headers, body = faults.pop(0)
        elif body is None:
            status, headers, body = 404, {}, b"<html>Not found</html>"
        elif self.headers.get("If-None-Match") == tag:
            status, headers, body = 304, {}, b""
        else:
            status, headers = 200, {"ETag": tag}
        self.server.log.append((self.path, status))
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """`files` maps paths to bodies; `faults` maps paths to the (status, headers, body) to send first."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.faults, server.log = {}, {}, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
