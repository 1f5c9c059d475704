from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# `make quick` leaves these out: they drive pages, start processes, or diagnose hundreds of series.
SLOW = (
    "browser/", "ui/", "test_docs.py", "test_package.py", "figures/test_diagnosis.py",
    "diagnosis/test_diagnosis.py", "diagnosis/test_spells.py", "diagnosis/test_calendar.py",
    "interpretation/test_claims.py",
    "diagnosis/test_periods.py", "identification/test_ranking.py",
    "interpretation/test_evidence.py", "interpretation/test_patterns.py", "interpretation/test_samples.py",
    "io/formats/test_isolation.py", "io/test_refusals.py", "io/test_round_trip.py",
)  # fmt: skip


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW):
            item.add_marker("slow")
