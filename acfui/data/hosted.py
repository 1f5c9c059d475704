"""A file from the host's folder as a source. It is read once, for all visitors."""

from acfcore import Dataset, SeriesError, read
from acfui import links, state
from acfui.data import folder
from acfui.data.caching import cached
from acfui.data.folder import HostFile
from acfui.data.sources import Source, file_source


def linked_name() -> str | None:
    """The file that the link names. After `acf-dashboard FILE`, a link that names no data gets that file."""
    if state.get(links.DATASET) is None and state.get(links.SAMPLE) is None:
        state.put(links.DATASET, next(iter(folder.listing()), None))
    return state.get(links.DATASET)


def dataset_of(file: HostFile) -> Dataset:
    """A link's overrides are kept apart, so that trying them cannot push the plain readings out."""
    overrides = links.overrides()

    def parse() -> Dataset:
        try:
            return read(file.path, **overrides)
        except (SeriesError, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else str(error)
            # Where the host keeps its files is no visitor's business.
            raise SeriesError(f"{file.name}: {cause}".replace(str(file.path), file.name)) from None

    store = "reread" if overrides else "hosted"
    return cached(store, (file.path, file.version, overrides), parse, "Reading the file")


def hosted_source(file: HostFile) -> Source:
    about = {"title": file.title, "credit": file.credit, "unit": file.unit}
    source = file_source(dataset_of(file), f"dataset {file!r}", file.name, **about)
    for note in file.notes:
        state.note(note)
    return source
