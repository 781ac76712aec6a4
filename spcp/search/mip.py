"""Set covering by HiGHS."""

import highspy
import numpy as np
from scipy.sparse import csr_array

from spcp.model import Run, Stopped
from spcp.model.arrays import Indices, Mask


def cover(reach: Mask, p: int, run: Run) -> Indices | None:
    """At most `p` columns that between them hold every row, or None if there are none."""
    reach = reach[~reach.all(axis=1)]
    if not len(reach):
        return np.arange(1)
    rows, count = csr_array(reach), reach.shape[1]
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", min(max(run.remaining, 0.5), 1e9))
    highs.setOptionValue("objective_target", p + 0.5)
    highs.setOptionValue("objective_bound", p + 0.5)
    highs.addVars(count, np.zeros(count), np.ones(count))
    columns = np.arange(count, dtype=np.int32)
    highs.changeColsCost(count, columns, np.ones(count))
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    ones = np.ones(len(reach))
    highs.addRows(len(reach), ones, ones * np.inf, rows.nnz, rows.indptr, rows.indices, np.ones(rows.nnz))
    highs.run()
    chosen = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
    if len(chosen) <= p and reach[:, chosen].any(axis=1).all():
        return chosen
    if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        raise Stopped
    return None
