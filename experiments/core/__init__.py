"""The C core beside the Python recogniser that release 268d622 had."""
