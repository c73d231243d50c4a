"""What a study is to cover, and the running study in the shape that the queue takes."""

from dataclasses import dataclass

from sdvrp_core._intake.files.sources import Source
from sdvrp_core._studies.inputs import StudyDay
from sdvrp_core._studies.results import Study
from sdvrp_core._studies.running.job import StudyJob, StudyProgress
from sdvrp_core._studies.scenarios import Scenario


@dataclass(frozen=True, kw_only=True)
class StudySetup:
    files: tuple[Source, ...] = ()
    file_days: tuple[StudyDay, ...] = ()
    saved_ids: tuple[str, ...] = ()
    saved_days: tuple[StudyDay, ...] = ()
    scenarios: tuple[Scenario, ...] = ()

    @property
    def days(self) -> tuple[StudyDay, ...]:
        return (*self.file_days, *self.saved_days)

    @property
    def depots(self) -> list[str]:
        return sorted({depot for day in self.days for depot in day.depots})


@dataclass(frozen=True)
class StudyReport:
    progress: StudyProgress
    study: Study | None  # once it has finished or was stopped

    @property
    def done(self) -> bool:
        return self.study is not None


class StudyRun:
    def __init__(self, job: StudyJob) -> None:
        self._job = job

    def progress(self) -> StudyReport:
        progress = self._job.progress()
        return StudyReport(progress, self._job.result() if progress.finished else None)

    def stop(self) -> None:
        self._job.stop()
