const slowdowns = ['hw_slowdown', 'hw_thermal_slowdown', 'hw_power_brake_slowdown', 'sw_thermal_slowdown'];

const healthy = {
  product_name: 'NVIDIA H100 80GB HBM3',
  gpu_recovery_action: 'None',
  'gpu_reset_status/reset_required': 'Requested functionality has been deprecated',
  'mig_mode/current_mig': 'Disabled',
  'mig_mode/pending_mig': 'Disabled',
  'ecc_mode/current_ecc': 'Enabled',
  'ecc_mode/pending_ecc': 'Enabled',
  'ecc_errors/volatile/dram_uncorrectable': '0',
  'ecc_errors/aggregate/sram_threshold_exceeded': 'No',
  'remapped_rows/remapped_row_pending': 'No',
  'remapped_rows/remapped_row_failure': 'No',
  'retired_pages/pending_retirement': 'N/A',
  ...Object.fromEntries(
    slowdowns.map((name) => [`clocks_event_reasons/clocks_event_reason_${name}`, 'Not Active']),
  ),
  'temperature/gpu_temp': '35 C',
  'temperature/gpu_temp_tlimit': '52 C',
  'pci/pci_gpu_link_info/link_widths/max_link_width': '16x',
  'pci/pci_gpu_link_info/link_widths/current_link_width': '16x',
  'fabric/state': 'Completed',
  'fabric/status': 'Success',
  'fb_memory_usage/total': '81559 MiB',
  'fb_memory_usage/used': '1 MiB',
  processes: '',
};

export const uuidOf = (index) => `GPU-00000000-0000-0000-0000-00000000000${index}`;

/** A healthy `<gpu>` of `nvidia-smi -q -x`, but for `changes`: text by path, or undefined to leave one out. */
export function gpuWith(changes = {}, index = 0) {
  const tree = {};
  for (const [path, text] of Object.entries({ uuid: uuidOf(index), ...healthy, ...changes })) {
    const names = path.split('/');
    const leaf = names.pop();
    if (text !== undefined) names.reduce((parent, name) => (parent[name] ??= {}), tree)[leaf] = text;
  }
  return `\n<gpu id="00000000:1${index}:00.0">${toXml(tree)}</gpu>`;
}

const toXml = (tree) =>
  Object.entries(tree)
    .map(([name, child]) => `\n<${name}>${typeof child === 'string' ? child : toXml(child)}</${name}>`)
    .join('');

export const processXml = (pid, type, name) =>
  `<process_info><pid>${pid}</pid><type>${type}</type><process_name>${name}</process_name></process_info>`;
