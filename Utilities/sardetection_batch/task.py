"""What a worker does for one scene. It travels to the worker by value, so it imports only Python's own modules."""
import os
import re
import shutil
import signal
import subprocess
import uuid
from typing import Optional


def detect(words: list[str], outputs: dict[str, str], attempts: str, directory: str,
           threads: int) -> tuple[str, Optional[str]]:
    """Returns the folder of the outputs, and the cause if the scene failed. Raises if another try may succeed."""
    # Each try has a folder of its own, since a worker that is taken for lost may still be writing.
    folder = os.path.join(attempts, uuid.uuid4().hex)
    os.mkdir(folder)
    program = words[0] if os.path.exists(words[0]) else os.path.basename(words[0])
    with_worker = ["setpriv", "--pdeathsig", "TERM"] if shutil.which("setpriv") else []
    named = [word for key, name in outputs.items() for word in (f"-{key}", os.path.join(folder, name))]
    environment = {**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": str(threads)}
    # Dask sets this for its workers. It makes a detector return and fetch pages all the time, at half the speed.
    environment.pop("MALLOC_TRIM_THRESHOLD_", None)
    result = subprocess.run([*with_worker, program, *words[1:], *named], cwd=directory, stdin=subprocess.DEVNULL,
                            env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    log = result.stdout.decode(errors="replace")
    if result.returncode == 0:
        with open(os.path.join(folder, "log.txt"), "w", encoding="utf-8") as file:
            file.write(log)
        return folder, None
    shutil.rmtree(folder, ignore_errors=True)
    if result.returncode < 0:
        raise ChildProcessError(f"the detector was ended by {signal.Signals(-result.returncode).name}")
    causes = re.findall(r"(?:\(FATAL\) \w+|ERROR): (.*)", log) or log.strip().splitlines()[-1:]
    return folder, causes[0] if causes else f"The detector failed with status {result.returncode}."
