"""Turns ``model.xml`` in the working folder into an AMICI package in ``done/``.

Run as a program by the cache, so that the symbolic work and its memory end with it.
"""

from __future__ import annotations

import contextlib
import re
import runpy
import shutil
import sys
from pathlib import Path

_LARGE_SOURCE = 400_000
"""Above this many bytes of code, compiling in several parts at once beats parsing the headers only once."""


def generate(name: str, folder: Path) -> None:
    import sympy
    from amici.importers.sbml import SbmlImporter
    from amici.importers.utils import SBMLException

    # AMICI solves every trigger for the time. Where time does not appear, SymPy can take minutes to find no solution.
    solve = sympy.solve
    sympy.solve = lambda side, unknown, **flags: solve(side, unknown, **flags) if sympy.Tuple(side).has(unknown) else []
    try:
        importer = SbmlImporter("model.xml", discard_annotations=True)
        data = [item.getId() for item in importer.sbml_model.getListOfParameters() if item.getId().startswith("pk_k")]
        importer.sbml2amici(
            name,
            folder,
            fixed_parameters=data,
            observation_model=[],
            compute_conservation_laws=False,
            simplify=None,
            compile=False,
        )
    except (SBMLException, NotImplementedError) as error:
        print("unsupported:", " ".join(f"{error} {error.__cause__ or ''}".split())[:400])
        raise


def compile_as_one_file(name: str, folder: Path) -> None:
    """Most of a small model's build is spent on the same headers for each of some 25 files; this reads them once.

    The files index their arrays through macros, which must not leak from one file into the next.
    """
    headers = (header.read_text() for header in folder.glob("*.h"))
    macros = {macro for text in headers for macro in re.findall(r"^#define (\w+) \w+\[", text, re.M)}
    (folder / "forget.h").write_text("".join(f"#undef {macro}\n" for macro in sorted(macros)))
    size = sum(source.stat().st_size for source in folder.glob("*.cpp"))
    recipe = folder / "CMakeLists.txt"
    recipe.write_text(
        "set(CMAKE_ADD_CUSTOM_COMMAND_DEPENDS_EXPLICIT_ONLY ON)\n"  # or the Python wrapper waits for the model
        f"{recipe.read_text()}\n"
        f"set_target_properties({name} PROPERTIES UNITY_BUILD ON"
        f" UNITY_BUILD_BATCH_SIZE {4 if size > _LARGE_SOURCE else 0}"
        ' UNITY_BUILD_CODE_AFTER_INCLUDE [[#include "forget.h"]])\n'
        f"target_compile_options(_{name} PRIVATE -O0)\n"  # the wrapper does no arithmetic
    )


def build(folder: Path) -> None:
    """In this process, which has imported AMICI already."""
    sys.argv = ["setup.py", "build_ext", "--build-lib=.", "--build-temp=build"]
    with contextlib.chdir(folder):
        runpy.run_path("setup.py", run_name="__main__")


def main(name: str) -> None:
    sys.setrecursionlimit(10_000)
    source = Path("source").resolve()
    generate(name, source)
    compile_as_one_file(name, source)
    build(source)
    shutil.rmtree(source / name / "lib", ignore_errors=True)
    Path("done").mkdir()
    (source / name).rename(Path("done", name))


if __name__ == "__main__":
    main(sys.argv[1])
