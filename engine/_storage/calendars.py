"""An iCalendar file (RFC 5545) for each worker."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from uuid import UUID, uuid5

import icalendar

from .._desk import Appointment
from .names import distinct_names

_NAMESPACE = UUID("5d1c0a4e-7b53-4c0e-9f0b-6a3e2c8d41f7")
_FIRST_SEQUENCE = datetime(2025, 1, 1, tzinfo=UTC)
_LONGEST_NAME = 40
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def write_calendars(
    calendars: Mapping[str, Sequence[Appointment]], path: Path, plan: str, plan_id: str
) -> None:
    """For `week.ics`, write `week-Ada.ics` and so on. The `plan_id` goes into each UID."""
    now = datetime.now(UTC).replace(microsecond=0)
    for worker, name in zip(calendars, distinct_names(calendars, _LONGEST_NAME), strict=True):
        calendar = icalendar.Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", "-//Ganttry//Ganttry//EN")
        title = " · ".join(filter(None, (worker, plan)))
        calendar.add("x-wr-calname", icalendar.vText(_CONTROLS.sub(" ", title)))
        for appointment in calendars[worker]:
            uid = uuid5(_NAMESPACE, repr((plan_id, worker, appointment.key)))
            calendar.add_component(_event(appointment, uid, now))
        if not calendars[worker]:  # a calendar must have some component
            calendar.add_component(icalendar.Timezone.from_tzid("UTC"))
        path.with_stem(f"{path.stem}-{name}").write_bytes(calendar.to_ical())


def _event(appointment: Appointment, uid: UUID, now: datetime) -> icalendar.Event:
    """The sequence number rises with time, so that a later export replaces an earlier one."""
    event = icalendar.Event()
    event.add("uid", str(uid))
    event.add("dtstamp", now)
    event.add("sequence", max(0, (now - _FIRST_SEQUENCE) // timedelta(seconds=10)))
    event.add("dtstart", _in_utc(appointment.start))
    event.add("dtend", _in_utc(appointment.end))
    for name, text in (
        ("summary", appointment.title),
        ("location", appointment.place),
        ("description", appointment.notes),
    ):
        if text:
            event.add(name, _CONTROLS.sub(" ", text))
    return event


def _in_utc(when: date) -> date:
    return when.astimezone(UTC) if isinstance(when, datetime) else when
