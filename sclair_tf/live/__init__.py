"""`sclair live`: a page that turns a stream of samples into text, and records takes to enrol.

sources -> Session (Timeline, Reader, Text, Guide) -> server -> static/
                                       '-> Changes -> Learning, OwnWords, Memory, Typist, JsonLines

All that is saved goes through the Saver. One worker thread saves and fits what is learnt.
static/ is also the page of the static site, whose backend is in sclair_tf/web.
"""
