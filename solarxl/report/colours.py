"""The colours of all figures: Okabe and Ito's, which most colour-blind readers can tell apart.

They are dark and light by turns, so that neighbours differ in grey too.
"""

BLACK, ORANGE, BLUE, SKY, RED = "000000", "E69F00", "0072B2", "56B4E9", "D55E00"
COLOURS = (BLACK, ORANGE, BLUE, SKY, "009E73", "CC79A7", RED)
PALE, SAND = "CFE6F5", "F5CF87"
