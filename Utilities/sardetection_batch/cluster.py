"""Hands tasks to Dask, and gives their outcomes as they come."""
import json
import logging
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Iterator, Optional

import cloudpickle
import dask
import distributed

from . import Refusal, task

# For a detector that is killed, as when its node is reclaimed. Dask itself runs the tasks of a lost worker again.
RETRIES = 2
PATIENCE_SECONDS = 30


def address_in(scheduler_file: Path) -> str:
    """The scheduler may still be starting. Dask's own client would wait for its file for ever."""
    deadline = time.monotonic() + dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    while time.monotonic() < deadline:
        with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
            return str(json.loads(scheduler_file.read_text())["address"])
        time.sleep(0.1)
    raise TimeoutError("no such file names an address")


@contextmanager
def connected(address: Optional[str], workers: int) -> Iterator[distributed.Client]:
    # Under several names, Dask logs tracebacks of failures that it also raises.
    logging.disable(logging.ERROR)
    with ExitStack() as stack:
        cluster = address or stack.enter_context(distributed.LocalCluster(
            # Given no address, Dask's web servers would listen on every interface.
            host="127.0.0.1", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False}, n_workers=workers,
            threads_per_worker=1, silence_logs=logging.CRITICAL,
            local_directory=stack.enter_context(tempfile.TemporaryDirectory())))
        try:
            client = distributed.Client(address_in(Path(address)) if address and address.endswith(".json") else cluster)
        except (OSError, ValueError) as fault:
            raise Refusal(f"Cannot reach the scheduler at {address} ({fault}). Check that it runs there.") from None
        yield stack.enter_context(client)


def outcomes(client: distributed.Client, jobs: list[dict[str, Any]]) -> Iterator[tuple[int, str, Optional[str]]]:
    """For each job: its index, and what the task returns."""
    cloudpickle.register_pickle_by_value(task)
    pending = {client.submit(task.detect, **job, pure=False, retries=RETRIES): index for index, job in enumerate(jobs)}
    last_news = time.monotonic()
    while pending:
        time.sleep(0.05)
        for future in [each for each in pending if each.done() and each.status != "lost"]:
            try:
                # If its worker is lost right now, the scene is being computed again.
                outcome = future.result(timeout=PATIENCE_SECONDS)
            except distributed.TimeoutError:
                continue
            except Exception as fault:
                if client.status != "running":
                    raise Refusal("The scheduler is lost. Run the same command again to go on.") from None
                outcome = "", f"The cluster could not finish it: {fault!r}. Check the workers' memory and logs."
            yield pending.pop(future), outcome[0], outcome[1]
            future.release()
            last_news = time.monotonic()
        if time.monotonic() - last_news > PATIENCE_SECONDS:
            last_news = time.monotonic()
            if not client.nthreads():
                print("Waiting for a worker to join the cluster.", file=sys.stderr, flush=True)
