import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    found = list(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])))
    if not found:
        pytest.skip("needs Chromium on the PATH; .ci/run installs it")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found[0])


class Visit:
    """A page as a user works it."""

    def __init__(self, page):
        self.page, self.faults = page, []
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("pageerror", self.faults.append)
        page.on("request", self._expect_no_other_host)

    def _expect_no_other_host(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "blob:", "data:")):
            self.faults.append(request.url)

    def open(self, url):
        self.page.goto(url)
        return self.settled()

    def settled(self):
        self.page.wait_for_selector("body[aria-busy=false]", timeout=120_000)
        return self

    def limit(self, position, value):
        self.page.fill(f"#limit-{position}", str(value))
        self.page.keyboard.press("Enter")
        return self.settled()

    def text(self, selector):
        return self.page.inner_text(selector)

    def values(self, table="#values", column=2):
        cells = self.page.locator(f"{table} td:nth-child({column})").all_inner_texts()
        return [cell.replace(",", "") for cell in cells]

    def download(self, ending=".csv"):
        with self.page.expect_download() as download:
            self.page.click(f"#downloads button:has-text('{ending}')")
        return download.value.path().read_bytes()


@pytest.fixture
def visit(browser):
    with browser.new_context() as context:
        yield (own := Visit(context.new_page()))
        assert own.faults == []
