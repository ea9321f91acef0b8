"""python -m jupyterlab_cppscope.bridge --connection-file FILE -- KERNEL COMMAND"""

import os
import sys

if __name__ == "__main__":
    # `-m` puts the notebook's folder on the path, where a file could shadow one of our imports.
    if sys.path[0] == os.getcwd():
        del sys.path[0]

    from .main import main

    main(sys.argv[1:])
