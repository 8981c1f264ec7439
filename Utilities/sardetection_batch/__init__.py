"""Runs a detector on many scenes with Dask distributed. The command is the interface; these modules may change."""


class Refusal(Exception):
    """A fault that the user can mend. The message names the cause and the remedy."""
