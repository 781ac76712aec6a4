"""The one way to run a child process.

The standard library's pool runs the caller's script again in each process unless it has a `__main__`
guard. Both it and loky keep tracker processes after a shutdown, and strand their workers if the parent is
killed. A `Worker` shares nothing with its parent but two pipes, and ends when they close.
"""

from spcp.workers.protocol import Failure, NotTransferable, Report, Result, WorkerLost
from spcp.workers.worker import Worker

__all__ = ["Failure", "NotTransferable", "Report", "Result", "Worker", "WorkerLost"]
