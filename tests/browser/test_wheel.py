import subprocess
import sys
import zipfile
from importlib.metadata import Distribution

from playwright.sync_api import expect

from tests.browser.harness import ROOT, free_port, listening, local_flags
from tests.browser.visits import wait_until_drawn
from tests.references import reference


def test_the_command_in_the_wheel_runs_from_any_folder(visit, tmp_path, monkeypatch):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    installed, elsewhere = tmp_path / "installed", tmp_path / "elsewhere"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(installed)
    elsewhere.mkdir()
    script = Distribution.at(next(installed.glob("*.dist-info"))).entry_points["acf-dashboard"]
    code = f"import {script.module} as m; assert m.__file__.startswith({str(installed)!r}); m.{script.attr}()"
    monkeypatch.setenv("PYTHONPATH", str(installed))

    port = free_port()
    with listening([sys.executable, "-c", code, *local_flags(port)], port, elsewhere) as server:
        page = visit(f"{server.url}/?sample=lynx")
        wait_until_drawn(page, "ACF", reference("lynx")["acf"][1:21])
        expect(page.get_by_text("100MB per file")).to_be_visible()  # from the packaged configuration
        expect(visit(f"{server.url}/methods").locator(".katex").first).to_be_visible()
