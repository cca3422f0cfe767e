"""Where `python -m mpsp_gui` and the bundle's programs start."""

import sys

if __name__ == "__main__":
    if sys.argv[1:2] == ["--solver-process"]:
        # A bundle has no Python of its own to start, so the solver's process is the same program.
        from mpsp_gui.solve import worker

        del sys.argv[1]
        worker.main()
    else:
        from mpsp_gui.cli import main

        sys.exit(main())
