from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.day import roads

workspace = frame.enter()
widgets.title(
    "Roads",
    "Plan with a truck's times on real roads. Prepare a map once; no server or internet is needed.",
)
roads.show_roads(workspace)
