"""Makes the manual's pictures from the demo. It needs the test tools, Chromium and pdftoppm.

.venv/bin/python docs/pictures/make.py [--home FOLDER] [NAME ...]
"""

import argparse
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

HERE = Path(__file__).resolve().parent
DESKTOP, PHONE = 1280, 390
COLORS = 128


@dataclass(frozen=True)
class Picture:
    """The page that `role` reaches from `address` by following `links`, and then doing `then`."""

    name: str
    role: str
    address: str
    links: Sequence[str] = ()
    then: Callable[[Page], None] | None = None
    width: int = DESKTOP
    height: int = 800


def enter_a_failed_test(page: Page) -> None:
    """It is not saved, so the demo stays as it was."""
    page.get_by_label("Power level").fill("30")
    page.get_by_label("Receiver level").fill("4")
    for point, result in ("transmitter end", "Pass"), ("middle", "Fail"), ("receiver end", "Pass"):
        page.get_by_role("group", name=point).get_by_label(result).check()
    page.get_by_label("Power level").evaluate("field => scrollBy(0, field.getBoundingClientRect().top - 130)")


def preview_an_import(page: Page) -> None:
    """It is not confirmed, so nothing is imported."""
    rows = b"Track Ckt,Room,Trk,Length (ft)\nD1-106,R1,1,540\nD3-100,R1,3,400\nD3-104,R1,3,515\n"
    page.set_input_files("main [name=file]", {"name": "circuits.csv", "mimeType": "text/csv", "buffer": rows})
    page.select_option("main [name=line]", label="DEMO")
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Confirm the import").wait_for()


PICTURES = (
    Picture("today", "safety", "/"),
    Picture("line", "safety", "/lines/", ["DEMO"]),
    Picture("phone", "maintainer", "/circuits/?q=D1-160", ["D1-160"], width=PHONE),
    Picture(
        "trackside",
        "maintainer",
        "/circuits/?q=D1-106",
        ["D1-106", "Record a test"],
        enter_a_failed_test,
        width=PHONE,
    ),
    Picture("my-work", "maintainer", "/my-work/", height=600),
    Picture("work-order", "maintainer", "/work-orders/?q=D2-148", ["W-2"], height=600),
    Picture("import", "engineer", "/tables/circuits/import/", then=preview_an_import, height=850),
    Picture("braking", "engineer", "/runs/?line=NHSL&service=braking&what_if=false", ["Safe braking, run"]),
    Picture("control-lines", "engineer", "/control-line-charts/", ["DEMO"]),
    Picture("lost-train", "engineer", "/occupancy-events/?confidence=high", ["LOS on D1-160"], height=1050),
    Picture("occurrence", "safety", "/reporting-clocks/", ["A work train vanished"], height=650),
    Picture("hazard", "safety", "/hazards/?line=DEMO", ["H-001"]),
    Picture("exposure", "safety", "/exposure/?line=WMATA&mode=power-raised", height=600),
    Picture("coverage", "safety", "/systems/", ["Cab signal ATC"], height=650),
    Picture("indicators", "manager", "/indicators/?line=DEMO"),
    Picture("draft", "manager", "/dossiers/", ["Dossier 1 of DEMO"], height=550),
    Picture("finding", "auditor", "/findings/?q=D2-148", ["F-"]),
    Picture("on-time", "auditor", "/punctuality/?line=DEMO", height=850),
    Picture("accounts", "administrator", "/accounts/", height=600),
    # Last, so that a worker has repeated the demo's stale run, which leaves a clearance.
    Picture("review", "safety", "/review/", height=700),
)


@contextmanager
def demo(home: Path) -> Iterator[str]:
    """What the demo prints: its logins, and its address."""
    command = [sys.executable, str(HERE.parents[1] / "manage.py"), "demo", "--port", "0"]
    environment = os.environ | {"RAILCASE_HOME": str(home)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as site:
        try:
            printed = ""
            for line in site.stdout or ():
                printed += line
                if "Ctrl-C" in line:
                    break
            yield printed
        finally:
            site.send_signal(signal.SIGINT)


def sign_in(browser: Browser, printed: str, role: str) -> Page:
    (address,), (password,) = re.findall(r"is at (\S+)", printed), re.findall(rf"{role} +(\S+)", printed)
    page = browser.new_context(base_url=address).new_page()
    page.set_default_timeout(120_000)
    page.goto("/login/")
    page.fill("[name=username]", role)
    page.fill("[name=password]", password)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(address)
    return page


def keep(name: str, png: bytes) -> None:
    """With few colors, which makes the file a third of the size."""
    image = Image.open(BytesIO(png)).convert("RGB")
    image = image.quantize(COLORS, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    image.save(HERE / f"{name}.png", optimize=True)


def take(page: Page, picture: Picture) -> None:
    page.set_viewport_size({"width": picture.width, "height": picture.height})
    page.goto(picture.address)
    for link in picture.links:
        page.locator("main").get_by_role("link", name=re.compile(f"^{link}")).first.click()
        page.wait_for_load_state()
    if picture.then:
        picture.then(page)
    page.mouse.move(0, 0)
    page.wait_for_load_state("networkidle")
    keep(picture.name, page.screenshot())


def first_page(pdf: Path) -> bytes:
    command = ["pdftoppm", "-l", "1", "-scale-to", "1000", "-png", "-singlefile", str(pdf)]
    return subprocess.run(command, check=True, capture_output=True).stdout


def main() -> None:
    known = [picture.name for picture in PICTURES] + ["dossier"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--home", type=Path, help="a folder that holds the demo; it gets new passwords")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"only these of: {', '.join(known)}")
    options = parser.parse_args()
    names = set(options.names or known)
    if unknown := names - set(known):
        parser.error(f"There is no picture called {', '.join(sorted(unknown))}.")
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home = options.home or Path(scratch, "home")
        with demo(home) as printed:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            signed_in = cache(lambda role: sign_in(browser, printed, role))
            for picture in PICTURES:
                if picture.name in names:
                    print(picture.name, flush=True)
                    take(signed_in(picture.role), picture)
        if "dossier" in names:
            keep("dossier", first_page(home / "demo-dossier.pdf"))


if __name__ == "__main__":
    main()
