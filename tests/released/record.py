"""Records the release that is first on the path:  python tests/released/record.py FOLDER"""

import json
import pickle
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import released_cases as cases


def save_json(path, content):
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def record(folder):
    for part in ("pickles", "exports"):
        (folder / part).mkdir(parents=True)
    save_json(folder / "interface.json", cases.describe_interface())
    save_json(folder / "results.json", {code: cases.as_numbers(cases.evaluate(code)) for code in cases.RESULTS})
    cases.evaluate(cases.SWEEP).to_zarr(folder / "sweep.zarr", consolidated=False)

    readings = {}
    for name, (maker, readers) in cases.PICKLED.items():
        value = cases.evaluate(maker)
        (folder / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(value))
        readings[name] = [cases.as_numbers(cases.evaluate(reader, value=value)) for reader in readers]
    save_json(folder / "pickles" / "readings.json", readings)

    answers = {}
    for name, (maker, answer) in cases.PANELS.items():
        with closing(cases.evaluate(maker)) as panel:
            panel.to_csv(folder / "exports" / f"{name}.csv")
            code = panel.to_python()
        (folder / "exports" / f"{name}.py.txt").write_text(code, encoding="utf-8")
        answers[name] = cases.run_exported_code(code, answer)
    save_json(folder / "exports" / "answers.json", answers)

    with tempfile.TemporaryDirectory() as scratch:
        for form in ("csv", "json"):
            printed = cases.ratio_command(Path(scratch), f"--{form}")
            (folder / "exports" / f"ratio_command.{form}").write_text(printed, encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
