import sys

if not sys.flags.safe_path:
    del sys.path[0]  # the current directory, into which a plan may have brought any code

from .cli import main

main()
