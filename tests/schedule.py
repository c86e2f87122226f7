"""What the run of the whole suite starts with, and what its run on a second Python leaves out."""

LONGEST_FILES = (
    "tests/studies/test_ethiopia.py",
    "tests/studies/test_mortality.py",
    "tests/studies/test_other_studies.py",
    "tests/test_docs.py",
    "tests/inference/mcmc/test_calibration.py",
    "tests/simulation/test_sweeps.py",
    "tests/simulation/test_conformance.py",
    "tests/simulation/amici/test_switches.py",
    "tests/epi/deaths/test_city.py",
    "tests/inference/mcmc/test_transport.py",
    "tests/inference/storage/test_resume.py",
)
"""A worker takes a whole file at a time. These go first, so that short files fill the end and neither worker idles."""

FIRST_PYTHON_ONLY = (
    # Long chains of our own kernels, on densities without an ODE. They call ArviZ only for R-hat and ESS, as the
    # shorter tests of the same files do.
    "test_a_correlated_normal_with_scales_far_apart[20]",
    "test_a_correlated_normal_with_scales_far_apart[30]",
    "test_a_banana",
    "test_a_conjugate_gamma_posterior_with_one_bound_of_either_kind",
    "test_the_draws_are_exact_under_a_wrong_emulator_and_a_wrong_frame",
    # Long chains on priors alone. One case of each version of PEtab stays.
    "test_every_v1_prior_is_sampled_right_on_every_scale[lin]",
    "test_every_v1_prior_is_sampled_right_on_every_scale[log]",
    "test_every_v2_prior_is_sampled_right_whatever_coordinates_are_chosen[bounds1]",
    "test_every_v2_prior_is_sampled_right_whatever_coordinates_are_chosen[bounds2]",
    # The same fit as for SIGINT, which stays; only our handling of the signal differs.
    "test_a_signal_costs_nothing_and_two_fits_cannot_share_a_folder[SIGTERM]",
    "test_a_signal_costs_nothing_and_two_fits_cannot_share_a_folder[SIGKILL]",
    # Our own clock and checkpoints, which the other tests of resuming cover there.
    "test_a_run_that_the_time_limit_ended_goes_on_to_the_unbroken_result",
    # Further fits and points of models that other tests compile and simulate.
    "test_the_community_problem_gives_both_regimes_their_weight[0]",
    "test_the_model_gives_the_recomputed_values_at_fixed_parameters[B3]",
    "test_the_model_gives_the_recomputed_values_at_fixed_parameters[K0.04]",
)
"""A second Python is tested for its other versions of AMICI, petab and ArviZ, of which these show nothing more."""


def rank(nodeid):
    file = nodeid.partition("::")[0]
    return LONGEST_FILES.index(file) if file in LONGEST_FILES else len(LONGEST_FILES)
