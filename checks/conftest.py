import fcntl
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

pytest.register_assert_rewrite("support")


@pytest.fixture(scope="session")
def mapped(tmp_path_factory):
    """The results of the README's command."""
    from support import EXAMPLE, FULL_SPEED
    return made_once(tmp_path_factory, "mapped", "map", EXAMPLE / "survey.csv", "--model", EXAMPLE / "model.json",
                     env=FULL_SPEED)


@pytest.fixture(scope="session")
def brief_fit(tmp_path_factory):
    """The same model with few draws, from which predicting is quick. It is for tests of files, and not of estimates."""
    from support import BRIEF, EXAMPLE
    return made_once(tmp_path_factory, "brief", "fit", EXAMPLE / "survey.csv", "--model", EXAMPLE / "model.json",
                     *BRIEF)


def made_once(tmp_path_factory, name, *arguments, **options):
    """The folder of a command's results, which all of pytest's workers share."""
    from support import launch
    own = tmp_path_factory.getbasetemp()
    out = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / name
    with open(out.with_suffix(".lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not out.exists():
            launch(*arguments, "--out", out, **options)
    return out


@pytest.fixture
def browser(tmp_path):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "window-size=1200,900",
                 f"user-data-dir={tmp_path / 'profile'}"]:
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    yield driver
    driver.quit()
