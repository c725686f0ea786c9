"""Processes on Windows, which has no signals and no process groups."""

import ctypes
import sys
from ctypes import c_int64, c_size_t, c_uint32, c_uint64
from ctypes.wintypes import HANDLE
from uuid import uuid4

assert sys.platform == "win32"

_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE, _JOB_ASSIGN_PROCESS = 9, 0x2000, 0x1
_PROCESS_DUP_HANDLE, _SYNCHRONIZE, _SAME_ACCESS = 0x40, 0x100000, 0x2
_BELOW_NORMAL_PRIORITY, _IDLE_PRIORITY = 0x4000, 0x40
_NO_SUCH_PROCESS = 87
_THIS_PROCESS = HANDLE(-1)


class _Handle(HANDLE):
    """As a subclass, it stays a pointer when a function returns it."""


_system = ctypes.WinDLL("kernel32", use_last_error=True)
for _opener in (_system.CreateJobObjectW, _system.OpenJobObjectW, _system.OpenProcess):
    _opener.restype = _Handle


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION"""

    _fields_ = (
        ("times", c_int64 * 2),
        ("flags", c_uint32),
        ("working_set", c_size_t * 2),
        ("processes", c_uint32),
        ("affinity", c_size_t),
        ("classes", c_uint32 * 2),
        ("input_and_output", c_uint64 * 6),
        ("memory", c_size_t * 4),
    )


class Job:
    """The lifeline of a process. It joins the job by name, before it can start any other: in a
    virtual environment, the process that we start is only a launcher for the one that works."""

    def __init__(self, leader: int) -> None:
        self.name = f"ganttry-{uuid4()}"
        self._leader = leader
        self._job = _system.CreateJobObjectW(None, self.name)
        limits = _Limits(flags=_KILL_ON_JOB_CLOSE)
        size = ctypes.sizeof(limits)
        if not _system.SetInformationJobObject(
            self._job, _EXTENDED_LIMITS, ctypes.byref(limits), size
        ):
            raise ctypes.WinError(ctypes.get_last_error())

    @staticmethod
    def join(name: str) -> None:
        """A process whose job is gone has nobody to work for."""
        if not (job := _system.OpenJobObjectW(_JOB_ASSIGN_PROCESS, False, name)):
            raise ctypes.WinError(ctypes.get_last_error())
        _system.AssignProcessToJobObject(job, _THIS_PROCESS)
        _system.CloseHandle(job)

    def cut(self) -> None:
        job, self._job = self._job, None
        if job:
            _system.TerminateJobObject(job, 1)
            _system.CloseHandle(job)

    def pay_out(self, seconds: int) -> None:
        """The leader gets a handle to its own job, and has to keep to the `seconds` by itself."""
        if self._job and (leader := _system.OpenProcess(_PROCESS_DUP_HANDLE, False, self._leader)):
            copy = ctypes.byref(HANDLE())
            _system.DuplicateHandle(_THIS_PROCESS, self._job, leader, copy, 0, False, _SAME_ACCESS)
            _system.CloseHandle(leader)


def has_ended(process: int) -> bool:
    """One that may not be looked at, such as another user's, is still running."""
    if not (handle := _system.OpenProcess(_SYNCHRONIZE, False, process)):
        return ctypes.get_last_error() == _NO_SUCH_PROCESS
    is_signalled: bool = _system.WaitForSingleObject(handle, 0) == 0
    _system.CloseHandle(handle)
    return is_signalled


def lower_priority(*, to_idle: bool) -> None:
    _system.SetPriorityClass(_THIS_PROCESS, _IDLE_PRIORITY if to_idle else _BELOW_NORMAL_PRIORITY)
