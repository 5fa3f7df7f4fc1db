/** Starts each line that the script reports on. JSON follows. */
export const reportMark = 'AICR_ALLREDUCE ';

/** What torchrun runs once for each GPU. Its argument is its settings, as JSON. */
export const benchmarkScript = String.raw`import datetime, json, os, sys, threading, time

settings = json.loads(sys.argv[1])
rank, world, gpu = (int(os.environ[name]) for name in ("RANK", "WORLD_SIZE", "LOCAL_RANK"))


def report(stage, **fields):
    # One write, so that the lines of a node's processes do not mix.
    line = json.dumps({"stage": stage, "gpu": gpu, **fields})
    os.write(1, ("\n${reportMark}" + line + "\n").encode())


def end_with(parent):
    # torchrun gives each process a session of its own, which a signal to its group misses.
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def inputs_and_result(operation):
    # Small whole numbers, which float32 combines exactly in any order.
    if operation == "prod":
        return [2 if at < 16 else 1 for at in range(world)], 2 ** min(world, 16)
    values = [1 + at % 7 for at in range(world)]
    results = {"sum": sum(values), "avg": sum(values) / world, "min": min(values), "max": max(values)}
    return values, results[operation]


def measure(torch, dist, size):
    name = settings["operation"]
    operation = getattr(dist.ReduceOp, "PRODUCT" if name == "prod" else name.upper())
    data = torch.zeros(size // 4, dtype=torch.float32, device="cuda")
    for _ in range(settings["warmups"]):
        dist.all_reduce(data, op=operation)
    dist.barrier()
    torch.cuda.synchronize()
    start = time.perf_counter()
    for _ in range(settings["iterations"]):
        dist.all_reduce(data, op=operation)
    torch.cuda.synchronize()
    seconds = (time.perf_counter() - start) / settings["iterations"]

    values, expected = inputs_and_result(name)
    data.fill_(values[rank])
    dist.all_reduce(data, op=operation)
    slack = expected * 1e-3 if name == "avg" else 0
    right = all(abs(end.item() - expected) <= slack for end in (data.min(), data.max()))

    # Every rank judges the slowest rank's time, and learns of wrong values anywhere.
    shared = torch.tensor([seconds, 0.0 if right else 1.0], dtype=torch.float32, device="cuda")
    dist.all_reduce(shared, op=dist.ReduceOp.MAX)
    slowest, wrong = shared.tolist()
    report("measured", bytes=size, ranks=world, seconds=slowest, wrongHere=not right, wrongAnywhere=wrong != 0)


def main():
    import torch
    import torch.distributed as dist

    report("started")
    torch.cuda.set_device(gpu)
    dist.init_process_group("nccl", timeout=datetime.timedelta(seconds=settings["timeoutSeconds"]))
    for size in settings["sizes"]:
        measure(torch, dist, size)
        torch.cuda.empty_cache()
    dist.barrier()
    dist.destroy_process_group()


threading.Thread(target=end_with, args=(os.getppid(),), daemon=True).start()
try:
    main()
except Exception as error:
    report("failed", error=(type(error).__name__ + ": " + str(error))[:500])
    raise
`;
