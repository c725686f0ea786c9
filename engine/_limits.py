"""How much Ganttry takes in. Anything larger is refused before it can fill the memory."""


class Limits:
    """The limits that hold for every format and every kind of plan."""

    file_bytes = 250_000_000
    """Of one file, or of a folder's tables together."""
    unpacked_bytes = 1_000_000_000
    """Of what is read from a zip file, such as a workbook."""
    tables = 1_000
    columns = 1_000
    rows = 2_000_000
    """Of all tables together, and the lines of a text file."""
    cells = 20_000_000
    """Of all tables together, and the words of a text file."""
    cell_letters = 100_000
    operations = 500_000
    """Or whatever else a kind of plan places one by one, such as a train's run over a section."""
    combinations = 5_000_000
    """Of anything that a few rows multiply out to, such as every pair of families."""
    choices = 10_000_000
    """Of machine, summed over all operations: a solver has to weigh each of them."""
    number = 10**12
    """Also the last time of an undated plan. Sums over all operations stay within 64 bits."""
    duration_days = 20 * 366
    """Also how far from its start a plan with weekly shifts may name a date."""
    first_year = 1970
    last_year = 2200
