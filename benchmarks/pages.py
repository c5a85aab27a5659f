"""Each list and detail page, alone, at 33,000 circuits, 1.3 million tests and 5,000 hazards.

python -m benchmarks.pages --home FOLDER [--scale 0.1] [--only WORD] [--release CHECKOUT]

Each page is fetched 20 times over HTTP, a detail page for 20 records spread over its table. The baseline is
the page of notices, which has the frame of every page and nothing in it. Nothing is written meanwhile, so
pages use what they remember; `first` is the slowest of four earlier fetches, which had less to use.
"""

import argparse
import re
import sys
import time
from pathlib import Path
from urllib.parse import urlencode

from benchmarks import agency, release, site

SAMPLES, WARM_UPS = 20, 4
# The most that a page may take at the 95th percentile, in baselines.
HOME_TARGET, TARGET = 5, 8
BASELINE = "/notices/"
# The last four are the warm-up, so they include both codes and words.
QUESTIONS = ["NRB", "loss of shunt", "L030412", "rusty rail", "l07 1999", "circuit loses trains in the rain"]
ROLES = ["safety", "engineer", "maintainer", "manager", "auditor", "administrator"]


def pages() -> dict[str, tuple[str, list[str]]]:
    """For each page, a role that may open it and its addresses."""
    from records.framework import menu
    from records.framework.resource import resources
    from records.models import User

    users = {user.username: user for user in User.objects.filter(username__in=ROLES)}
    found = {BASELINE: ("auditor", [BASELINE])}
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
        # Records of their own for the warm-up, so that none that is timed has been seen.
        if spread := ids[:: max(1, len(ids) // (SAMPLES + WARM_UPS))][: SAMPLES + WARM_UPS]:
            found[f"/{slug}/ID/"] = (role, [resource.url("detail", pk) for pk in spread])
            if slug in ("requirements", "claims", "recommendations"):
                found[f"/{slug}/ID/trace/"] = (role, [resource.url("trace", pk) for pk in spread])
            if slug == "runs":
                for part in ("charts-3", "table-1"):
                    found[f"/runs/ID/?part={part}"] = (
                        role,
                        [f"{resource.url('detail', pk)}?part={part}" for pk in spread],
                    )
    return found


def timed(browser: site.Browser, addresses: list[str]) -> list[float]:
    taken = []
    for turn in range(-WARM_UPS, SAMPLES):
        began = time.perf_counter()
        answer = browser.send("get", addresses[turn % len(addresses)])
        while answer.is_redirect:
            answer = browser.send("get", answer.headers["Location"])
        assert answer.status_code == 200, (answer.url, answer.status_code)
        taken.append(time.perf_counter() - began)
    return taken


def report(results: dict[str, list[float]], baseline: list[float]) -> bool:
    """Print each page's times, and return whether all are within their targets."""
    usual = site.percentile(baseline, 95)
    ratios = {name: site.percentile(taken[WARM_UPS:], 95) / usual for name, taken in results.items()}
    for name in sorted(ratios, key=ratios.__getitem__):
        median, first = site.percentile(results[name][WARM_UPS:], 50), 1000 * max(results[name][:WARM_UPS])
        print(
            f"{name:<32}{median:6.0f} ms median{ratios[name] * usual:6.0f} ms p95{ratios[name]:6.1f} x"
            f"{first:7.0f} ms first"
        )
    print(f"The baseline: {site.percentile(baseline, 50):.1f} ms median, {usual:.1f} ms p95")
    homes = {name for name in ratios if name.startswith("/ ")}
    all_within = True
    for noun, names, target in (("home", homes, HOME_TARGET), ("other", ratios.keys() - homes, TARGET)):
        slow = [f"{name} {ratios[name]:.1f}" for name in sorted(names) if ratios[name] > target]
        print(f"{len(names) - len(slow)} of {len(names)} {noun} pages within {target} times. Slower: {slow}")
        all_within &= not slow
    return all_within


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path, required=True, help="a folder to seed, or one that is seeded")
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--only", default="", help="the pages whose name matches this regular expression")
    release.add_options(parser)
    options = parser.parse_args()
    with agency.opened(options.home):
        site.seed(options.home, options.scale)
        wanted = {name: page for name, page in pages().items() if re.search(options.only, name)}
        with site.served(options.home) as address:
            password = (options.home / "keys/agency-password").read_text()
            browsers = {role: site.Browser(address, role, password) for role in ROLES}
            site.await_quiet()
            results, baseline = {}, list[float]()
            for place, (name, (role, addresses)) in enumerate(wanted.items()):
                if place % 25 == 0:  # Throughout the run, since a machine's speed drifts.
                    baseline += timed(browsers["auditor"], [BASELINE])[WARM_UPS:]
                results[name] = timed(browsers[role], addresses)
    if not results:
        parser.error("No page has such a name.")
    all_within = report(results, baseline)
    if options.release:
        (then,) = release.figure(options, "pages", ["--only", BASELINE], r"/notices/ +(\d+) ms median")
        print(f"The baseline's median is {site.percentile(baseline, 50) / then:.2f} times the release's.")
    sys.exit(not all_within)


if __name__ == "__main__":
    main()
