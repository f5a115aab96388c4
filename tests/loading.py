"""Loading files that a test holds in memory."""

import errno

import pytest

from bjdebug.engine.loading.start import prepare
from bjdebug.engine.options import Options
from bjdebug.engine.run import Run
from bjdebug.engine.status import Status
from bjdebug.engine.syntax.source import LoadError
from tests.prolog import FakeWorld


class Disk(FakeWorld):
    """Holds the only files there are, as text or bytes."""

    def __init__(self, files):
        super().__init__()
        self.files = files

    def read_file(self, path):
        if path not in self.files:
            raise OSError(errno.ENOENT, "No such file or directory")
        content = self.files[path]
        return content.encode() if isinstance(content, str) else content

    def file_kind(self, path):
        return "file" if path in self.files else "missing"


class Loaded:
    """The outcome of a query. `files` is the text of main.pl, or a dict whose first file is the program."""

    def __init__(self, files, query="true", **options):
        world = Disk(files if isinstance(files, dict) else {"main.pl": files})
        run = Run(*prepare(next(iter(world.files)), query, Options(answers=None, **options), world))
        self.answers = []
        while run.ending is None:
            if run.advance() is Status.ANSWER:
                self.answers.append(run.answer().text)
        self.runtime = run.runtime
        self.ending = run.ending
        self.output = "".join(world.written)
        self.warnings = "".join(world.errors).splitlines()


def clean_answers(files, query, **options):
    loaded = Loaded(files, query, **options)
    assert loaded.warnings == []
    assert loaded.ending.ball is None, loaded.ending.ball
    return loaded.answers


def load_errors(files, query="true", **options):
    with pytest.raises(LoadError) as caught:
        Loaded(files, query, **options)
    return [str(diagnostic) for diagnostic in caught.value.diagnostics]
