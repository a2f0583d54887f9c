"""Each function here yields the parts of one section of a report, in their order."""
