import pytest

import gospa


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write files, from a dictionary by their paths, below the working directory."""
    monkeypatch.chdir(tmp_path)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    return write


@pytest.fixture
def score(write):
    def score(truth, estimate, c=10, **options):
        write({"t.csv": truth, "e.csv": estimate})
        return gospa.score("t.csv", "e.csv", c=c, **options)

    return score
