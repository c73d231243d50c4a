"""Dates as they stand on paper."""

import datetime


def date_words(date: datetime.date | None) -> str | None:
    return None if date is None else f"{date:%A}, {date.day} {date:%B %Y}"


def moment_words(moment: datetime.datetime) -> str:
    return f"{moment.day} {moment:%B %Y, %H:%M}"
