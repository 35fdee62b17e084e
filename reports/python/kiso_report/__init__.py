"""Draws what kiso has computed and judged. It reads results.json and decides nothing."""
