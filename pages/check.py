"""An earlier address of the Board. Without this file, Streamlit may call it not found."""

from sdvrp_core._dashboard import frame, navigation

frame.enter()
navigation.go_to("board")
