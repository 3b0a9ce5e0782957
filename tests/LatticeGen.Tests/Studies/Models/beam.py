# y = load length^2, a line for a line. Long beams crash it, make it print garbage, or hang it with an orphan left behind.
import os
import sys
import time

for line in sys.stdin:
    load, length = map(float, line.split())
    if length > 2.97:
        if os.fork() == 0:
            if os.fork() == 0:
                with open(sys.argv[1], "a") as orphans:
                    print(os.getpid(), file=orphans)
                time.sleep(600)
            os._exit(0)
        time.sleep(600)
    if length > 2.9:
        raise ValueError("too long")
    print("no convergence" if length > 2.8 else load * length * length)
