"""The questions in the planner's words. They head the window's pages and the report's sections."""

TODAY = "What do we save against today?"
SITE_COUNTS = "How many sites?"
WORTH = "What is each site worth?"
STRESS = "Will it hold when demand varies?"
SAFER = "Can it be safer?"
TRADE_OFF = "What does caution cost?"
SCENARIOS = "Which scenario is better?"
