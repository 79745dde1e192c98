"""`plan`: how many sites a program needs, from placebo programs on the user's own history."""
