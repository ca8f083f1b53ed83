"""The formats of the Society of Actuaries: XTbML, and its CSV export."""
