"""Measure every figure of docs/performance.md: `python -m benchmarks`. It fails if any part does."""

import subprocess
import sys

# Each part has a process of its own, as the peers must be timed on one thread and the servers as users run them.
statuses = []
for part in ("peers", "scale", "start", "feel", "classroom", "long_file"):
    print(f"\n## {part}\n", flush=True)
    statuses.append(subprocess.run([sys.executable, "-m", f"benchmarks.{part}"]).returncode)
sys.exit(any(statuses))
