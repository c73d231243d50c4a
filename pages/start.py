from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.day import bring, company, overview, roads

workspace = frame.enter()
widgets.title(
    "Plan a day's deliveries",
    "The shortest plan, beside the one that sends each customer the fewest different trucks.",
)
roads.follow_roads(workspace)
bring.show_ways_in(workspace)
if workspace.inputs is None:
    company.show_routine_hint(workspace)
    bring.show_steps()
else:
    overview.show_day(workspace, workspace.inputs)
