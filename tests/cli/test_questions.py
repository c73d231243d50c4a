"""What the command prints as an answer can be given back to it."""

import json
import shlex

from sdvrp_core._cli.main import main
from tests.intake.made_files import COMPANY_FILE


def test_printed_mappings_and_answers_read_the_file(tmp_path, capsys):
    (tmp_path / "company.xlsx").write_bytes(COMPANY_FILE.data)
    rows = "Klient;Ilość (t);Status\nAlpha;56;open\nGamma;28;$(C)\nGamma;9;cancelled"
    (tmp_path / "list.csv").write_text(rows, "utf-8")
    command = ["check", str(tmp_path / "company.xlsx"), str(tmp_path / "list.csv"), "--json"]
    for lead in ("perhaps: ", " or "):
        assert main(command) == 2
        hint = capsys.readouterr().err.splitlines()[-1].rpartition(lead)[2]
        assert "$" not in hint
        command += shlex.split(hint)
    assert main(command) == 0
    out, err = capsys.readouterr()
    assert [order["quantity_kg"] for order in json.loads(out)["orders"]] == [56_000]
    assert "Read 1 order, 56 t; 1 excluded row and 1 cancelled row left out." in err
