import { AicrError } from '../core/errors.ts';
import type { CheckContext, Gpu } from './check.ts';

/** The GPUs that a CUDA program gets, in its order: nvidia-smi takes no notice of `CUDA_VISIBLE_DEVICES`. */
export async function cudaGpus({ env, gpus }: CheckContext): Promise<Gpu[]> {
  const all = await gpus();
  const list = env.CUDA_VISIBLE_DEVICES;
  if (list === undefined) return all;
  return [...new Set(list.split(',').map((entry) => entry.trim()))].map((entry) => {
    const [gpu, another] = all.filter(
      ({ index, uuid }) => String(index) === entry || (entry.startsWith('GPU-') && uuid?.startsWith(entry)),
    );
    if (gpu && !another) return gpu;
    throw new AicrError(
      'not-found',
      `"${entry}" in CUDA_VISIBLE_DEVICES is not one GPU that nvidia-smi lists`,
      {
        remedy: 'List indexes or UUIDs of whole GPUs, or unset it.',
      },
    );
  });
}
