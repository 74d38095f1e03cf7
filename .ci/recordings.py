"""Check `analyze` against a folder of real recordings and its expected.json."""

import json
import subprocess
import sys
from pathlib import Path


def faults_of(wanted, found):
    for key, value in wanted.items():
        if key == "best_order":  # orders that tie are equally right
            right = abs(found["orders"][value] - found["orders"][found[key]]) < 1e-6
        elif "_deg" in key or key == "duration_s":
            right = abs(found[key] - value) < (0.05 if key == "duration_s" else 1e-4)
        else:
            right = found[key] == value
        if not right:
            yield f"{key} is {found[key]}, not {value}"


def analyze(path, *flags):
    command = [sys.executable, "run.py", "analyze", str(path), "--json", *flags]
    return subprocess.run(command, capture_output=True, text=True)


folder = Path(sys.argv[1])
faults = []
for entry in json.loads((folder / "expected.json").read_text("utf-8"))["files"]:
    # glTF is judged in YXZ, since it has Y up. Figures for another order need the flag.
    is_gltf = entry["file"].endswith((".glb", ".gltf"))
    run = analyze(
        folder / entry["file"], *["--order", entry["tracks"][0]["order"]] if is_gltf else []
    )
    if run.returncode != (0 if entry["tracks"] else 2):
        faults.append(f"{entry['file']}: exit status {run.returncode}. {run.stderr}")
    tracks = json.loads(run.stdout)["tracks"] if run.returncode == 0 else []
    for wanted, first in zip(entry["tracks"], tracks, strict=False):
        found = next((track for track in tracks if track["name"] == wanted.get("name")), first)
        faults += [f"{entry['file']}: {fault}" for fault in faults_of(wanted, found)]
    print("checked", entry["file"])
sys.exit("\n".join(faults) or 0)
