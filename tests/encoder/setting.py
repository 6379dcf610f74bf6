"""A small corpus, and a server that answers as a mirror of Hugging Face does."""

import hashlib
import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from threading import Thread

from edt_engine.document import Document, Mention


def report(person, city):
    text = f"{person}昨天到了{city}大学。他喜欢{city}。"
    at = len(person) + 4
    mentions = [
        Mention(0, len(person), "PER", "NAM", "person"),
        Mention(at, at + 4, "ORG", "NAM", "university"),
        Mention(at, at + 2, "GPE", "NAM", "city"),
        Mention(at + 5, at + 6, "PER", "PRO", "person"),
        Mention(at + 8, at + 10, "GPE", "NAM", "city"),
    ]
    return Document(person + city, text, "zh", mentions=mentions)


CORPUS = [
    report(*pair) for pair in product(("张三", "李小明", "王芳", "赵国强"), ("北京", "南京", "青岛", "武汉"))
]


def found(document):
    return [(document.text_of(mention), mention.type) for mention in document.mentions]


class Mirror(ThreadingHTTPServer):
    """Serves a folder under any model's name."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files = {path.name: path.read_bytes() for path in folder.iterdir()}
        self.files |= {"pytorch_model.bin": b"a pickle", "modeling.py": b"print('code')"}
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.requests = []  # each path, with the token that came with it
        self.refusing = False
        Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        path, files, commit = self.path.partition("?")[0], self.server.files, "c" * 40
        self.server.requests.append((path, self.headers["Authorization"]))
        if "/tree/" in path:
            listing = [{"type": "file", "path": n, "size": len(d), "oid": _etag(d)} for n, d in files.items()]
            body = json.dumps(listing).encode()
        elif path.startswith("/api/"):
            body = json.dumps({"id": "model", "sha": commit}).encode()
        else:
            body = files.get(path.rpartition("/")[2])
        self.send_response(403 if self.server.refusing else 404 if body is None else 200)
        if body is None:
            self.send_header("X-Error-Code", "EntryNotFound")
        body = body or b""
        for name, value in {
            "X-Repo-Commit": commit,
            "ETag": _etag(body),
            "Content-Length": len(body),
        }.items():
            self.send_header(name, str(value))
        self.end_headers()
        return body

    def do_GET(self):
        self.wfile.write(self.do_HEAD())

    def log_message(self, *_):
        pass


def _etag(data):
    return hashlib.sha1(data).hexdigest()
