"""Fresh Python processes, for what one process cannot show."""

import os
import subprocess
import sys


def python(source, cwd=None, timeout=240, **environment):
    """What the source prints. It must end well, and in silence on standard error."""
    line, variables = [sys.executable, "-c", source], os.environ | environment
    result = subprocess.run(
        line, capture_output=True, text=True, env=variables, cwd=cwd, timeout=timeout
    )
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout
