"""Records what a release's command does, or holds a later command against that record.

command.py record|check INHOMOG FOLDER
"""

import gzip
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# Words for people, which may change.
PROSE = {"generator", "description", "accepts", "example"}


def run(inhomog: str, call: str, folder: Path) -> str:
    words = [inhomog, *shlex.split(call)]
    done = subprocess.run(words, check=False, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"inhomog {call} ends with {done.returncode}: {done.stderr}")
    return done.stdout


def parsed(output: str) -> Any:
    """JSON as it is, and CSV as its header and rows of numbers."""
    if output.startswith(("{", "[")):
        return json.loads(output)
    header, *rows = output.splitlines()
    return {"header": header, "rows": [[float(cell) for cell in row.split(",")] for row in rows]}


def flags(inhomog: str) -> set[str]:
    """Every command's flags, with their short forms, aliases and possible values."""
    found = set()
    listing = run(inhomog, "-h", Path()).split("Commands:")[1].split("\n\n")[0]
    for command in set(re.findall(r"^  (\w+)", listing, re.MULTILINE)) - {"help"}:
        help_text = run(inhomog, f"{command} -h", Path()).split("Examples:")[0]
        for entry in re.split(r"\n(?= {2,6}-)", help_text)[1:]:
            names = re.findall(r"-[\w-]+", re.split(r" [ <]|\n", entry.strip())[0])
            names += re.findall(r"\[alias(?:es)?: (-[\w-]+)", entry)
            found |= {f"{command} {name}" for name in names}
            for values in re.findall(r"\[possible values: (.*?)\]", entry.split("\n\n")[0]):
                found |= {f"{command} {names[-1]} {value}" for value in values.split(", ")}
    return found


def differences(old: Any, new: Any, mode: str, path: str) -> Iterator[str]:
    """What `new` has lost or changed of `old`."""
    numbers = type(old) in (int, float) and type(new) in (int, float)
    if mode == "keys" and None in (old, new):
        return
    if type(old) is not type(new) and not numbers:
        yield f"{path} was {old!r} and is {new!r}"
    elif isinstance(old, dict):
        for key in old:
            if key not in new:
                yield f"{path}.{key} is gone"
            elif key not in PROSE:
                yield from differences(old[key], new[key], mode, f"{path}.{key}")
    elif isinstance(old, list) and mode == "keys":
        # Catalogs grow and rankings change, so entries are found by their names.
        if old and isinstance(old[0], dict) and "name" in old[0]:
            by_name = [{entry["name"]: entry for entry in side} for side in (old, new)]
            yield from differences(by_name[0], by_name[1], mode, path)
        elif path.endswith(".aliases"):
            yield from (f"{path} has lost {alias}" for alias in old if alias not in new)
        elif old and new:
            yield from differences(old[0], new[0], mode, f"{path}[0]")
    elif isinstance(old, list):
        if len(old) != len(new):
            yield f"{path} had {len(old)} entries and has {len(new)}"
        for index, (was, now) in enumerate(zip(old, new, strict=False)):
            yield from differences(was, now, mode, f"{path}[{index}]")
    elif mode != "keys" and old != new:
        near = numbers and mode == "near" and math.isclose(old, new, rel_tol=1e-6)
        if not near:
            yield f"{path} was {old!r} and is {new!r}"


def record(inhomog: str, frozen: Path) -> None:
    files = frozen / "files"
    files.mkdir()
    lines = (Path(__file__).parent / "calls.txt").read_text().splitlines()
    calls = [line.split(" ", 1) for line in lines if line and not line.startswith("#")]
    for mode, call in calls:
        if mode == "stored":
            run(inhomog, call, files)
    calls += [["exact", f"convert {file.name} --format json"] for file in sorted(files.iterdir())]
    answers = [
        {"mode": mode, "call": call, "output": parsed(run(inhomog, call, files))}
        for mode, call in calls
        if mode != "stored"
    ]
    (frozen / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers).encode(), mtime=0))
    (frozen / "flags.txt").write_text("\n".join(sorted(flags(inhomog))) + "\n")


def check(inhomog: str, frozen: Path) -> None:
    old_flags = set((frozen / "flags.txt").read_text().splitlines())
    faults = [f"inhomog {flag} is gone" for flag in sorted(old_flags - flags(inhomog))]
    answers = json.loads(gzip.decompress((frozen / "answers.json.gz").read_bytes()))
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(shutil.copytree(frozen / "files", Path(scratch) / "files"))
        # A layout file holds more than the release's own `convert` passed on, such as stations.
        for file in sorted(files.glob("*.json")):
            stored = json.loads(file.read_text())
            stored.pop("parameters", None)  # They describe the draw, and are not converted.
            answers.append(
                {"mode": "exact", "call": f"convert {file.name} -f json", "output": stored}
            )
        for answer in answers:
            call = answer["call"]
            try:
                output = parsed(run(inhomog, call, files))
                faults += differences(answer["output"], output, answer["mode"], f"{call}: ")
            except (RuntimeError, ValueError) as error:
                faults.append(f"{call}: {error}")
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(old_flags)} flags and values, and {len(answers)} calls, are as in {frozen.name}")


if __name__ == "__main__":
    action, command, folder = sys.argv[1:]
    {"record": record, "check": check}[action](str(Path(command).resolve()), Path(folder))
