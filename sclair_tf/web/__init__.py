"""The live page as a static site, which recognises in the browser.

build: the core, host.c and the shipped models -> static/core.wasm, which is committed
site:  sclair_tf/live/static, static/ and English -> a folder
"""
