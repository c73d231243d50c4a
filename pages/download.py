from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.archive import saving
from sdvrp_core._dashboard.plans import choice, downloads

workspace = frame.enter()
plans = choice.shown_plans(workspace, "Download")
choice.show_faults(plans)
downloads.show_downloads(workspace, plans)

widgets.heading("Keep it")
widgets.note("Saved plans keep the inputs that they were made from. Find them under More, History.")
saving.show_save(workspace)
