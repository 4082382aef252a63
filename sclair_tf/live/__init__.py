"""`sclair live`: a page that turns a stream of samples into text, and records takes to enrol.

sources -> Session (Timeline, Reader, Text, Guide) -> server -> static/
                                       '-> Changes -> Learning, Memory, Typist, JsonLines

Guide, Learning and Memory write through the Saver. One worker thread saves and fits what is learnt.
"""
