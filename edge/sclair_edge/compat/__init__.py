"""Inner names that a release offered and that the core has made needless. They are frozen.

Nothing in sclair imports this package: `system.aliases` leads their old paths here.
"""
