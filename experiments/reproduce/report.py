"""Writes the tables, the figures and the page that holds them."""

import json
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from experiments.reproduce import charts, setting, tables
from experiments.reproduce.artifacts import Artifact, Paper
from experiments.reproduce.cells import MEMORY_LIMIT, Cell
from experiments.reproduce.papers import ARTIFACTS, PAPERS, cells_of
from experiments.reproduce.plans import FULL, HEAVYPATH_TIME_FACTOR
from experiments.reproduce.published import TITLES
from experiments.reproduce.results import Results

PAGE, _CONTENTS = "report.md", "contents.json"


def write(out: Path, run: str, results: Results, chosen: Iterable[str]) -> None:
    """Write a report. It keeps the artifacts that `out` has of this run, and none of another."""
    contents = out / _CONTENTS
    earlier = json.loads(contents.read_bytes()) if contents.exists() else {}
    run = f"{run}-{results.plan.time_limit:g}s"
    names = {*chosen, *(earlier["exhibits"] if earlier.get("run") == run else ())}
    shown = [artifact for name, artifact in ARTIFACTS.items() if name in names]

    with tempfile.TemporaryDirectory() as temporary:
        draft = Path(temporary)
        cells = cells_of(shown, results.plan)
        page = [*_opening(results)]
        for paper in PAPERS:
            page += _section(paper, shown, results, draft)
        page += [*_checks(results, cells), *_credits(results, shown)]
        (draft / PAGE).write_text("\n\n".join(map(str.strip, page)) + "\n", "utf-8")
        results.to_pandas(cells).to_csv(draft / "measurements.csv", index=False)
        (draft / _CONTENTS).write_text(json.dumps({"run": run, "exhibits": sorted(names)}) + "\n")

        for name in ARTIFACTS.keys() & earlier.get("exhibits", ()):
            for suffix in ("md", "csv", "tex", "png", "pdf"):
                (out / f"{name}.{suffix}").unlink(missing_ok=True)
        for path in draft.iterdir():
            shutil.copyfile(path, out / path.name)


def _opening(results: Results) -> Iterator[str]:
    plan = results.plan
    flags = "" if plan.name == FULL.name else f" --{plan.name}"
    commits = " and ".join(dict.fromkeys(found.commit for found in results.measured.values()))
    yield "# The papers' experiments"
    yield (
        f"Made by `python -m experiments reproduce{flags} --time-limit {plan.time_limit:g}` "
        f"at commit {commits or setting.commit()}, on {setting.machine()}."
    )
    if flags:
        yield f"**This is a {plan.name} run.** Its times and verdicts rest on small, short cells."
    if any(dataset.is_synthetic for dataset in results.data.values()):
        yield "**Synthetic stand-ins replace real data.** A verdict on them says little of a paper."
    yield (
        "Times are in seconds and leave out compilation. Each is asv's median of up to five calls, "
        f"or one call if that takes over {plan.sampling_time:g} s. Methods that use threads have "
        "every core. The papers' times come from other networks and machines of about 2010: they "
        "are context, and their ratio to ours is no speed-up."
    )
    yield (
        f"A cell may take {plan.time_limit:g} s, and a path search {MEMORY_LIMIT / 1e9:g} GB. Text "
        f"networks and `mst` may take an hour, and `heavypath` "
        f"{HEAVYPATH_TIME_FACTOR * plan.time_limit:g} s up to the lengths that it reaches in its "
        "paper. Once a method has hit a limit, its larger cells are not run. No cell is estimated."
    )


def _section(paper: Paper, shown: Sequence[Artifact], results: Results, out: Path) -> Iterator[str]:
    artifacts = [artifact for artifact in paper.artifacts if artifact in shown]
    if not artifacts:
        return
    yield f"## {paper.title}"
    yield paper.introduction
    verdicts = [(claim.text, *claim.judge(results)) for claim in paper.claims]
    yield tables.to_markdown(pd.DataFrame(verdicts, columns=["Claim", "Verdict", "Our figures"]))
    for artifact in artifacts:
        data = _describe_data(artifact, results)
        yield f"### {artifact.title}"
        yield f"{artifact.caption} {data}"
        yield _save(artifact, results, data, out)


def _save(artifact: Artifact, results: Results, data: str, out: Path) -> str:
    """Write an artifact in each of its formats, and return what the page shows of it."""
    made, stem = artifact.make(results), out / artifact.name
    if results.plan.name != FULL.name:
        data += f" A {results.plan.name} run."
    if isinstance(made, Figure):
        charts.finish(made, artifact.title, f"Made with pfjit. {data}")
        made.savefig(stem.with_suffix(".png"), dpi=120)
        made.savefig(stem.with_suffix(".pdf"), metadata={"CreationDate": None})
        return f"![{artifact.title}]({artifact.name}.png)"
    caption, markdown = f"{artifact.title}. {artifact.caption} {data}", tables.to_markdown(made)
    stem.with_suffix(".md").write_text(f"{caption}\n\n{markdown}", "utf-8")
    stem.with_suffix(".tex").write_text(tables.to_latex(made, caption), "utf-8")
    made.to_csv(stem.with_suffix(".csv"), index=False)
    return markdown


def _describe_data(artifact: Artifact, results: Results) -> str:
    networks = artifact.networks(results.plan)
    synthetic = [name for name in networks if results.kind_of_data(name) == "synthetic"]
    if len(synthetic) == len(networks):
        return "Synthetic data."
    exceptions = ", ".join(TITLES.get(name, f"the {name} network") for name in synthetic)
    return f"Real data; synthetic for {exceptions}." if synthetic else "Real data."


def _checks(results: Results, cells: Sequence[Cell]) -> Iterator[str]:
    yield "## Agreement of the methods"
    pruned, paths = (len(list(results.comparisons(task))) for task in ("prune", "paths"))
    faults = results.disagreements()
    yield (
        f"{pruned} pruned networks were compared link by link with another method's, and {paths} "
        "path searches with a proven optimum, which an inexact search must bracket with its path "
        f"and its bound. Disagreements: {len(faults)}."
    )
    if faults:
        yield "\n".join(f"- **{fault}**" for fault in faults)

    sizes = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell.series.key, cell.nodes, cell.length, cell.k)):
        if not results[cell].ok:
            size = cell.size if cell.task in ("prune", "paths") else cell.task
            sizes[cell.network, f"`{cell.method}`", str(results[cell])].append(size)
    if sizes:
        yield "## Cells without a time"
        rows = [(*names, "; ".join(sized), outcome) for (*names, outcome), sized in sizes.items()]
        yield tables.to_markdown(
            pd.DataFrame(rows, columns=["Network", "Method", "Cells", "Outcome"])
        )


def _credits(results: Results, shown: Sequence[Artifact]) -> Iterator[str]:
    used = {name for artifact in shown for name in artifact.networks(results.plan)}
    credits = dict.fromkeys(
        (source.credit, source.licence)
        for name, dataset in results.data.items()
        if name in used
        for source in dataset.sources
    )
    if credits:
        yield "## Data"
        yield tables.to_markdown(pd.DataFrame(list(credits), columns=["Credit", "Licence"]))
