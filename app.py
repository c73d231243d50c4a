"""The dashboard. Start it with `sdvrp`, or with `streamlit run app.py`."""

from sdvrp_core._dashboard.frame import run_app

run_app()
