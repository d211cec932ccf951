"""Sum call files on a Dask cluster, one job for each file."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from tariffbook.api.spread import Crashed, on_cluster
from tariffbook.rating.call_reader import Source
from tariffbook.rating.profile import Profile
from tariffbook.rating.repeats import Hashes, HashLog
from tariffbook.rating.usage import Usage, sum_source
from tariffbook.schema.errors import InputError


def _sum(
    source: Source, profile: Profile, area_codes: Mapping[int, str]
) -> tuple[Usage, list[Hashes]]:
    with tempfile.TemporaryDirectory(prefix="tariffbook-") as folder:
        ids = HashLog(Path(folder))
        return sum_source(source, profile, area_codes, ids), list(ids.runs())


def sum_on_cluster(
    scheduler: str,
    sources: Sequence[Source],
    profile: Profile,
    area_codes: Mapping[int, str],
    ids: HashLog,
) -> Iterator[Usage]:
    """Workers return exact seconds. Rounding waits for the total, so the split cannot show."""
    found = [each.absolute() if isinstance(each, Path) else each for each in sources]
    jobs = (partial(_sum, source, profile, area_codes) for source in found)
    for source, result in zip(found, on_cluster(jobs, scheduler), strict=True):
        if isinstance(result, Crashed):
            name = source if isinstance(source, Path) else "a DataFrame"
            raise InputError(f"Summing {name} killed its workers. Give them more memory.")
        usage, runs = result
        for run in runs:
            ids.add(run)
        yield usage
