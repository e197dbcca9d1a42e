"""The validation, from Python."""

import pandas as pd
import spinwind
from support import kernel_targets


def test_the_record_is_saved_and_opens_again(tmp_path):
    record = spinwind.validate(progress=False)
    assert (record.kind, record.dataset.attrs["verdict"]) == ("validation", "pass")
    assert str(record).startswith("PASSED")
    assert "Verdict: <b>pass</b>" in record._repr_html_()
    checks = record.tables["checks"]
    assert set(checks.verdict) == {"pass"}
    assert list(checks.kernel_target.unique()) == kernel_targets()
    record.save(tmp_path)
    pd.testing.assert_frame_equal(spinwind.open(tmp_path).tables["checks"], checks)
    assert list(pd.read_csv(tmp_path / "checks.csv").check) == list(checks.check)
