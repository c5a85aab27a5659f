"""An OpenID Connect provider on loopback, which checks its client as a real one does."""

import base64
import hashlib
import json
import secrets
import time
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import ECKey

CLIENT, SECRET = "railcase", "the secret of the client, 32 bytes or more"


def encoded(content):
    return base64.urlsafe_b64encode(content).decode().rstrip("=")


class Provider(BaseHTTPRequestHandler):
    """`server.person` is who is at the browser. The other attributes of the server make it misbehave."""

    @staticmethod
    def prepare(server):
        server.person = {"sub": "u-1", "preferred_username": "visitor", "groups": ["rail-safety"]}
        server.key = ECKey.generate_key("P-256", {"kid": "one"})
        server.sign = lambda claims: jwt.encode({"alg": "ES256", "kid": "one"}, claims, server.key)
        server.signed_in_at = time.time() - 3600
        server.honours_prompt = True
        server.codes, server.metadata, server.userinfo = {}, {}, {}

    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        if url.path == "/authorize":
            return self.authorize(dict(parse_qsl(url.query)))
        metadata = {
            "issuer": server.url,
            "authorization_endpoint": f"{server.url}/authorize",
            "token_endpoint": f"{server.url}/token",
            "userinfo_endpoint": f"{server.url}/userinfo",
            "jwks_uri": f"{server.url}/keys",
            "id_token_signing_alg_values_supported": ["ES256", "HS256", "none"],
        }
        documents = {
            "/.well-known/openid-configuration": metadata | server.metadata,
            "/keys": {"keys": [server.key.as_dict(private=False)]},
            "/userinfo": {"sub": server.person.get("sub")} | server.userinfo,
        }
        return self.answer(200 if url.path in documents else 404, documents.get(url.path))

    def authorize(self, asked):
        if asked.get("prompt") == "login" and self.server.honours_prompt:
            self.server.signed_in_at = time.time()
        self.server.codes[code := secrets.token_hex()] = asked
        self.send_response(302)
        self.send_header(
            "Location", f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"
        )
        self.end_headers()

    def do_POST(self):
        server = self.server
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = server.codes.pop(sent.get("code"), None)
        if base64.b64decode(self.headers["Authorization"].split()[1]).decode() != f"{CLIENT}:{SECRET}":
            return self.answer(401, {"error": "invalid_client"})
        challenge = encoded(hashlib.sha256(sent["code_verifier"].encode()).digest())
        if not asked or (asked["code_challenge"], asked["redirect_uri"]) != (challenge, sent["redirect_uri"]):
            return self.answer(400, {"error": "invalid_grant"})
        now = int(time.time())
        claims = {"iss": server.url, "aud": CLIENT, "iat": now, "exp": now + 300, "nonce": asked["nonce"]}
        claims |= {"auth_time": int(server.signed_in_at)} | server.person
        token = server.sign({name: value for name, value in claims.items() if value is not None})
        return self.answer(200, {"access_token": "access", "token_type": "Bearer", "id_token": token})

    def answer(self, status, document):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())

    def log_message(self, *args):
        pass
