"""One run of the form: the open design, and the work that is under way for its present text."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any

from reportgen import limits
from reportgen.errors import DesignError, Problem, refusal
from reportgen.inputs.text import is_zip
from reportgen.web.answers import Answer, Documents, Recovered
from reportgen.web.draft import Draft
from reportgen.web.folder import Folder
from reportgen.web.form import Form
from reportgen.web.gallery import read_starters
from reportgen.web.product import Source
from reportgen.web.worker import Worker

STAGES = ("numbers", "figures", "changes", "documents")


class SupersededError(Exception):
    """The design has changed since this was asked for."""


def is_memo(name: str) -> bool:
    """Whether a file is to be opened as a memo, and not as a design."""
    return name.lower().endswith(".pdf")


def size_limit(name: str) -> int:
    """The most that a file to be opened may hold."""
    return limits.MEMO_BYTES if is_memo(name) else limits.DESIGN_BYTES


class Session:
    """`revision` counts changes. Work belongs to one revision, and is dropped with it."""

    def __init__(self, folder: Path, starters: Path) -> None:
        self.folder, self.starters = Folder(folder), read_starters(starters)
        self.draft: Draft | None = None
        self.revision = 0
        self.notice = ""
        self.turn = asyncio.Lock()  # held while the draft is changed or read
        self.answer: Answer | None = None  # the last good one, of whichever revision
        self.documents: Documents | None = None  # of this revision
        self._opened: Source | None = None  # the first design that worked
        self._late_problems: tuple[Problem, ...] = ()  # those that show only in working it through
        self._workers = {stage: Worker() for stage in STAGES}
        self._tasks: dict[str, asyncio.Task[Any]] = {}

    def prepare(self) -> None:
        """Get the workers that every change needs ready."""
        for stage in STAGES[:2]:
            self._workers[stage].prepare()

    def close(self) -> None:
        """Stop every worker."""
        for worker in self._workers.values():
            worker.close()

    @property
    def problems(self) -> tuple[Problem, ...]:
        """All that is known to be wrong with the present text."""
        return (self.draft.problems if self.draft else ()) or self._late_problems

    def form(self) -> Form:
        """The form for the present text."""
        assert self.draft is not None
        return Form(self.draft, self.problems)

    def drop_work(self) -> None:
        """End the present revision."""
        self.revision += 1
        for task in self._tasks.values():
            task.cancel()
        self._tasks, self._late_problems, self.documents = {}, (), None

    def _advance(self) -> None:
        self.drop_work()
        if self.draft and self.draft.source:
            self._task("numbers", self.draft.source)

    def _begin(self, draft: Draft, notice: str = "") -> None:
        self.draft, self.notice, self._opened = draft, notice, draft.source
        self.answer = None
        self._advance()

    def start_from(self, kind: str) -> None:
        """Begin a new design from a starter."""
        if kind not in self.starters:
            raise refusal(kind, "is not in the gallery; choose one that is")
        starter = self.starters[kind]
        self._begin(Draft(self.folder, self.folder.free_name(starter.study_id), starter.content, on_disk=False))

    async def open(self, name: str, content: bytes) -> None:
        """Begin from a design file or a memo. One that is not the folder's own is saved as a new file."""
        if is_memo(name):
            found: Recovered = await self._workers["changes"].run("recover", self.folder.path / name, content)
            own, source = self.folder.free_name(found.source.name), found.source
            self._begin(
                await asyncio.to_thread(Draft, self.folder, own, source.content, False, source.files), found.note
            )
        elif is_zip(content):
            raise refusal(name, "is a Word or Excel file; open a design file, or the memo's PDF")
        elif self.folder.holds(name, content):
            self._begin(await asyncio.to_thread(Draft, self.folder, name, content, True))
        else:
            own = self.folder.free_name(Path(name).stem)
            self._begin(await asyncio.to_thread(Draft, self.folder, own, content, False))

    async def change(self, edit: Callable[[Draft], str | None]) -> None:
        """Make an edit, and drop the work that it outdates. What the edit returns becomes the notice."""
        draft = self.draft
        assert draft is not None
        before = draft.text, draft.source
        try:
            notice = await asyncio.to_thread(edit, draft)
        finally:
            if (draft.text, draft.source) != before:
                self.notice = ""
                self._advance()
        self.notice = self.notice if notice is None else notice

    def _task(self, stage: str, source: Source) -> asyncio.Task[Any]:
        if stage not in self._tasks:
            self._tasks[stage] = asyncio.create_task(self._work(stage, source))
        return self._tasks[stage]

    async def _work(self, stage: str, source: Source) -> Any:
        arguments = (self._opened or source, source) if stage == "changes" else (source,)
        try:
            result = await self._workers[stage].run(stage, *arguments)
        except DesignError as error:
            if stage in ("numbers", "figures"):
                self._late_problems = error.problems
                self._opened = None if self._opened == source and stage == "numbers" else self._opened
            return error
        if stage == "numbers":
            self.answer, self._opened = result, self._opened or source
        elif stage == "figures":
            self.answer = result
        elif stage == "documents":
            self.documents = result
        return result

    async def result(self, stage: str, revision: int) -> Any:
        """A stage's result or its `DesignError`, or None if the design has problems. Each waits for the numbers."""
        result = None
        for step in dict.fromkeys(("numbers", stage)):
            async with self.turn:
                if revision != self.revision:
                    raise SupersededError
                if self.draft is None or self.draft.source is None or isinstance(result, DesignError):
                    return None
                task = self._task(step, self.draft.source)
            await asyncio.wait([task])
            if revision != self.revision:
                raise SupersededError
            result = task.result()
        return result

    def retry(self) -> None:
        """Forget work that failed, so that it is done again when it is next asked for."""
        finished = {stage: task.result() for stage, task in self._tasks.items() if task.done()}
        for stage in (stage for stage, result in finished.items() if isinstance(result, DesignError)):
            del self._tasks[stage]
            self._late_problems = ()
