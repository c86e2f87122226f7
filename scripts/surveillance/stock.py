"""The log-likelihood of a written problem by unmodified pyPESTO and AMICI, in a process that never imports petabkit.

python stock.py PROBLEM.yaml, in a folder where the model may be compiled. It prints a JSON number.
"""

import os
import sys
import sysconfig

if __name__ == "__main__":
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    import pypesto.petab

    importer = pypesto.petab.PetabImporter.from_yaml(sys.argv[1], output_folder="compiled", model_name="stock")
    objective = importer.create_objective_creator().create_objective(verbose=False)
    objective.amici_solver.set_relative_tolerance(1e-11)
    objective.amici_solver.set_absolute_tolerance(1e-13)
    objective.amici_solver.set_max_steps(1_000_000)
    print(-objective(importer.petab_problem.x_nominal_scaled))
