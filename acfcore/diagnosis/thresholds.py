"""The tuned numbers of the diagnosis and the reading, each with its meaning and where it came from.

"Simulation" means that it was set on the series of benchmarks/diagnosis.py or benchmarks/interpretation.py.
"Real series" means that it was set by reading the sentences beside the plots of about 150 real ones, and by
the models of 45 series from textbooks. Deviance is −2 log likelihood. docs/validation.md has the results.
"""

import math

# The score

# What an event must save in deviance, as a multiple of the log of the ways to place it. Simulation.
EVENT_PENALTY = 3.5
# What a spell's length or a shift's size costs besides. Simulation: noise about a wandering level.
SHAPE_PENALTY = 4.0
# What each value that is set aside costs, as a coefficient does in the AIC.
ASIDE_PENALTY = 2.0
# In a shorter series an outlier pays as if it had this length. Simulation: outliers in 10% of t(3) series.
LONG_ENOUGH_FOR_TAILS = 365
# The degrees of freedom that the shocks may have. Three is the least with a variance.
TAIL_DEGREES = (3, 6, math.inf)
# The weight of the past in a variance that follows the recent shocks, near that of a daily GARCH.
VARIANCE_MEMORY = 0.9
# The part of that variance's root which is steady, as a share of the median shock. Not tuned.
STEADY_PART = 0.3
# The longest autoregression of the noise. Not tuned.
LONGEST_AR = 8
# The weights of the past in a wandering level. They lie close enough for the best to lose little deviance.
LEVEL_INERTIAS = (0.5, 0.65, 0.75, 0.82, 0.88, 0.93, 0.97)
# The cycles that a seasonal term of the noise, or a seasonal variance, needs. Not tuned.
CYCLES_FOR_AN_ECHO = 5
# A difference in BIC below this is "not worth more than a bare mention" (Kass and Raftery 1995).
TIE = 2.0
# A lead in deviance or BIC that settles a doubt. Real series.
CLEAR_LEAD = 5.0

# What can be seen, and so is proposed as an event

# With fewer values, no event is sought.
FEWEST_FOR_EVENTS = 12
# The eye compares a value with at least so many on each side, or with one of so many parts of the series.
NEIGHBOURS = 10
GLANCES = 50
# An outlier or a spell goes this many mean absolute deviations of its neighbours beyond them. Real series.
VISIBLE = 2.5
# The same for a shift in a series with no season. Real series.
VISIBLE_STEP = 1.5
# A spell or a shift spans this share of the whole plot's height. Real series.
VISIBLE_IN_THE_WHOLE = 0.05
# A spell is deeper than this many standard deviations of the seasons, or heights of a beat. Real series.
BESIDE_A_SEASON = 1.5
# A spell takes at most this share of the series. Beyond it, there is no telling which part is the usual one.
LONGEST_SPELL = 0.3
# A spell may end where it is back within one of these shares of its depth. The first marks a lone spike.
SHARES_OF_DEPTH = (0.2, 0.5, 0.07, 0.0)
# A level lasts at least so many values.
SHORTEST_LEVEL = 3
# Two shifts are one spell if the second undoes the first to within this share. Not tuned.
UNDONE = 0.25
# A slow spell is scored as so many means, or as more if the whole series would have fewer than the second.
MEANS_IN_A_SPELL = 3
FEWEST_MEANS = 40

# The calendar

# Trading days and Easter are sought in so many years or more. X-13 needs three, and advises seven.
YEARS_FOR_TRADING_DAYS = 5
# The lead that a calendar term needs in score, and a country over every other. Kass and Raftery (1995) call a
# difference in BIC of this size "very strong".
CLEAR_CALENDAR = 10.0
# A date must be out of line so many times. Real series: two storms on one date are no rarity.
FEWEST_RETURNS = 3
# Trading days or Easter are a step to take if they move the ACF of the differences this far. Real series.
CALENDAR_THAT_MATTERS = 0.15

# The level and the differences

# So many of the slowest cosines make up the level's wandering. Müller and Watson (2008) use about as many.
SLOW_WAVES = 8
# A line, a bend or a level with less of the variance than this is too small to matter. Real series.
LEAST_SHARE = 0.05
# Below this share, wandering needs no difference, unless it is half of the ACF at lag 1. Real series.
SLIGHT_WANDERING = 0.15
# Above this share, wandering is plain to see. Real series.
VISIBLE_WANDERING = 0.25
# The t-value of a clear slope, against the slow waves about it. Simulation.
CLEAR_SLOPE = 4.5
# Two lines make a change of slope if they leave under this share of what one leaves. Real series.
LEFT_BY_A_BEND = 0.2
# Beside a season, AR terms that add up to this act as a difference, and an MA term of minus this undoes one.
NEARLY_A_DIFFERENCE = 0.9
# The values that it takes to tell long memory, and the least fractional d that counts. Simulation.
FEWEST_FOR_MEMORY = 300
LEAST_MEMORY = 0.2

