"""The iterative time-indexed method, on HiGHS.

After Thörnblad, Strömberg, Patriksson and Almgren, "Scheduling optimization of a real flexible job
shop including side constraints regarding maintenance, fixtures, and night shifts" (MISTA 2015).

An integer program picks each operation's start from a grid. Its answer is squeezed, so that the
gaps which the grid left close up, and becomes the warm start on a grid half as coarse.

The paper rounds all data to the grid. Here durations stay true and only the starts are thinned
out, so every solution is a valid schedule and the best one so far always fits the next grid. To
answer in seconds, the first passes keep each operation near its last start. A grid leaves
schedules out, so it proves nothing.
"""
