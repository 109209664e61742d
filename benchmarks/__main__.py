import sys

from benchmarks import dashboard, exercises, files, memory, model

ALL = [
    model.solver,
    model.shared_walls,
    model.scaling,
    model.section,
    model.sweeps,
    model.analyses,
    memory.memory,
    dashboard.start,
    dashboard.visit,
    dashboard.slider,
    dashboard.training,
    dashboard.load,
    files.long_log,
    exercises.exercises,
    exercises.exercise_cheats,
    exercises.exercises_on_batteries,
]

if __name__ == "__main__":
    by_name = {benchmark.__name__: benchmark for benchmark in ALL}
    if not set(sys.argv[1:]) <= set(by_name):
        sys.exit(f"The benchmarks are: {', '.join(by_name)}.")
    for name in sys.argv[1:] or by_name:
        print(f"\n{name}")
        by_name[name]()
