"""Runs users' Python functions for `kindling serve`. `udf/task.ts` is the other side."""
import os
import signal
import sys
import traceback

HERE = os.path.dirname(os.path.abspath(__file__))
MOST_KEPT_TASKS = 64


def own_streams():
    """Takes standard input and output for frames, so that a function's `print` goes elsewhere."""
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return reader, writer


def failure_text(error):
    """The traceback, from the user's own code on."""
    report = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in report.stack if not frame.filename.startswith(HERE)]
    report.stack = traceback.StackSummary.from_list(frames)
    return "".join(report.format())


def main():
    # The server decides what an interrupt at the terminal ends.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The user's modules come first, and none of this package's names may hide one.
    sys.path[0] = os.getcwd()
    sys.path.append(os.path.dirname(HERE))
    from kindling_worker.channel import Channel

    channel = Channel(*own_streams())
    tasks = {}
    while True:
        _, task_id = channel.receive()
        try:
            from kindling_worker.task import Task

            task = tasks[task_id] = tasks.pop(task_id, None) or Task(channel)
            if len(tasks) > MOST_KEPT_TASKS:
                del tasks[next(iter(tasks))]
            task.run()
            ending = (b"D", b"")
        except Exception as error:
            ending = (b"X", failure_text(error).encode(errors="backslashreplace"))
        sys.stdout.flush()
        channel.send(*ending)


if __name__ == "__main__":
    main()
