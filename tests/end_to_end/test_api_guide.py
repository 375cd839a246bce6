"""docs/api.md, held to the product."""

import re
import subprocess
import sys

from tests.support.holdings import all_routes
from tests.support.pdf import pdf_text
from tests.support.server import MANAGE, ROOT

GUIDE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def test_the_examples_run_against_a_real_server(server, tmp_path):
    script = tmp_path / "guide.py"
    script.write_text("\n".join(re.findall(r"^```python\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL)))
    token = server.owner_api().headers["Authorization"].removeprefix("Bearer ")
    environment = server.environment | {
        "FLAREBOOK_URL": server.url,
        "FLAREBOOK_TOKEN": token,
        "no_proxy": "*",
    }
    printed = subprocess.check_output([sys.executable, script], cwd=tmp_path, env=environment, text=True)
    forecast, monitored = map(int, re.findall(r": (\d+) t CO2e", printed))
    assert f"{forecast:,}" in pdf_text((tmp_path / "pdd.pdf").read_bytes())
    # 24 h × 600 Nm³/h × 50% × 0.9 burnt × 0.0007168 t/Nm³ × a GWP of 21 = 97.5 t, rounded down.
    assert monitored == 97
    subprocess.run([*MANAGE, "verify", tmp_path / "submission.zip"], check=True)


def test_the_table_of_resources_names_every_route():
    tables = GUIDE.partition("## Resources")[2]
    for route in all_routes():
        if route.is_api and route.name not in ("api:schema", "api:docs"):
            *_, last_word = re.findall(r"(?<=/)[a-z-]+/", route.template)
            assert last_word in tables, route
