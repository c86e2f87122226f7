"""The constants of the transport sampler."""

import numpy as np

# The mixture of moves.
INDEPENDENCE, CRANK_NICOLSON, RANDOM_WALK = range(3)  # their places in the arrays of weights and step sizes
FIRST_MOVE_WEIGHTS = np.array([0.2, 0.3, 0.5])  # mostly local, since the first proposal is only a normal
LEAST_MOVE_WEIGHTS = np.array([0.05, 0.03, 0.1])  # no move dies out: each gets past places where the others stick
INDEPENDENCE_BONUS = 3  # those steps are cheaper, and gain most from a better proposal
MOST_SQUARED_JUMP = 10.0  # in variances; one long jump must not decide the weights

# Step sizes.
FIRST_CRANK_NICOLSON, MOST_CRANK_NICOLSON = 0.5, 0.8  # at 1 it would be an independence step
FIRST_RANDOM_WALK = 1.5  # over the root of the dimension; below the 2.38 that is best for a well-fitted normal
ACCEPTANCE = 0.3  # between the best rates of a random walk in many dimensions (0.23) and in one (0.44)
ACCEPTANCE_PRIOR_STEPS = 2  # so that a move which was hardly tried keeps its size
RESIZING, RESIZING_POWER = (0.1, 2.0), 0.7  # limits and damping of one adjustment: quick to shrink, slow to grow
STEP_JITTER = 0.7  # on the log scale: from half to twice the size, since no one size suits every place

# What warm-up remembers.
FIRST_WINDOW_DRAWS, FIRST_WINDOW_DRAWS_PER_PARAMETER, FIRST_WINDOW_BURN_IN = 200, 40, 20  # to fit a covariance
POINTS_PER_COEFFICIENT, COEFFICIENTS_PER_PARAMETER, POINTS = 60, 10, (2500, 12_000)  # bounds the time of a refit
POINTS_BEFORE_THINNING = 4  # times that number, between two refits
LEAST_POINT_WEIGHT = 1e-3  # a proposal that had hardly a chance says nothing of the posterior
TRAINING_PART = 0.75  # the end of each block is held out, since it is least correlated with the rest
FORGETTING = 0.5  # the weight of all earlier windows against the latest, whose kernel was better
TRAINED_ESS = 700  # with fewer effective draws the proposal does not know the tails, and a chain can stick there

# The proposal. Pairs that are named by phase are for warm-up and for sampling.
WIDENING_BY_PHASE = 0.85, 0.3  # over the root of the dimension; a wide proposal finds tails that it does not know yet
DEFENSIVE_WEIGHT_BY_PHASE = 0.6, 0.3  # the most that modes and ridge points get; warm-up must visit them all
MOST_DEFENSIVE = 40  # each slows every step
MODE_WEIGHT_FLOOR = 0.3  # against 1 for the heaviest, so that the first proposal reaches every mode
TAIL_WEIGHTS, TAIL_WIDTHS = np.array([0.88, 0.12]), np.array([1.0, 1.4])  # mostly close fitting, sometimes wide
NEARLY_NORMAL_FREEDOM, FREEDOM_PER_PARAMETER = 25.0, 4.0  # a t's radius is near a normal's only if they far exceed d
HEAVY_FREEDOM = 4.0  # heavier than the exponential tails that logits give
QUADRATIC_UP_TO = 20  # parameters; beyond, a quadratic map needs more draws than it saves
SCALE_RANGE = 1.5  # the log of a scale stays within this of its value at the centre, so that it cannot run away

# Fitting it.
MOST_MAPS = 6  # each slows every step
DRAWS_PER_MAP = 200  # effective ones; a mixture fitted to fewer is too thin in the tails
EM_ROUNDS, EM_ROUNDS_AFTER_SPLIT = 2, 5  # few, since every window goes on from the fit before
LEAST_MAP_WEIGHT, LEAST_MEMBERSHIP = 1e-3, 1e-4  # what is lighter is not worth its time
CORRELATED_DRAWS = 3.0  # about so many distinct draws of a chain tell as much as one independent draw
FIRST_PENALTY, MOST_PENALTY, EVIDENCE_ROUNDS = 1e-3, 1e6, 4  # from nearly no shrinkage of a quadratic to a linear map
SCALE_PENALTY, SCALE_ROUNDS = 25, 3  # a scale's slope is noisy, and is shrunk as by so many draws without one
MOST_SQUARED_ERROR = 12.0  # in variances; one outlier must not set a scale's slope
