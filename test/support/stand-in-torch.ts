import { spawnSync } from 'node:child_process';

const found = spawnSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' });

export const python = found.status === 0 ? found.stdout.trim() : undefined;

/** Starts a process for each GPU with torchrun's variables, each in a session of its own. */
const torchrun = `#!${python}
import os, subprocess, sys
flags = dict(arg[2:].split("=", 1) for arg in sys.argv[1:] if arg.startswith("--"))
here, count = os.path.dirname(sys.argv[0]), int(flags["nproc_per_node"])
children = [
    subprocess.Popen([sys.executable, *sys.argv[-2:]], start_new_session=True, env={
        **os.environ, "PYTHONPATH": here, "LOCAL_RANK": str(at), "WORLD_SIZE": str(int(flags["nnodes"]) * count),
        "RANK": str(int(flags["node_rank"]) * count + at)})
    for at in range(count)
]
sys.exit(max([child.wait() for child in children]))
`;

/** A tensor of zeros holds one number for all its elements. */
const torch = `import types
float32 = "float32"
class Tensor:
    def __init__(self, values, size=0): self.values, self.size = values, size
    def fill_(self, value): self.values = [value]
    def min(self): return Tensor([min(self.values)])
    def max(self): return Tensor([max(self.values)])
    def item(self): return self.values[0]
    def tolist(self): return self.values
def zeros(size, dtype, device): return Tensor([0], size)
def tensor(values, dtype, device): return Tensor(values)
cuda = types.SimpleNamespace(set_device=lambda at: None, synchronize=lambda: None, empty_cache=lambda: None)
`;

/** Reduces through files. On its clock a rank moves 100 GB/s, and SLOW_RANK a tenth of that. */
const distributed = `import json, math, os, time
rank, world, step, clock = int(os.environ["RANK"]), int(os.environ["WORLD_SIZE"]), 0, 0
time.perf_counter = lambda: clock
class ReduceOp:
    SUM, PRODUCT, MIN, MAX = sum, math.prod, min, max
    AVG = lambda values: sum(values) / world
def path(of): return os.path.join(os.path.dirname(__file__), f"{step}-{of}.json")
def exchange(mine):
    global step
    step += 1
    with open(path("new%d" % rank), "w") as file: json.dump(mine, file)
    os.rename(path("new%d" % rank), path(rank))
    while not all(os.path.exists(path(of)) for of in range(world)): time.sleep(0.005)
    return [json.load(open(path(of))) for of in range(world)]
def all_reduce(data, op):
    global clock
    data.values = [op(column) for column in zip(*exchange(data.values))]
    clock += data.size * 4 / (1e10 if os.environ.get("SLOW_RANK") == str(rank) else 1e11)
    if data.size and os.environ.get("WRONG_RANK") == str(rank): data.values = [math.nan]
def barrier(): exchange(0)
def init_process_group(backend, timeout):
    with open(path("pid%d" % rank), "w") as file: file.write(str(os.getpid()))
    if "INIT_ERROR" in os.environ: raise RuntimeError(os.environ["INIT_ERROR"])
def destroy_process_group(): pass
`;

export const standInTorch = { torchrun, 'torch/__init__.py': torch, 'torch/distributed.py': distributed };
