"""Makes the manual's pictures from a fresh demo. It needs the test tools, Chromium and pdftoppm.

.venv/bin/python docs/pictures/make.py [--home FOLDER]
"""

import argparse
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

HERE = Path(__file__).resolve().parent
DESKTOP, PHONE = ViewportSize(width=1280, height=800), ViewportSize(width=390, height=800)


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


def sign_in(browser: Browser, printed: str, role: str, size: ViewportSize) -> Page:
    (address,), (password,) = re.findall(r"is at (\S+)", printed), re.findall(rf"{role} +(\S+)", printed)
    page = browser.new_context(base_url=address, viewport=size).new_page()
    page.set_default_timeout(120_000)
    page.goto("/login/")
    page.fill("[name=username]", role)
    page.fill("[name=password]", password)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(address)
    return page


def take(page: Page, name: str, address: str, link: str = "") -> None:
    page.goto(address)
    if link:
        page.locator("main").get_by_role("link", name=link, exact=True).first.click()
    page.wait_for_load_state("networkidle")
    page.screenshot(path=HERE / f"{name}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--home", type=Path, help="a data folder that already holds the demo")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home = options.home or Path(scratch, "home")
        with demo(home) as printed:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            officer = sign_in(browser, printed, "safety", DESKTOP)
            take(officer, "today", "/")
            take(officer, "line", "/lines/", "DEMO")
            take(officer, "review", "/review/")
            take(officer, "exposure", "/exposure/?line=WMATA&mode=power-raised")
            take(sign_in(browser, printed, "maintainer", PHONE), "phone", "/circuits/?q=D1-160", "D1-160")
        page = ["-f", "1", "-l", "1", "-scale-to", "800", "-png", "-singlefile"]
        subprocess.run(["pdftoppm", *page, home / "demo-dossier.pdf", HERE / "dossier"], check=True)


if __name__ == "__main__":
    main()
