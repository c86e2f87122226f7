"""Run folders. ``run.json`` is written last, so a folder that has it is complete."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
import xarray as xr

from petabkit.errors import Fault, InputError, warn
from petabkit.files import MEGABYTE, PathLike, next_free, read_bytes, replacing, require_free, to_json, write_file
from petabkit.inference.results import FORMAT_VERSION, Optimization, Result, Run, files_hash, variable_names
from petabkit.problem.load import load
from petabkit.problem.write import problem_files
from petabkit.tables.write import write_table

RECORD_FILE = "run.json"
REPORT_FILE = "report.html"
_RESULT_FILES = ("posterior.nc", "summary.tsv", "starts.tsv", "best.tsv", REPORT_FILE)
Saved = TypeVar("Saved", bound=Result)


def _own_files(folder: Path) -> list[Path]:
    """The files of the run in this folder, if there is one."""
    try:
        names = read_record(folder)["problem_files"]
    except InputError:
        return []
    return [
        *(folder / "problem" / Path(name).name for name in names),
        *(folder / name for name in (*_RESULT_FILES, RECORD_FILE)),
    ]


def require_writable(folder: Path, overwrite: bool) -> None:
    """Called before the work begins. ``overwrite`` lets a run take the place of an earlier run, and of nothing else."""
    if not _own_files(folder):
        require_free(folder)
    elif not overwrite:
        raise InputError(Fault("this folder holds an earlier run. Choose another, or give --overwrite.", str(folder)))


def save(result: Saved, folder: Path, overwrite: bool = False) -> Saved:
    for path in _own_files(folder)[::-1] if overwrite else []:
        path.unlink(missing_ok=True)
    files = problem_files(result.problem)
    names = (RECORD_FILE, *_RESULT_FILES, *(f"problem/{name}" for name in files))
    if any((folder / name).exists() for name in names):
        wanted, folder = folder, next_free(folder)
        warn(f"{wanted} now holds other files of the same names, so this run is in {folder}.")
    for name, content in files.items():
        write_file(folder / "problem" / name, content)
    if isinstance(result, Run):
        groups = {"posterior": result.posterior, "sample_stats": result.log_density.to_dataset(name="lp")}
        with replacing(folder / "posterior.nc") as temporary:
            xr.DataTree.from_dict(groups).to_netcdf(temporary, engine="h5netcdf")
        write_table(result.summary, folder / "summary.tsv")
    elif isinstance(result, Optimization):
        write_table(result.starts, folder / "starts.tsv")
        write_table(result.best.reset_index(), folder / "best.tsv")
    record = {**result.record, "problem_files": list(files)}
    write_file(folder / RECORD_FILE, to_json(record) + "\n")
    return replace(result, record=record, path=folder)


def is_run_folder(path: PathLike) -> bool:
    return (Path(path) / RECORD_FILE).is_file()


def read_record(folder: Path) -> dict[str, Any]:
    if not is_run_folder(folder):
        cause = f"this is not a run folder: it has no {RECORD_FILE}." if folder.exists() else "there is no such folder."
        raise InputError(Fault(cause, str(folder)))
    path = folder / RECORD_FILE
    try:
        record = json.loads(read_bytes(path, 50 * MEGABYTE))
        version = int(record["format_version"])
    except (ValueError, KeyError, TypeError):
        raise InputError(Fault("this is damaged, or is not petabkit's.", str(path))) from None
    if version > FORMAT_VERSION:
        raise InputError(Fault(f"format version {version} is newer than this petabkit reads. Upgrade it.", str(path)))
    if missing := {"kind", "problem", "problem_files", "problem_hash", "best", "verdict", "warnings"} - set(record):
        raise InputError(Fault(f"this is damaged: it lacks {', '.join(sorted(missing))}.", str(path)))
    return record


def open_folder(path: PathLike) -> Run | Optimization:
    folder = Path(path)
    record = read_record(folder)
    problem = replace(load(folder / "problem"), name=str(record["problem"]))
    stored = {
        name: read_bytes(folder / "problem" / Path(name).name, 100 * MEGABYTE) for name in record["problem_files"]
    }
    texts = {name: data.decode(errors="replace") for name, data in stored.items()}
    # The second test lets through files that were only saved again, with other line ends for example.
    if record["problem_hash"] not in (files_hash(texts), files_hash(problem_files(problem))):
        message = "this is no longer the problem that was fitted. Restore it, or fit the changed one to a new folder."
        raise InputError(Fault(message, str(folder / "problem")))
    try:
        if record["kind"] == "optimize":
            return Optimization(
                problem=problem, record=record, path=folder, starts=_read_table(folder / "starts.tsv", text_column=2)
            )
        with xr.open_datatree(folder / "posterior.nc", engine="h5netcdf") as tree:
            posterior = tree["posterior"].to_dataset()[variable_names(problem.parameter_ids)].load()
            log_density = tree["sample_stats"].to_dataset()["lp"].load()
        summary = _read_table(folder / "summary.tsv", text_column=0)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(Fault(f"a file of this run is missing or damaged ({error}).", str(folder))) from None
    return Run(
        problem=problem, record=record, path=folder, posterior=posterior, log_density=log_density, summary=summary
    )


def _read_table(path: Path, text_column: int) -> pd.DataFrame:
    table = pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False)
    numeric = [name for place, name in enumerate(table) if place != text_column]
    return table.assign(**{name: [float(cell or "nan") for cell in table[name]] for name in numeric})


def load_run(path: PathLike | Run) -> Run:
    """Open the folder that ``fit`` wrote."""
    result = path if isinstance(path, Result) else open_folder(path)
    if not isinstance(result, Run):
        raise InputError(Fault("this is an optimisation, which has no posterior. Run fit.", str(result.path)))
    return result


def load_optimization(path: PathLike) -> Optimization:
    """Open the folder that ``optimize`` wrote."""
    result = open_folder(path)
    if not isinstance(result, Optimization):
        raise InputError(Fault("this is a fit. Open it with load_run.", str(path)))
    return result