# The seasons. All were set by simulation, with benchmarks/seasons_and_pairs.py, and on real series.

# The p-value of a clear pattern.
CLEAR_SEASON = 0.004
# The same for a year of days or weeks, which has few cycles to be tested on and is usually there.
CLEAR_LONG_YEAR = 0.012
# The same for a second period that was searched for, as a moving season leaves many false ones.
CLEAR_FURTHER_SEASON = 1e-7
# The strength that a season needs at all.
LEAST_STRENGTH = 0.03
# The strength that a second one needs, and a season that is to be differenced.
LEAST_FURTHER_STRENGTH = 0.15
# A pattern of this strength is a season in itself, and no part of a longer one.
STRONG_SEASON = 0.5
# A season moves if subtracting it leaves this correlation at its period.
MOVING_ECHO = 0.2
# Beside a wandering level, it takes so many cycles to show that a pattern is fixed.
CYCLES_TO_BE_FIXED = 8
# Subtracting a pattern that was estimated from fewer cycles leaves a false correlation at its period.
CYCLES_FOR_BOTH = 10
# Any season up to the first period may be differenced, and one that clearly moves up to the second.
SHORT_PERIOD = 13
LONGEST_DIFFERENCED = 24
# A shorter sine of no whole length comes back at a different lag each time, so it is a cycle.
SHORTEST_FRACTIONAL = 20
# Unless it has so many cycles, and its second harmonic gains so much deviance.
CYCLES_FOR_A_SHAPE = 30
CLEAR_HARMONIC = 30.0
# A season within a longer one, as a day in a week, comes back at least so many times in it.
FEWEST_INNER_CYCLES = 5
# A cycle within this share of a season's length is what that season leaves.
SAME_LENGTH = 0.15

# Cycles

# A wave needs so many cycles, and a beat so many. Simulation.
FEWEST_CYCLES_OF_A_WAVE = 2.8
FEWEST_BEATS = 8
# A peak of the ACF with this share of the highest is taken in its place, if it comes earlier. Real series.
NEARLY_THE_HIGHEST = 0.75
# The ACF of a wave comes back to at least the first of these, and in a short series to the second.
# Simulation.
CLEAR_REBOUND = (0.3, 0.4)
# Before that, it goes this far below zero. Simulation.
CLEAR_TROUGH = 0.2
# The correlation of a beat with the next falls short of 1 by at most this. Real series.
MISFIT_OF_A_BEAT = 0.15

# The scale. All were set on real series.

# The changes at high levels must be this many times as wide as at low ones.
LEAST_WIDENING = 1.5
# The high levels must be this many times the low ones, as over a narrower range a log is all but straight.
LEAST_RANGE = 2.0
# Steady growth needs less.
LEAST_GROWTH = 1.4
# A root, which is harder to explain, needs more.
LEAST_RANGE_FOR_ROOT = 3.0
# Up to this share of zeros do not rule the log out.
FEW_ZEROS = 0.01
# Zeros whose lag-1 correlation is this high come in long runs, as at night, and are no intermittent demand.
LONG_RUNS_OF_ZEROS = 0.7

# The reading: what comes first. All were set on real series.

# Events with this share of the variance bend the whole plot.
DOMINANT_SHARE = 0.1
# An event catches the eye if it sticks out of its surroundings by this share of the plot's height.
DOMINANT_OVERSHOOT = 0.2
# A surprise that is left in comes first if it is this many times as far out as any other value.
DOMINANT_PEAK = 1.5
# A few extreme values weigh heavily on the ACF if they hold this share of the variance.
HEAVY_SHARE = 0.25
# A season with less of the variance than this is called weak.
WEAK_SEASON = 0.1
# A level with less of the variance than this only seems to wander.
CLEAR_WANDERING = 0.35
# A correlation of this size is plain to see, whatever the bands.
LARGE_SPIKE = 0.3
# A slope under this share of the other is called nearly level.
NEARLY_LEVEL = 0.2

# The reading: the shape. All were set by simulation.

# The lead in BIC that a model needs to displace white noise.
CLEAR_OF_NOISE = 3.0
# Two kinds of term can mimic one, so a mixed model has to win by this much more.
MIXED_PENALTY = 3.0
# The BIC's flat penalty hands many an AR(2) to MA(1), and many an MA(2) to AR(1). So a last term is charged
# up to the credit less, as its gain grows from that of the first partial autocorrelation to that of the
# second.
LARGE_TERM = (0.2, 0.3)
LARGE_TERM_CREDIT = 2.0
# A p-value below this overrules the finding that no model beats white noise.
DECISIVE_P = 0.001
# Large shocks cluster if the test of that has a p-value below this.
CLUSTER_P = 1e-4
# Clustering is mentioned if it raises the variance of a correlation this many times, or changes a verdict.
NOTABLE_INFLATION = 1.5
