"""The methods of Montoya's thesis on projects with multi-skilled crews, on HiGHS.

C. Montoya, *New methods for the multi-skills project scheduling problem*, 2012.
"""

from .solvers import Beam, BranchAndPrice, Columns, Cuts, TimeIndexed

SOLVERS = (TimeIndexed(), Cuts(), Columns(), BranchAndPrice(), Beam())
