"""The kiso program's way into the kiso_report package: draw.py MODULE ARGUMENT..."""
import gc
import importlib
import sys

if __name__ == "__main__":
    gc.set_threshold(200_000)  # most objects live to the end, so looking for garbage often only costs time
    importlib.import_module("kiso_report." + sys.argv[1]).main(*sys.argv[2:])
