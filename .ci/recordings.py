"""Check `analyze` against a folder of real recordings and its expected.json."""

import json
import subprocess
import sys
from pathlib import Path

folder = Path(sys.argv[1])
faults = []
for entry in json.loads((folder / "expected.json").read_text("utf-8"))["files"]:
    command = [sys.executable, "run.py", "analyze", str(folder / entry["file"]), "--json"]
    tracks = json.loads(subprocess.check_output(command))["tracks"]
    for wanted, found in zip(entry["tracks"], tracks[: len(entry["tracks"])], strict=True):
        for key, value in wanted.items():
            if key == "best_order":  # orders that tie are equally right
                right = abs(found["orders"][value] - found["orders"][found[key]]) < 1e-6
            else:
                right = abs(found[key] - value) < 1e-4 if "_deg" in key else found[key] == value
            if not right:
                faults.append(f"{entry['file']}: {key} is {found[key]}, not {value}")
    print("checked", entry["file"])
sys.exit("\n".join(faults) or 0)
