from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import tradeoff

workspace = frame.enter(live=True)
widgets.title(
    "Trade-off",
    "What does it cost to send customers fewer different trucks?",
)
if workspace.curve is not None:
    tradeoff.show_curve(workspace, workspace.curve)
elif workspace.day is None:
    widgets.empty_page("There is no day yet. Bring one, or try a sample.")
elif workspace.run is not None and workspace.run.kind == "tradeoff":
    widgets.message("info", ["The points will appear here as they are found."])
else:
    widgets.message("info", ["Trace the plans between the two objectives, then pick one of them."])
tradeoff.show_trace_button(workspace)
