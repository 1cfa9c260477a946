import re
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "kernels.md"


def test_the_code_in_the_manual_runs_and_its_checks_hold():
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    assert sum("assert " in block for block in blocks) >= 2
    exec("\n".join(blocks), {})
