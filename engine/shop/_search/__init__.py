"""The search for good schedules. `search` picks methods by the shop's structure.

`sequences` takes nearly any shop. `tabu` and `lines` are far quicker on shops of `chains`, and
hand what they find to it for timing. The placer's own search fills gaps, which suits crews that
hand over between shifts.
"""
