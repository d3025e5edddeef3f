"""Stops a release whose tag is not its version: python -m build_spec.release.tag TAG"""

import sys

from build_spec.release.layout import VERSION

if __name__ == "__main__" and sys.argv[1] != f"v{VERSION}":
    sys.exit(f"The tag is {sys.argv[1]}, but model/version.py says {VERSION}, whose tag is v{VERSION}.")
