"""Importing each library once in a run. Most steps would spend longer on their imports than on their work.

One process beside Snakemake imports each step's code, and forks the step from itself:

    Snakemake → shell → `launch` ──socket──► server → supervisor → step

The step gets `launch`'s folder, environment and streams, and `launch` gets its exit status. Either ends with the
other. Where there is no server, as on a cluster, `launch` runs the step itself.
"""

import json
import os
import signal
import socket
import struct
import sys
from contextlib import suppress
from pathlib import Path

ADDRESS_VARIABLE, LOG_VARIABLE = "SPATIALMW_STEP_SERVER", "SPATIALMW_STEP_LOG"
STREAMS, STARTED = (0, 1, 2), b"+"


def same_user(connection: socket.socket) -> bool:
    """The socket has a name but no file, so a kill leaves nothing behind, and no permissions guard it."""
    _, user, _ = struct.unpack("iII", connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
    return bool(user == os.geteuid())


def hand_over(arguments: list[str]) -> None:
    """Have the server run a script, and end as it ends. This returns only if the step has not begun."""
    if not (address := os.environ.get(ADDRESS_VARIABLE)):
        return
    request = {"arguments": arguments, "folder": str(Path.cwd()), "environment": dict(os.environ)}
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(f"\0{address}")
            if not same_user(connection):
                return
            socket.send_fds(connection, [STARTED], STREAMS)
            connection.sendall(json.dumps(request).encode() + b"\n")
            if connection.recv(1) != STARTED:
                return
        except OSError:
            return
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the step too, which then tidies up
        status = int(connection.recv(16) or -signal.SIGKILL)
    if status < 0:
        with suppress(OSError):
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
    sys.exit(status)
