"""Each list and detail page, alone, at 33,000 circuits, 1.3 million tests and 5,000 hazards.

python -m benchmarks.pages --home FOLDER [--scale 0.1] [--only WORD]

Each page is fetched 20 times over HTTP, a detail page for 20 records spread over its table. The baseline is
the page of notices, which has the frame of every page and nothing in it.
"""

import argparse
import time
from pathlib import Path
from urllib.parse import urlencode

from benchmarks import agency, site

SAMPLES, TARGET_MS = 20, 200
QUESTIONS = ["L030412", "l07 1999", "NRB", "loss of shunt", "rusty rail", "circuit loses trains in the rain"]
ROLES = ["safety", "engineer", "maintainer", "manager", "auditor", "administrator"]


def pages() -> dict[str, tuple[str, list[str]]]:
    """For each page, a role that may open it and its addresses."""
    from records.framework import menu
    from records.framework.resource import resources
    from records.models import User

    users = {user.username: user for user in User.objects.filter(username__in=ROLES)}
    found = {"/notices/": ("auditor", ["/notices/"])}
    found["/search/"] = ("engineer", [f"/search/?{urlencode({'q': words})}" for words in QUESTIONS])
    for role, user in users.items():
        found[f"/ ({role})"] = (role, ["/"])
        for entry in menu.entries_for(user.roles):
            for link in entry.tabs:
                found.setdefault(link.url, (role, [link.url]))
    for slug, resource in resources().items():
        role = next(role for role in ROLES if users[role].holds(*resource.readers))
        found.setdefault(resource.url(), (role, [resource.url()]))
        ids = list(resource.seen_by(users[role]).order_by("pk").values_list("pk", flat=True))
        if spread := ids[:: max(1, len(ids) // SAMPLES)][:SAMPLES]:
            found[f"/{slug}/ID/"] = (role, [resource.url("detail", pk) for pk in spread])
            if slug in ("requirements", "recommendations"):
                found[f"/{slug}/ID/trace/"] = (role, [resource.url("trace", pk) for pk in spread])
    return found


def timed(browser: site.Browser, addresses: list[str]) -> list[float]:
    taken = []
    for turn in range(-4, SAMPLES):  # The first few let each web process load its templates.
        began = time.perf_counter()
        answer = browser.send("get", addresses[turn % len(addresses)])
        while answer.is_redirect:
            answer = browser.send("get", answer.headers["Location"])
        assert answer.status_code == 200, (answer.url, answer.status_code)
        taken.append(time.perf_counter() - began)
    return taken[-SAMPLES:]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path, required=True, help="a folder to seed, or one that is seeded")
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--only", default="", help="the pages with this in their address")
    options = parser.parse_args()
    with agency.opened(options.home):
        site.seed(options.home, options.scale)
        wanted = {name: page for name, page in pages().items() if options.only in name or name == "/notices/"}
        with site.served(options.home) as address:
            password = (options.home / "keys/agency-password").read_text()
            browsers = {role: site.Browser(address, role, password) for role in ROLES}
            site.await_quiet()
            results = {name: timed(browsers[role], addresses) for name, (role, addresses) in wanted.items()}
    p95 = {name: site.percentile(taken, 95) for name, taken in results.items()}
    for name in sorted(p95, key=p95.__getitem__):
        median = site.percentile(results[name], 50)
        print(
            f"{name:<32}{median:7.0f} ms median{p95[name]:7.0f} ms p95{p95[name] / p95['/notices/']:6.1f} x"
        )
    slow = [name for name in p95 if p95[name] > TARGET_MS]
    print(f"{len(p95) - len(slow)} of {len(p95)} pages within {TARGET_MS} ms. Slower: {slow}")


if __name__ == "__main__":
    main()
