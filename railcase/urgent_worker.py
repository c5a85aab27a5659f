"""The worker of periodic duties, mail and urgent jobs. It takes no other, so no alert waits behind one."""

import sys

from railcase.celery import app

if __name__ == "__main__":
    app.start(
        ["--quiet", "worker", "--queues=ticks", "--hostname=urgent@%h", "--concurrency=2", *sys.argv[1:]]
    )
