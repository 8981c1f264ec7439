#!/usr/bin/python3
"""Starts sardetection-batch, from a build tree or an installation."""
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "share" / "sardetection"))

if __name__ == "__main__":
    try:
        from sardetection_batch.command import main
    except ModuleNotFoundError as missing:
        sys.exit(f"Python's module {missing.name} is missing. Install python3-distributed and python3-gdal.")
    sys.exit(main(Path(__file__).resolve().parent))
