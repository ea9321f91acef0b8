import os
import sys
from pathlib import Path

# Kernelspecs and the debug adapter are found on PATH, also when the environment is not activated.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
