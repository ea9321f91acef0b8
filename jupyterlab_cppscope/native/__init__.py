"""C++ that runs inside a kernel and is compiled on the user's machine."""

from pathlib import Path

#: Gets out of a cell that is interrupted or crashes, in our kernel and in the xeus kernels.
GUARD = Path(__file__).parent / "guard"
KEPT = "The cell stopped there. Variables are kept, but what it was changing may be half done."
