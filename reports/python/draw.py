"""The kiso program's way into the kiso_report package: draw.py MODULE ARGUMENT..."""
import importlib
import sys

if __name__ == "__main__":
    importlib.import_module("kiso_report." + sys.argv[1]).main(*sys.argv[2:])
